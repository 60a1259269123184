"""Two ways to sort, as stand-ins for your own solvers. Each returns its comparisons for an item.

The instance `80-12` is 80 numbers in order, of which 12 random pairs have then been swapped.
"""

import random
from typing import Any


def insertion(params: dict[str, Any], instance: str, seed: int) -> float:
    return shell({"first_gap": 1}, instance, seed)


def shell(params: dict[str, Any], instance: str, seed: int) -> float:
    """Insertion sorts over gaps that shrink from `first_gap` to 1."""
    items = _items(instance, seed)
    gap = params["first_gap"]

    comparisons = _insert_over(gap, items)
    while gap > 1:
        gap = max(gap // 3, 1)
        comparisons += _insert_over(gap, items)

    return comparisons / len(items)


def _items(instance: str, seed: int) -> list[int]:
    size, swaps = map(int, instance.split("-"))
    rng = random.Random(seed)

    items = list(range(size))
    for _ in range(swaps):
        one, other = rng.sample(range(size), 2)
        items[one], items[other] = items[other], items[one]

    return items


def _insert_over(gap: int, items: list[int]) -> int:
    comparisons = 0
    for start in range(gap, len(items)):
        for place in range(start, gap - 1, -gap):
            comparisons += 1
            if items[place - gap] <= items[place]:
                break

            items[place - gap], items[place] = items[place], items[place - gap]

    return comparisons
