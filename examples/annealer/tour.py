"""A small annealer for the travelling salesman, as a stand-in for your own solver. It prints its tour's length."""

import argparse
import math
import random


def anneal(instance: str, seed: int, move: str, accept: str, heat: float) -> float:
    """The instance's name seeds its 40 cities."""
    cities = random.Random(instance)
    tour = [(cities.random(), cities.random()) for _ in range(40)]
    rng, steps = random.Random(seed), 5000
    length = _length(tour)
    for step in range(steps):
        first, last = sorted(rng.sample(range(len(tour)), 2))
        changed = tour.copy()
        if move == "swap":
            changed[first], changed[last] = tour[last], tour[first]
        else:
            changed[first : last + 1] = reversed(tour[first : last + 1])
        slack = heat * (1 - step / steps) * rng.expovariate(1) if accept == "anneal" else 0
        if (new_length := _length(changed)) <= length + slack:
            tour, length = changed, new_length
    return length


def _length(tour: list[tuple[float, float]]) -> float:
    return sum(map(math.dist, tour, tour[1:] + tour[:1]))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instance")
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--move", choices=["swap", "reverse"], required=True)
    parser.add_argument("--accept", choices=["descend", "anneal"], required=True)
    parser.add_argument("--heat", type=float, default=0.0)
    print(f"length {anneal(**vars(parser.parse_args())):.4f}")
