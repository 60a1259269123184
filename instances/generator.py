"""The paper's random instances. A name means the same one in every release, on every machine."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from instances.files.argument_types import checks_types
from instances.model import Instance, Ints
from instances.names import Recipe, parse_name
from instances.splitmix import SplitMix64

_PAIRS_DRAWN_AT_ONCE = 4096
_HIGHEST_RANK = 2**62


@checks_types()
def generate(name: str) -> Instance:
    """Generate the random instance that a name stands for.

    Args:
        name: Such as "a2000-1500-400:7": any letter, the numbers of requirements, customers and
            prerequisite pairs, and a seed, which is 1 if left out. Ranges may follow. Their
            defaults are ",costs=1..10,weights=0..99,requests=1..7".

    Returns:
        An instance with no cycle of prerequisites, and no budget of its own.

    Raises:
        InputError: If the name is malformed, impossible or past a limit of size.

    Example:
        >>> from instances import generate
        >>> generate("a200-150-40:7")
        Instance(name='a200-150-40:7', n=200, m=150, k=40)
        >>> generate("a4-2-1,costs=5").costs.tolist()
        [5, 5, 5, 5]
    """
    recipe = parse_name(name)

    return Instance(
        costs=_stream(recipe, "costs").integers(*recipe.ranges.costs, recipe.n),
        weights=_stream(recipe, "weights").integers(*recipe.ranges.weights, recipe.m),
        requests=_requests(recipe),
        prerequisites=_prerequisites(recipe),
        name=name,
    )


def _stream(recipe: Recipe, purpose: str) -> SplitMix64:
    """Each purpose has its own stream, so that changing one range leaves the rest as it is."""
    return SplitMix64(f"{recipe.n}-{recipe.m}-{recipe.k}:{recipe.seed}/{purpose}")


def _requests(recipe: Recipe) -> Ints:
    counts = _stream(recipe, "counts").integers(*recipe.ranges.requests, recipe.m)
    customers = np.repeat(np.arange(recipe.m), counts)
    requirements = _stream(recipe, "requests").integers(0, recipe.n - 1, len(customers))

    return np.column_stack([customers, requirements])


def _prerequisites(recipe: Recipe) -> Ints:
    if recipe.k < recipe.n:
        candidates = _forest_pairs(recipe)
    else:
        candidates = _ordered_pairs(recipe)

    pairs = list(islice(candidates, recipe.k))
    return np.array(pairs, dtype=np.int64)


def _forest_pairs(recipe: Recipe) -> Iterator[tuple[int, int]]:
    """Pairs kept acyclic with union-find, as in the paper; there are at most n − 1."""
    parent = list(range(recipe.n))

    def root_of(node: int) -> int:
        while parent[node] != node:
            parent[node] = parent[parent[node]]  # path halving
            node = parent[node]

        return node

    for first, second in _random_pairs(recipe):
        first_root = root_of(first)
        second_root = root_of(second)

        if first_root != second_root:
            parent[first_root] = second_root
            yield first, second


def _ordered_pairs(recipe: Recipe) -> Iterator[tuple[int, int]]:
    """Distinct pairs along a random order of the requirements, which keeps them acyclic."""
    rank = _stream(recipe, "order").integers(0, _HIGHEST_RANK, recipe.n).tolist()

    seen = set()
    for first, second in _random_pairs(recipe):
        # Equal ranks are ordered by id.
        if (rank[first], first) < (rank[second], second):
            pair = (first, second)
        else:
            pair = (second, first)

        if first != second and pair not in seen:
            seen.add(pair)
            yield pair


def _random_pairs(recipe: Recipe) -> Iterator[list[int]]:
    """Pairs of requirements without end. They may repeat."""
    stream = _stream(recipe, "pairs")

    while True:
        requirements = stream.integers(0, recipe.n - 1, 2 * _PAIRS_DRAWN_AT_ONCE)
        yield from requirements.reshape(-1, 2).tolist()
