import pytest

from instances import InputError
from tests.instances.samples import SUKP


@pytest.mark.parametrize(
    "content", [SUKP, SUKP.upper(), SUKP.replace("\n", " \r\n").encode("utf-16")]
)
def test_items_are_customers_and_elements_are_requirements(read, content):
    instance = read(content)

    assert instance.costs.tolist() == [3, 4, 5]
    assert instance.weights.tolist() == [10, 7]
    assert instance.requests.tolist() == [[0, 0], [0, 2], [1, 1]]
    assert instance.budget == 8


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SUKP.replace("1 0 1", "1 0 2"), "line 9: the relation matrix holds 2"),
        (SUKP.replace("m=2  n=3", "m=4000000  n=4000000"), "the file ends before"),
    ],
)
def test_bad_files_name_the_place_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=f"in.txt.*{message}"):
        read(content)
