"""Merging and ageing on a worked example, and the paper's constructions and sub-instances."""

import numpy as np

from cmsa.constructions.packing import construct_randomly, pack
from cmsa.limits.reports import Limits
from cmsa.loop import run_cmsa
from cmsa.model.problem import problem_from
from cmsa.run import Run
from cmsa.strategies.paper import PaperStrategy
from cmsa.strategies.parameters import CmsaParams
from instances import Instance

# Requirement 0 is a prerequisite of 1, and nobody asks for 3.
SMALL = Instance.from_lists([2, 3, 4, 1], [6, 5, 1], [[1], [2], [0]], [(0, 1)])


def mask(letters):
    return np.array([letter in letters for letter in "abcde"])


def test_merging_and_ageing_follow_a_worked_example():
    # With age_max = 1, a component survives one iteration unused and leaves after the second.
    script = [
        (["ab", "bc"], "abc", "a"),  # b and c reach age 1
        (
            ["b", "d"],
            "abcd",
            "c",
        ),  # merging b again does not make it young, so it leaves; c is used and returns to 0
        (["e", "e"], "acde", "e"),  # a and d leave
        (["b", "e"], "bce", ""),  # b is new again; nothing is used, so c leaves
        (["e", "e"], "be", "e"),
    ]
    pools = []

    class Scripted:
        component_count = 5
        iteration = 0

        def construct(self, count):
            return [mask(letters) for letters in script[self.iteration][0][:count]]

        def solve(self, pool):
            pools.append("".join(np.array(list("abcde"))[pool]))
            return mask(script[self.iteration][2])

        def observe(self):
            self.iteration += 1

    strategy = Scripted()
    run_cmsa(strategy, n_a=2, age_max=1, should_stop=lambda: strategy.iteration == len(script))
    assert pools == [pool for _, pool, _ in script]


def test_a_construction_takes_customers_in_order_with_prerequisites_and_skips_what_does_not_fit():
    problem = problem_from(SMALL, 6)
    assert pack(problem, np.array([0, 1, 2])).served.tolist() == [True, False, True]
    assert pack(problem, np.array([1, 0, 2])).served.tolist() == [False, True, True]


def test_only_requirement_constructions_add_what_nobody_asked_for():
    problem, rng = problem_from(SMALL, 6), np.random.default_rng(1)
    for top_up, expected in ((False, {(0, 1), (0, 2)}), (True, {(0, 1, 3), (0, 2)})):
        assert {
            tuple(np.flatnonzero(construct_randomly(problem, rng, top_up=top_up)))
            for _ in range(30)
        } == expected


def test_the_mip_uses_only_the_pool():
    def solved(component, pool):
        strategy = PaperStrategy(
            Run(SMALL, 6, Limits(60), 1, lambda _: None), CmsaParams(component=component)
        )
        return np.flatnonzero(strategy.solve(np.array(pool, dtype=bool))).tolist()

    assert solved("customers", [0, 1, 0]) == [1]
    assert solved("customers", [1, 1, 0]) == [
        0,
        2,
    ]  # customer 2 is served too, and so counts for ageing
    assert solved("requirements", [0, 1, 1, 1]) == [
        2
    ]  # 1 is useless without its prerequisite, and 3 serves nobody
    assert solved("requirements", [1, 1, 1, 1]) == [0, 1]
