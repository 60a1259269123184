import pytest

from instances import InputError, load


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("a99999999-1-1", "past the limit"),
        ("a3-1-4", "at most 3 prerequisite pairs"),
        ("a5-5-1,request=1..2", "did you mean 'requests'"),
        ("a5-5-1,costs=9..2", "rising range"),
        ("a5-5-1:1..3", "give one seed"),
    ],
)
def test_bad_names(name, message):
    with pytest.raises(InputError, match=message):
        load(name)
