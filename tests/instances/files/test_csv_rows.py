"""The slips of typing CSV by hand, and the sound files that look like them."""

import pytest

from instances import InputError, load
from instances.files.sheets import parse_sheet, read_sheet

pytestmark = pytest.mark.filterwarnings("error")

HEADER = "id,title,cost,value\n"


def rows_of(text):
    return parse_sheet("t.csv", text, ["id"]).rows


@pytest.mark.parametrize(
    "text",
    [
        HEADER + 'A,"Find,5,10\nB,Pay,8,20\nC,For 7" screens,4,3\nD,Help,1,1\n',
        HEADER + 'A,"Find,5,10\nB,"Pay, now",8,20\n',
    ],
)
def test_a_quote_that_swallows_rows_names_its_line(text):
    with pytest.raises(InputError, match="line 2: a quote opens here and swallows the rows"):
        rows_of(text)


@pytest.mark.parametrize(
    "text",
    [
        HEADER + 'A,"Find,5,10\nB,Pay,8,20\nC,Screens of 7",4,3\n',
        HEADER + 'A,"Find, sort,5,10\nC,Screens of 7",4,3\n',
        HEADER + 'A,"Find,5,10\nB,Pay,8,20\nC,Screens,4,7"\n',
        'id,cost,title\nA,5,"Find\nB,4,Screens of 7"\n',
        'title;id;cost\n"Find;A;5\nScreens of 7";B;4\n',
        'id,cost,notes\nA,2,"Page sizes:\n10, 20, 50, 100\nThe default is 20"\n',
    ],
)
def test_valid_csv_whose_cell_reads_as_rows_loads_with_a_warning(text):
    with pytest.warns(UserWarning, match="line 2: a quote opens here and makes one cell"):
        assert len(rows_of(text)) == 1


@pytest.mark.parametrize(
    "title",
    [
        "Find\nand sort",
        "Find, sort, filter\nand then, export",
        "Steps:\n1, open\n2, type, wait, see\n\nDone",
        'For 7" screens,\nand "large" ones',
        "It fails on this file:\na,b,1,2\nc,d,3,4\nSee the log",
    ],
)
@pytest.mark.parametrize("padding", ["", " "])
def test_a_cell_may_have_several_lines(title, padding):
    quoted = title.replace('"', '""')

    sheet = parse_sheet("t.csv", f'{HEADER}A,"{quoted}"{padding},5,10\nB,Pay,8,20', ["id"])

    assert sheet.rows == [["A", title, "5", "10"], ["B", "Pay", "8", "20"]]
    assert sheet.lines == [2, 3 + title.count("\n")]


def test_quotes_within_one_line_do_no_harm():
    rows = rows_of(HEADER + 'A,"Smart" search,5,10\nB,For 7" screens,4,3\n')

    assert [row[1] for row in rows] == ["Smart search", 'For 7" screens']


def test_a_filled_cell_beyond_the_header_is_refused():
    with pytest.raises(InputError, match="line 3: has more cells than the header"):
        rows_of(HEADER + "A,Find,5,10\nB,Pay,2,5,20\n")


def test_an_empty_cell_beyond_the_header_may_be_a_shift():
    with pytest.warns(UserWarning, match="line 2: has more cells than the header, so they may"):
        rows_of(HEADER + "A,Find,2,5,\nB,Pay,8,20\n")


def test_every_row_may_be_shifted():
    with pytest.warns(UserWarning, match="line 2 and 1 more: has more cells than the header"):
        rows_of("id,title,cost,value,notes\nA,a,2,5,10,\nB,b,3,5,4,\n")


def test_rows_may_end_with_empty_cells_as_the_header_does():
    header = HEADER.replace("\n", ",,\n")

    rows = rows_of(header + "A,Find,5,10,,\nB,Pay,8,20,,\n,,,,,,,\n")

    assert rows == [["A", "Find", "5", "10"], ["B", "Pay", "8", "20"]]


def test_an_empty_title_makes_no_header_of_a_blank_row(save):
    path = save(",,\nkey,effort\nA,1\n")

    with pytest.raises(InputError, match="header: has no column 'id'"):
        read_sheet(path, ["id", ""])

    with pytest.raises(InputError, match="'id'"):
        load(path, columns={"id": ""})


def test_a_markdown_fence_is_no_row():
    assert rows_of(f"```csv\n{HEADER}A,Find,5,10\n```\n") == [["A", "Find", "5", "10"]]


def test_an_empty_table_is_called_so():
    with pytest.raises(InputError, match="the file is empty"):
        rows_of("\n")
