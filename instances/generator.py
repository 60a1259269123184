"""The paper's random instances. A name means the same instance in every release and on every machine."""

import hashlib
from collections.abc import Iterator
from itertools import islice

import numpy as np

from instances.model import Instance, Ints
from instances.names import Recipe, parse_name

_BATCH = 4096


class _Stream:
    """SplitMix64 (Steele, Lea and Flood, 2014), because NumPy's own streams may change between versions."""

    def __init__(self, recipe: Recipe, purpose: str) -> None:
        key = f"{recipe.n}-{recipe.m}-{recipe.k}:{recipe.seed}/{purpose}".encode()
        self._origin = np.uint64(int.from_bytes(hashlib.sha256(key).digest()[:8], "little"))
        self._drawn = 0

    def integers(self, low: int, high: int, count: int) -> Ints:
        steps = np.arange(self._drawn + 1, self._drawn + count + 1, dtype=np.uint64)
        self._drawn += count
        bits = self._origin + steps * np.uint64(0x9E3779B97F4A7C15)
        bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
        bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
        bits ^= bits >> np.uint64(31)
        return low + (bits % np.uint64(high - low + 1)).astype(np.int64)


def generate(name: str) -> Instance:
    """The instance that a name such as a2000-1500-400:7 stands for."""
    recipe = parse_name(name)
    costs = _Stream(recipe, "costs").integers(*recipe.ranges.costs, recipe.n)
    weights = _Stream(recipe, "weights").integers(*recipe.ranges.weights, recipe.m)
    counts = _Stream(recipe, "counts").integers(*recipe.ranges.requests, recipe.m)
    wanted = _Stream(recipe, "requests").integers(0, recipe.n - 1, int(counts.sum()))
    requests = np.column_stack([np.repeat(np.arange(recipe.m), counts), wanted])
    pairs = _forest_pairs(recipe) if recipe.k < recipe.n else _ordered_pairs(recipe)
    return Instance(
        costs, weights, requests, np.array(list(islice(pairs, recipe.k)), dtype=np.int64), name=name
    )


def _random_pairs(recipe: Recipe) -> Iterator[list[int]]:
    stream = _Stream(recipe, "pairs")
    while True:
        yield from stream.integers(0, recipe.n - 1, 2 * _BATCH).reshape(-1, 2).tolist()


def _forest_pairs(recipe: Recipe) -> Iterator[tuple[int, int]]:
    """Pairs kept acyclic with union-find, as in the paper; there are at most n − 1."""
    parent = list(range(recipe.n))

    def root(node: int) -> int:
        while parent[node] != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    for first, second in _random_pairs(recipe):
        if root(first) != root(second):
            parent[root(first)] = root(second)
            yield first, second


def _ordered_pairs(recipe: Recipe) -> Iterator[tuple[int, int]]:
    """Distinct pairs along a random order of the requirements."""
    rank = _Stream(recipe, "order").integers(0, 2**62, recipe.n).tolist()
    seen = set()
    for first, second in _random_pairs(recipe):
        pair = (first, second) if (rank[first], first) < (rank[second], second) else (second, first)
        if first != second and pair not in seen:
            seen.add(pair)
            yield pair
