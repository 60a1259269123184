"""The implied pairs that shorten long chains. A pair is a dependent and its prerequisite."""

import numpy as np

from cmsa.bounds.shortcuts import pairs_with_shortcuts
from cmsa.model.rows import rows_from_pairs

CHAIN = [(node, node - 1) for node in range(1, 40)]


def shortcuts(pairs, node_count):
    needs = rows_from_pairs(*np.array(pairs).T, node_count)
    dependents, prerequisites = pairs_with_shortcuts(needs)

    all_pairs = zip(dependents.tolist(), prerequisites.tolist(), strict=True)
    return set(all_pairs) - set(pairs)


def test_a_shortcut_skips_32_steps():
    assert shortcuts(CHAIN, 40) == {(node, node - 32) for node in range(32, 40)}


def test_shortcuts_follow_the_longest_chain():
    to_one_leaf = [(node, 40) for node in range(1, 40)]

    assert shortcuts(to_one_leaf + CHAIN, 41) >= {(node, node - 32) for node in range(33, 40)}


def test_a_short_chain_gets_none():
    assert shortcuts(CHAIN[:30], 40) == set()


def test_shortcuts_go_round_a_cycle():
    cycle = [*CHAIN, (0, 39)]

    assert shortcuts(cycle, 40) == {(node, (node - 32) % 40) for node in range(40)}
