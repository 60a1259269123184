"""A run, as the search sees it: one candidate on one block.

A candidate is a configuration, by its number. A block is an instance with a seed: of n instances,
block b is instance b % n with its seed number b // n. Scores are only compared within a block.
"""

from typing import NamedTuple

DEFAULT = 0  # the default configuration is always the first candidate


class PlannedRun(NamedTuple):
    candidate: int
    block: int
