"""Merging and ageing, on a worked example in which each letter is a component."""

from typing import NamedTuple

import numpy as np

from cmsa.loop import run_cmsa

LETTERS = "abcde"


class Iteration(NamedTuple):
    constructions: list[str]
    pool: str  # what the Solve step should get
    used: str


# With age_max = 1, a component survives one iteration unused and leaves after the second.
SCRIPT = [
    # b and c reach age 1.
    Iteration(["ab", "bc"], pool="abc", used="a"),
    # Merging b again does not make it young, so it leaves. c is used, and returns to age 0.
    Iteration(["b", "d"], pool="abcd", used="c"),
    # a and d leave.
    Iteration(["e", "e"], pool="acde", used="e"),
    # b is new again. Nothing is used, so c leaves.
    Iteration(["b", "e"], pool="bce", used=""),
    Iteration(["e", "e"], pool="be", used="e"),
]


class Scripted:
    """Follows the script, and records the pools that it gets."""

    component_count = len(LETTERS)

    def __init__(self):
        self.iteration = 0
        self.pools = []

    def construct(self, count):
        constructions = SCRIPT[self.iteration].constructions
        return [mask_of(letters) for letters in constructions[:count]]

    def solve(self, pool):
        self.pools.append(letters_of(pool))
        return mask_of(SCRIPT[self.iteration].used)

    def observe(self):
        self.iteration += 1


def mask_of(letters):
    return np.array([letter in letters for letter in LETTERS])


def letters_of(mask):
    return "".join(LETTERS[index] for index in np.flatnonzero(mask))


def test_merging_and_ageing_follow_a_worked_example():
    strategy = Scripted()

    run_cmsa(strategy, n_a=2, age_max=1, should_stop=lambda: strategy.iteration == len(SCRIPT))

    assert strategy.pools == [iteration.pool for iteration in SCRIPT]
