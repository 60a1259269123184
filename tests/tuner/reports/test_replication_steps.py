"""Each step's gain, on cells with planted values."""

import numpy as np
import pandas as pd
import pytest

from tuner.nrp.experiments.steps import steps_of
from tuner.reports.document import Grid, write_html
from tuner.reports.replication_steps import class_grid, shortfall_grid, step_grid, step_sentences

ON_FLOW = {"method": "cmsa", "params": {"x": {"solver": "flow"}}}
ON_SCIP = {"method": "cmsa", "params": {"x": {"n_a": 3}}}
GUIDED = {"method": "guided", "params": {"x": {}}}
DEFINITION = {"method": {"flow": {}, "tuned": ON_FLOW}}


@pytest.fixture
def cells():
    """flow doubles cmsa_s; tuning adds a fifth of its result in group a alone; auto ties."""
    rows = []
    for ratio in (0.3, 0.7):
        for index in range(10):
            group, tuned = ("a", 1000) if index < 2 else ("b", 800)
            means = {"cmsa_s": 400, "flow": 800, "tuned": tuned, "auto": tuned}
            rows.append({"ratio": ratio, "group": group, **means})

    return pd.DataFrame(rows).assign(exact=np.nan, cmsa_r=np.nan)


def texts(grid):
    return [[cell.text for cell in row] for row in grid.cells]


@pytest.mark.parametrize(
    ("definition", "name", "before"),
    [
        (DEFINITION, "tuning", "flow"),
        ({"method": {"flow": {}, "tuned": ON_SCIP}}, "tuning", "cmsa_s"),
        ({"method": {"tuned": ON_FLOW}, "work": 1}, "tuning", "cmsa_s"),
        ({"method": {"tuned": ON_FLOW}}, "a better Solve step with tuning", "cmsa_s"),
        ({"method": {"flow": {}, "tuned": GUIDED}}, "another algorithm, tuned", "cmsa_s"),
    ],
)
def test_tuning_gets_only_its_own_credit(cells, definition, name, before):
    assert (name, "tuned", before) in steps_of(definition, cells)


@pytest.mark.parametrize(
    ("definition", "name", "before"),
    [
        (DEFINITION, "selection", "tuned"),
        ({"method": {"flow": {}, "tuned": GUIDED}}, "selection", "tuned"),
        ({"method": {"flow": {}, "tuned": ON_SCIP}}, "selection", "flow"),
        ({"method": {"tuned": ON_SCIP}}, "a better Solve step with selection", "tuned"),
    ],
)
def test_selection_gets_only_its_own_credit(cells, definition, name, before):
    assert (name, "auto", before) in steps_of(definition, cells)


def test_a_step_on_too_few_cells_is_not_called_a_tie(cells):
    few = cells.groupby("ratio").head(2)

    solve, *_ = step_sentences(few, steps_of(DEFINITION, few))

    assert "has too few cells for a test at ratio 0.3" in solve


def test_a_step_that_was_not_run_is_left_out(cells):
    steps = steps_of(DEFINITION, cells.assign(auto=np.nan))

    assert [step.after for step in steps] == ["flow", "tuned"]


def test_each_step_is_tested_by_itself(cells):
    steps = steps_of(DEFINITION, cells)

    solve, tuning, _ = step_sentences(cells, steps)
    assert "wins (10\N{EN DASH}0, median +50.0 %) at ratio 0.3" in solve
    assert "shows no significant difference at ratio 0.7" in tuning

    first, second, *_ = step_grid(cells, steps).cells
    assert [cell.number for cell in first[3:]] == pytest.approx([10, 10, 0, 0.5, 3 * 2 / 2**10])
    assert [cell.number for cell in second[3:]] == pytest.approx([10, 2, 0, 0, 1])


def test_the_gains_and_the_best_of_each_class(cells):
    rows = texts(class_grid(cells, steps_of(DEFINITION, cells), []))

    assert rows[0][4:] == ["+50.0 %", "+20.0 %", "0 %", "tuned, auto"]
    assert rows[2][4:] == ["+50.0 %", "0 %", "0 %", "flow, tuned, auto"]


def test_how_near_each_method_comes(cells):
    assert texts(shortfall_grid(cells))[1] == ["flow", "20", "16", "16", "4.0 %", "20.0 %"]


def test_a_page_breaks_a_wide_table_in_two(tmp_path):
    grid = Grid("wide", ["name", "ours", "theirs"], [["x", "1", "2"]], page_break=2)

    write_html(tmp_path / "page.html", "", [grid])

    page = (tmp_path / "page.html").read_text()
    assert "<th>name</th><th>ours</th></tr>" in page
    assert "<th>name</th><th>theirs</th></tr>" in page
