"""A column's separators are decided from all its cells."""

import pytest

from instances import InputError, load
from instances.files.sheets import parse_sheet

pytestmark = pytest.mark.filterwarnings("error")


def column(cells, delimiter):
    rows = [f'r{row}{delimiter}"{cell}"' for row, cell in enumerate(cells)]
    sheet = parse_sheet("t.csv", "\n".join([f"id{delimiter}x", *rows]), ["id"])
    return [float(number) for (number,) in sheet.numbers([1])]


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["1,200", "2.5"], [1200, 2.5]),
        (["1,200", "1,250,000"], [1200, 1_250_000]),
        (["1,200", "1,234.5", "1.200"], [1200, 1234.5, 1.2]),
        (["1.200", "2,5"], [1200, 2.5]),
        (["1.200", "1.250.000"], [1200, 1_250_000]),
        (["\u22121.200", "1.234,5", "1,200"], [-1200, 1234.5, 1.2]),
        (["1,200", "1 200"], [1.2, 1200]),
        (["1,200", "1\xa0200,5", "1\u202f000", "1\u2009000"], [1.2, 1200.5, 1000, 1000]),
        (["1.200", "1'200", "1’000’000"], [1.2, 1200, 1_000_000]),
        (["0.125", "1.250", "2.375"], [0.125, 1.25, 2.375]),
    ],
)
def test_other_cells_show_what_a_mark_means(cells, numbers, delimiter):
    assert column(cells, delimiter) == numbers


@pytest.mark.parametrize(
    ("cells", "delimiter"),
    [
        (["7", "1,200"], ","),
        (["7", "1,200"], ";"),
        (["7", "1.200"], ";"),
        (["7", "1.200", "1,200"], ","),
    ],
)
def test_a_column_that_shows_nothing_is_refused(cells, delimiter):
    with pytest.raises(InputError, match=r"line 3: the x '1.200' could be thousands or decimals"):
        column(cells, delimiter)


def test_a_lone_point_is_decimal_between_commas_and_doubtful_between_tabs():
    assert column(["1.250", "2.375"], ",") == [1.25, 2.375]

    with pytest.warns(UserWarning, match="line 2: the x '1.250' is read as decimals"):
        assert column(["1.250", "2.375"], "\t") == [1.25, 2.375]


@pytest.mark.parametrize("cells", [["2.5", "2,5"], ["2.5", "1.250.000"], ["1,250,000", "1 000,5"]])
def test_a_column_that_mixes_the_two_ways_is_refused(cells):
    with pytest.raises(InputError, match=r"line 3: .* decimal comma, but .* on line 2 .* point"):
        column(cells, ";")


def test_a_column_comes_before_its_neighbours():
    sheet = parse_sheet("t.csv", "id;a;b;c\nr;0,5;1,250;1,250\ns;1;2;2.5\n", ["id"])

    assert sheet.numbers([1, 2, 3])[0] == [0.5, 1.25, 1250]


def test_backlogs_and_customers_read_thousands(save):
    backlog = save('id,cost\nA,2.5\nB,"1,200"\n')
    customers = save("id;value;requests\nx;1.200;A\ny;1.250.000;B\n", "customers.csv")

    instance = load(backlog, customers=customers)

    assert instance.costs.tolist() == [25, 12000]
    assert instance.weights.tolist() == [1200, 1_250_000]


@pytest.mark.parametrize("row", ["A,2.500,10", "A,10,2.500"])
def test_a_backlogs_lone_point_is_doubtful_between_commas_too(read, row):
    with pytest.warns(UserWarning, match="line 2: the .* '2.500' is read as decimals"):
        read(f"id,cost,value\n{row}\nB,950,5\n")


def test_a_backlog_that_shows_its_point_draws_no_warning(read):
    assert read("id,cost,value\nA,0.125,1\nB,1.250,1\n").costs.tolist() == [125, 1250]
