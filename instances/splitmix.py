"""Random numbers that never change, as NumPy's own streams may between versions."""

import hashlib

import numpy as np

from instances.model import Ints

_INCREMENT = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MULTIPLIER = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MULTIPLIER = np.uint64(0x94D049BB133111EB)


class SplitMix64:
    """The generator of Steele, Lea and Flood (2014), seeded by a hash of some text.

    Draw number i is mix(seed + i × increment) modulo 2⁶⁴, so many are computed at once.
    """

    def __init__(self, key: str) -> None:
        digest = hashlib.sha256(key.encode()).digest()
        self._seed = np.uint64(int.from_bytes(digest[:8], "little"))
        self._drawn = 0

    def integers(self, low: int, high: int, count: int) -> Ints:
        """The next `count` draws, from `low` to `high` inclusive."""
        first = self._drawn + 1
        steps = np.arange(first, first + count, dtype=np.uint64)
        self._drawn += count

        bits = self._seed + steps * _INCREMENT
        bits = (bits ^ (bits >> np.uint64(30))) * _FIRST_MULTIPLIER
        bits = (bits ^ (bits >> np.uint64(27))) * _SECOND_MULTIPLIER
        bits ^= bits >> np.uint64(31)

        offsets = bits % np.uint64(high - low + 1)
        return low + offsets.astype(np.int64)
