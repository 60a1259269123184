import pytest

from instances.files.errors import InputError
from instances.files.seed_ranges import expand_seeds


@pytest.mark.parametrize(
    ("name", "names"),
    [
        ("cities:9..11", ["cities:9", "cities:10", "cities:11"]),
        ("cities:4..4", ["cities:4"]),
        ("a5-4-1:2..3,costs=1..2", ["a5-4-1:2,costs=1..2", "a5-4-1:3,costs=1..2"]),
    ],
)
def test_a_range_gives_one_name_for_each_seed(name, names):
    assert expand_seeds(name) == names


@pytest.mark.parametrize("name", ["cities", "cities:7", "a5-4-1,costs=1..2", "cities:1..2.txt"])
def test_any_other_name_stands_for_itself(name):
    assert expand_seeds(name) == [name]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("cities:3..2", "the range of seeds runs backwards"),
        ("cities:0..100000", "100,001 seeds is past the limit of 100,000"),
    ],
)
def test_bad_ranges(name, message):
    with pytest.raises(InputError, match=f"{name}: {message}"):
        expand_seeds(name)
