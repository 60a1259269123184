"""A small annealer for the travelling salesman, as a stand-in for your own solver.

It prints its tour's length.
"""

import argparse
import math
import random

_CITIES = 40
_STEPS = 5000

Tour = list[tuple[float, float]]


def anneal(instance: str, seed: int, move: str, accept: str, heat: float) -> float:
    """The instance's name seeds its cities."""
    cities = random.Random(instance)
    tour = [(cities.random(), cities.random()) for _ in range(_CITIES)]
    length = _length(tour)
    rng = random.Random(seed)

    for step in range(_STEPS):
        neighbour = _neighbour(tour, move, rng)

        slack = 0.0
        if accept == "anneal":
            slack = heat * (1 - step / _STEPS) * rng.expovariate(1)

        new_length = _length(neighbour)
        if new_length <= length + slack:
            tour = neighbour
            length = new_length

    return length


def _neighbour(tour: Tour, move: str, rng: random.Random) -> Tour:
    first, last = sorted(rng.sample(range(len(tour)), 2))
    changed = tour.copy()

    if move == "swap":
        changed[first] = tour[last]
        changed[last] = tour[first]
    else:
        changed[first : last + 1] = reversed(tour[first : last + 1])

    return changed


def _length(tour: Tour) -> float:
    return sum(map(math.dist, tour, tour[1:] + tour[:1]))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instance")
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--move", choices=["swap", "reverse"], required=True)
    parser.add_argument("--accept", choices=["descend", "anneal"], required=True)
    parser.add_argument("--heat", type=float, default=0.0)

    print(f"length {anneal(**vars(parser.parse_args())):.4f}")
