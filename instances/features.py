"""Cheap descriptions of an instance, for the selector."""

from instances.model import Instance


def features_of(instance: Instance, budget: int) -> dict[str, float]:
    return {
        "n": instance.n,
        "m": instance.m,
        "k": instance.k,
        "ratio": round(min(budget / instance.total_cost, 1.0), 6) if instance.total_cost else 1.0,
        "requests": round(len(instance.requests) / max(instance.m, 1), 6),  # for each customer
    }
