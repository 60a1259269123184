import datetime
import gzip
import pickle
import subprocess
import sys

import pytest

from instances import InputError, load
from tests.instances.samples import BACKLOG
from tests.instances.workbooks import as_typed, edited, workbook, zipped
from tuner.nrp.sources import instance_of, nrp_sources
from tuner.selection.tables.features import read_features
from tuner.selection.tables.folds import read_folds
from tuner.selection.tables.runs import read_runs

pytestmark = pytest.mark.filterwarnings("error")

TITLES = ["id", "cost", "value"]
ROWS = [TITLES, ["A", 2, 10], ["B", 3, 20]]
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500)


def with_costs(*costs):
    return workbook(Plan=[TITLES, *([f"r{row}", cost, 1] for row, cost in enumerate(costs))])


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("above", [[], [["Spring release"], []]])
def test_a_workbook_is_the_same_backlog_as_its_csv(save, read, above, pack):
    text = BACKLOG.replace("=Payments", "Payments")
    clean = load(save(text))

    other = read(pack(workbook(Notes=[["Read me"]], Plan=above + as_typed(text))))

    assert other.fingerprint == clean.fingerprint
    assert other.labels == clean.labels


@pytest.mark.parametrize(
    ("costs", "whole", "scale"),
    [
        ([1.125, 2.375], [1125, 2375], 1000),
        ([0.1 + 0.2, 10.1 - 10, 0.1 + 0.2 - 0.3], [3, 1, 0], 10),
        ([1.125, "2,5", "1.200"], [1125, 2500, 1_200_000], 1000),
    ],
)
def test_stored_numbers_are_exact_and_never_ambiguous(read, costs, whole, scale):
    instance = read(with_costs(*costs))

    assert instance.costs.tolist() == whole
    assert instance.labels.cost_scale == scale


def test_numeric_ids_have_no_decimals(read):
    data = workbook(Plan=[[*TITLES, "requires"], [12, 1, 1], [13, 1, 1, 12]])

    instance = read(edited(data, "<v>12</v>", "<v>12.0</v>"))

    assert instance.labels.requirement_ids == ("12", "13")
    assert instance.prerequisites.tolist() == [[0, 1]]


@pytest.mark.parametrize(
    ("cost", "message"),
    [
        ("=1+2", r"'=1\+2' is a formula with no saved result"),
        ("#DIV/0!", "'#DIV/0!' is a formula's error"),
        (datetime.date(2024, 5, 1), "'2024-05-01' is a date or a time"),
        (True, "'true' is not a number"),
        ("1.200", "'1.200' could be thousands or decimals"),
    ],
)
def test_a_bad_cell_names_its_sheet_and_row(read, cost, message):
    with pytest.raises(InputError, match=f"in.txt, sheet 'Plan', row 3: the cost {message}"):
        read(with_costs(2.5, cost))


def test_an_error_is_no_id(read):
    with pytest.raises(InputError, match="row 4: the id '#REF!' is a formula's error"):
        read(workbook(Plan=[*ROWS, ["#REF!", 1, 1]]))


def test_a_formula_gives_its_saved_result_but_not_a_placeholder(read):
    data = with_costs("=1+2")
    zero = edited(data, "<v/>", "<v>0</v>")
    calculated_zero = edited(zero, ' fullCalcOnLoad="1"', "", part="xl/workbook.xml")

    assert read(edited(data, "<v/>", "<v>3</v>")).costs.tolist() == [3]
    assert read(calculated_zero).costs.tolist() == [0]
    with pytest.raises(InputError, match="no saved result"):
        read(zero)


def test_a_wrong_stored_size_cuts_nothing_off(read):
    data = edited(workbook(Plan=ROWS), 'ref="A1:C3"', 'ref="A1:B2"')

    assert read(data).weights.tolist() == [10, 20]


def test_a_cell_beyond_the_header_is_refused(read):
    with pytest.raises(InputError, match="row 4: has more cells than the header"):
        read(workbook(Plan=[*ROWS, ["C", 1, 1, "A"]]))


def test_hidden_rows_are_read_with_a_warning(read):
    def hide(book):
        book["Plan"].row_dimensions[3].hidden = True

    with pytest.warns(UserWarning, match="sheet 'Plan', row 3: is hidden"):
        assert read(workbook(hide, Plan=ROWS)).n == 2


def test_cells_merged_down_draw_a_warning(read):
    rows = [[*TITLES, "status"], ["A", 1, 1, "Done"], ["B", 1, 1], ["C", 1, 1]]
    data = workbook(lambda book: book["Plan"].merge_cells("D2:D3"), Plan=rows)

    with pytest.warns(UserWarning) as caught:
        read(data)

    assert "cells D2:D3: are merged, and count only for their first row" in str(caught[0].message)


def test_a_merged_heading_draws_none(read):
    data = workbook(lambda book: book["Plan"].merge_cells("A1:C2"), Plan=[["Spring"], [], *ROWS])

    assert read(data).n == 2


def test_of_two_like_sheets_neither_is_picked_unless_one_is_hidden(read):
    def hide(book):
        book["Old"].sheet_state = "hidden"

    with pytest.raises(InputError, match="the sheets 'New', 'Old' could each be the table"):
        read(workbook(New=ROWS, Old=ROWS[:2]))

    assert read(workbook(hide, New=ROWS, Old=ROWS[:2])).n == 2


def test_one_workbook_may_hold_the_backlog_and_its_customers(save):
    customers = [["id", "value", "requests"], ["acme", 7, "A B"]]
    path = save(workbook(Customers=customers, Plan=ROWS), "plan.xlsx")

    with pytest.warns(UserWarning) as caught:
        instance = load(path, customers=path)

    assert instance.weights.tolist() == [10, 20, 7]
    assert "reading the sheet 'Plan', and not 'Customers'" in str(caught[0].message)
    assert "reading the sheet 'Customers', and not 'Plan'" in str(caught[1].message)


def test_the_selectors_tables(save):
    runs = workbook(S=[["instance", "method", "score"], [1, "a", 1.125]])
    features = workbook(S=[["instance", "x", "y"], [1, 1e-20, "#N/A"]])
    folds = workbook(S=[["instance", "fold"], [1, 1], [2, 2]])

    assert read_runs(save(runs)).scores.tolist() == [1.125]
    assert str(read_features(save(features)).values.tolist()) == "[[1e-20, nan]]"
    assert read_folds(save(folds), ["2", "1"]).tolist() == [1, 0]


def test_a_study_carries_a_workbook_to_workers(save):
    path = save(workbook(Plan=ROWS), "plan.xlsx")
    (source,) = nrp_sources(["plan.xlsx"], path.parent)
    path.unlink()

    sent = pickle.loads(pickle.dumps(source))

    assert instance_of(sent).costs.tolist() == [2, 3]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (COMPOUND_FILE, "old Office format, such as .xls"),
        (COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le"), "protected by a password"),
        (zipped({"content.xml": ""}), "OpenDocument file, such as .ods"),
        (zipped({"xl/workbook.bin": ""}), "binary workbook"),
        (zipped({"backlog.csv": BACKLOG}), "zip file but no workbook"),
        (workbook(Plan=ROWS)[:-40], "damaged or cut short"),
        (edited(workbook(Plan=ROWS), "</sheetData>", ""), "damaged or cut short"),
        (workbook(Plan=[]), "has no column 'id'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_gets_one_line(refused, save, content, message):
    assert message in refused("solve", save(content, "plan.xlsx"), "--budget=1")


def test_openpyxl_is_imported_only_for_a_workbook():
    program = "import sys, instances; sys.exit('openpyxl' in sys.modules)"

    subprocess.run([sys.executable, "-c", program], check=True)
