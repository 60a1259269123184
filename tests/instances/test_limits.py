"""Past a limit, a file is refused before the rest of it is read. The limits are lowered here."""

import gzip

import pytest

from instances import InputError, generate, load, write_xuan
from instances.files.lists import check_listed_count
from instances.files.sheets import parse_sheet
from tests.instances.samples import BACKLOG, SUKP, XUAN
from tests.instances.workbooks import as_typed, edited, workbook


@pytest.fixture
def lower(monkeypatch):
    return lambda name, limit: monkeypatch.setattr(f"instances.{name}", limit)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_rows_are_counted_before_they_are_read(read, lower, pack):
    lower("files.csv_rows.MAX_ROWS", 4)
    bad_first_row = BACKLOG.replace("Single", "a,b,c,d,e")

    with pytest.raises(InputError, match=r"the number of rows is past the limit of 4$"):
        read(pack(bad_first_row.encode()))


def test_only_rows_of_data_count(read, lower):
    lower("files.csv_rows.MAX_ROWS", 5)
    text = "Title\n" + BACKLOG.replace("\n", "\n,,\n\n").replace("Tax rules", '"Tax\nrules"')

    assert read(text).n == 5


def test_a_sheets_rows(read, lower):
    lower("files.workbook_parts.MAX_SHEET_ROWS", 3)
    many = edited(workbook(Plan=as_typed(BACKLOG)), "<sheetData>", "<sheetData><")
    far = workbook(Plan=[["id", "cost"], [], [], ["A", 1]])

    for data in (many, far):
        with pytest.raises(InputError, match="sheet 'Plan': the number of rows is past the limit"):
            read(data)


def test_the_unpacked_size_counts(read, lower):
    lower("files.unpacking.MAX_FILE_BYTES", 20_000)
    padding = " " * 20_000

    for data in (gzip.compress((XUAN + padding).encode()), workbook(Plan=[[padding]])):
        with pytest.raises(InputError, match="bytes unpacked is past the limit of 20,000"):
            read(data)


@pytest.mark.parametrize(
    ("limit", "message"),
    [("MAX_COUNT", "line 4: 3 requirements"), ("MAX_REQUESTS", "line 11: the number of requests")],
)
def test_xuan_is_counted_as_it_is_read(read, lower, limit, message):
    lower("files.text._BLOCK_CHARACTERS", 1)
    lower(f"formats.xuan.{limit}", 2)

    with pytest.raises(InputError, match=f"{message} is past the limit of 2"):
        read(XUAN + "never read\n")


def test_blocks_change_neither_numbers_nor_lines(read, lower, tmp_path):
    lower("files.text._BLOCK_CHARACTERS", 3)
    instance = generate("a40-30-10")
    write_xuan(instance, tmp_path / "a.txt")

    assert load(tmp_path / "a.txt").fingerprint == instance.fingerprint
    with pytest.raises(InputError, match="line 11: requirement id 9"):
        read(XUAN.replace("7 1 2", "7  ;    1 9"))


def test_a_matrixs_requests(read, lower):
    lower("formats.sukp.MAX_REQUESTS", 3)
    assert len(read(SUKP).requests) == 3

    lower("formats.sukp.MAX_REQUESTS", 2)
    with pytest.raises(InputError, match="relation matrix: 3 requests is past the limit of 2"):
        read(SUKP)


def test_a_backlogs_pairs(read, lower):
    lower("model.MAX_COUNT", 3)

    with pytest.raises(InputError, match="is past the limit of 3"):
        read("id,cost,value,requires\nA,1,1,B C\nB,1,1,A C\nC,1,1,\n")


@pytest.mark.parametrize(
    ("names", "cell"), [(["a", "b"], "a, b;a"), (["a b", "c"], "a b, c; ,a b")]
)
def test_listed_names_are_counted(names, cell):
    sheet = parse_sheet("t.csv", f'id,requests\nx,\ny,"{cell}"\n', ["id"])

    check_listed_count(sheet, [1], names, "requests", 3)
    with pytest.raises(InputError, match="line 3: the number of requests is past the limit of 2"):
        check_listed_count(sheet, [1], names, "requests", 2)


@pytest.mark.parametrize(("amounts", "what"), [(f"{10**12},1", "costs"), (f"1,{10**12}", "values")])
def test_a_backlogs_totals_are_checked_before_it_is_read(read, lower, amounts, what):
    lower("formats.backlog.early_totals._MANY_LINES", 0)

    with pytest.raises(InputError, match=f"the {what} are too large"):
        read(f"id,cost,value\nA,{amounts}\nB,{amounts}\nnever,read,at,all\n")


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("title", "row"), [("x", "Total,{},2"), ("x", ",{},2"), ("status", "C,{},1,Done")]
)
def test_rows_that_are_set_aside_add_nothing_to_the_totals(read, lower, title, row):
    lower("formats.backlog.early_totals._MANY_LINES", 0)
    text = f"id,cost,value,{title}\nA,{10**12 - 1},1\nB,1,1\n{row.format(10**12)}\n"

    assert read(text).total_cost == 10**12
