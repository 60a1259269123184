import pytest

from instances import InputError
from tests.instances.samples import SUKP

COVERAGE = """\
m=2 n=2 knapsack size=5
The weight of 2 items
5 4
The profit of 2 elements
2 70
Relation matrix
0 1
1 0
"""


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
        (SUKP[:-4], "the file ends before"),
        (SUKP.replace("m=2  n=3", "m=4000000  n=4000000"), "line 4: 2 numbers follow this caption"),
        (SUKP.replace("m=2  n=3", "m=3  n=2"), "line 4: 2 numbers follow .* header has m=3"),
        (COVERAGE, "line 2: 'The weight of 2 items' marks a budgeted maximum coverage problem"),
        (COVERAGE.upper().replace(" ", ";"), "line 2: .* budgeted maximum coverage"),
        (COVERAGE.replace("weight", "wieght"), "line 4: .* budgeted maximum coverage"),
        (COVERAGE.replace(" items", "").replace(" elements", ""), "line 2: .* profits must come"),
    ],
)
def test_bad_files_name_the_place_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=f"in.txt.*{message}"):
        read(content)
