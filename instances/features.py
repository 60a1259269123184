"""Cheap descriptions of an instance, for the selector."""

from instances.model import Instance

_DECIMALS = 6


def features_of(instance: Instance, budget: int) -> dict[str, float]:
    """The sizes, the budget's share of the total cost, and the requests for each customer."""
    if instance.total_cost:
        ratio = min(budget / instance.total_cost, 1.0)
    else:
        ratio = 1.0

    requests_per_customer = len(instance.requests) / max(instance.m, 1)

    return {
        "n": instance.n,
        "m": instance.m,
        "k": instance.k,
        "ratio": round(ratio, _DECIMALS),
        "requests": round(requests_per_customer, _DECIMALS),
    }
