"""Seeds that follow from a study's own, so that no run depends on the order of the others."""

import hashlib
import json


def derived_seed(*parts: object) -> int:
    """A seed under 2^31, which any target can take, fixed by its parts on every machine."""
    digest = hashlib.sha256(json.dumps(parts).encode()).digest()
    return int.from_bytes(digest[:4], "little") >> 1
