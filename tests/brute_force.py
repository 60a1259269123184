"""Tiny random instances, and their answers by trying every release."""

from hypothesis import strategies as st

from instances import Instance
from instances.limits import MAX_TOTAL


@st.composite
def tiny_problems(draw, exclusions=True):
    """An instance and a budget, with ties, zeros, cycles and amounts up to the limit."""
    requirement_count = draw(st.integers(1, 8))
    customer_count = draw(st.integers(0, 8))
    ids = st.integers(0, requirement_count - 1)
    pairs = st.tuples(ids, ids)

    costs = _draw_amounts(draw, requirement_count)
    weights = _draw_amounts(draw, customer_count)
    requests = draw(_exactly(customer_count, st.lists(ids, max_size=3)))
    prerequisites = draw(st.lists(pairs, max_size=6))
    excluded_pairs = draw(st.lists(pairs, max_size=2 if exclusions else 0))
    instance = Instance.from_lists(costs, weights, requests, prerequisites, excluded_pairs)

    # The budget pays for some requirements exactly, or falls short of them by one.
    chosen_cost = sum(cost for cost in instance.costs.tolist() if draw(st.booleans()))
    shortfall = draw(st.integers(0, 1))
    return instance, max(chosen_cost - shortfall, 0)


def releases(instance):
    """The cost, value and served customers of each set of requirements that keeps the relations."""
    requests = [set() for _ in range(instance.m)]
    for customer, requirement in instance.requests.tolist():
        requests[customer].add(requirement)

    for bits in range(2**instance.n):
        built = {requirement for requirement in range(instance.n) if bits >> requirement & 1}
        if not _keeps_relations(instance, built):
            continue

        served = {customer for customer, wanted in enumerate(requests) if wanted <= built}
        cost = sum(int(instance.costs[requirement]) for requirement in built)
        value = sum(int(instance.weights[customer]) for customer in served)
        yield cost, value, served


def optimum(instance, budget):
    return max(value for cost, value, _ in releases(instance) if cost <= budget)


def _keeps_relations(instance, built):
    for prerequisite, dependent in instance.prerequisites.tolist():
        if dependent in built and prerequisite not in built:
            return False

    return not any(set(pair) <= built for pair in instance.exclusions.tolist())


def _draw_amounts(draw, count):
    largest = MAX_TOTAL // max(count, 1)

    if draw(st.integers(0, 3)) == 0:
        # Near-multiples of one large amount, as with money in cents: only the last digits decide.
        unit = draw(st.sampled_from([10**9, 10**10, largest // 8]))
        near_multiples = st.builds(
            lambda times, cents: times * unit + cents, st.integers(1, 7), st.integers(0, 8)
        )
        return draw(_exactly(count, near_multiples))

    ranges = [
        (0, 2),
        (0, 9),
        (0, 100),
        (99_990, 99_999),
        (0, 10**10),
        (10**10, 10**10 + 3),
        (0, largest),
        (largest - 3, largest),
    ]
    low, high = draw(st.sampled_from(ranges))
    return draw(_exactly(count, st.integers(low, high)))


def _exactly(count, elements):
    return st.lists(elements, min_size=count, max_size=count)
