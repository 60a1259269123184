"""Names that stand for several instances, such as cities:1..8."""

import re

from instances.files.errors import InputError, check_count

_SEED_RANGE = re.compile(r":([0-9]{1,18})\.\.([0-9]{1,18})(?=,|$)")
_MAX_SEEDS = 100_000


def expand_seeds(name: str) -> list[str]:
    """One name for each seed of the range. A name without a range stands for itself."""
    match = _SEED_RANGE.search(name)
    if match is None:
        return [name]

    first = int(match[1])
    last = int(match[2])
    if first > last:
        raise InputError(f"{name}: the range of seeds runs backwards")

    check_count(name, "seeds", last - first + 1, _MAX_SEEDS)

    before = name[: match.start(1)]
    after = name[match.end() :]
    return [f"{before}{seed}{after}" for seed in range(first, last + 1)]
