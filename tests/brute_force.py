"""Tiny random instances, and their answers by trying every release."""

from hypothesis import strategies as st

from instances import Instance
from instances.limits import MAX_TOTAL


@st.composite
def tiny_problems(draw, exclusions=True):
    """An instance and a budget, with ties, zero costs, zero weights, cycles and amounts up to the limit."""
    n, m = draw(st.integers(1, 8)), draw(st.integers(0, 8))

    def amounts(count):
        largest = MAX_TOTAL // max(count, 1)
        spans = [
            (0, 2),
            (0, 9),
            (0, 100),
            (99_990, 9),
            (0, 10**10),
            (10**10, 3),
            (0, largest),
            (largest - 3, 3),
        ]
        if draw(st.integers(0, 3)) == 0:
            # Near-multiples of one large amount, as with money in cents: only the last digits decide.
            unit = draw(st.sampled_from([10**9, 10**10, largest // 8]))
            near_multiples = st.builds(
                lambda times, cents: times * unit + cents, st.integers(1, 7), st.integers(0, 8)
            )
            return draw(st.lists(near_multiples, min_size=count, max_size=count))

        base, top = draw(st.sampled_from(spans))
        return draw(st.lists(st.integers(base, base + top), min_size=count, max_size=count))

    ids = st.integers(0, n - 1)
    instance = Instance.from_lists(
        amounts(n),
        amounts(m),
        draw(st.lists(st.lists(ids, max_size=3), min_size=m, max_size=m)),
        draw(st.lists(st.tuples(ids, ids), max_size=6)),
        draw(st.lists(st.tuples(ids, ids), max_size=2 if exclusions else 0)),
    )
    nearly_fitting = sum(cost for cost in instance.costs.tolist() if draw(st.booleans())) - draw(
        st.integers(0, 1)
    )
    return instance, max(nearly_fitting, 0)


def releases(instance):
    """The cost, value and served customers of every set of requirements that keeps the relations."""
    requests = [
        {i for j, i in instance.requests.tolist() if j == customer}
        for customer in range(instance.m)
    ]
    for bits in range(2**instance.n):
        built = {i for i in range(instance.n) if bits >> i & 1}
        if any(
            after in built and before not in built
            for before, after in instance.prerequisites.tolist()
        ):
            continue
        if any(one in built and other in built for one, other in instance.exclusions.tolist()):
            continue
        served = {j for j, wanted in enumerate(requests) if wanted <= built}
        yield (
            sum(int(instance.costs[i]) for i in built),
            sum(int(instance.weights[j]) for j in served),
            served,
        )


def optimum(instance, budget):
    return max(value for cost, value, _ in releases(instance) if cost <= budget)
