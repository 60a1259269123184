"""The order in which a race takes up its instances."""

from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from tuner.search.instance_order import even_order


@given(count=st.integers(1, 300), seed=st.integers(0, 99))
def test_it_has_every_instance_once(count, seed):
    assert sorted(even_order(range(count), seed, "all")) == list(range(count))


@given(seed=st.integers(0, 99))
def test_its_start_takes_equally_many_from_each_of_four_families(seed):
    families = Counter(instance // 50 for instance in even_order(range(200), seed, "all")[:32])

    assert list(families.values()) == [8] * 4
