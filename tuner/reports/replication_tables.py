"""A replication's tables of values, tests and verdicts. Each is made from the table of cells."""

import pandas as pd

from tuner.nrp.experiments.cells import at_ratio, published_table, shown_labels
from tuner.nrp.experiments.findings import Verdict, verdicts
from tuner.nrp.experiments.pair_tests import OUR_PAIRS, PAPER_PAIRS, PairTest, pair_tests
from tuner.nrp.paper import INSTANCE_SEED, PAPER_METHODS, RATIOS, is_suspect, published
from tuner.reports.document import Cell, Grid
from tuner.reports.replication_cells import Line, count_cell, p_cell, share_cell, value_cell
from tuner.wording import ABSENT

_PAPERS_WAY = "p as in the paper"
_PAPERS_MEANS = "p from the paper's means"

_TEST_HEADER = (
    "pair",
    "cells",
    "won",
    "lost",
    "median gain",
    "effect size",
    _PAPERS_WAY,
    "exact p",
    "adjusted p",
)
_TEST_CAPTION = (
    "Two-sided Wilcoxon tests of the first method against the second. "
    "The paper's way is the normal approximation on plain differences. "
    "The exact test, the gain and the rank-biserial effect size take each difference as a share of "
    "the larger value, and Holm's correction runs across this table."
)


def value_grid(cells: pd.DataFrame, ratio: float, *, with_paper: bool = True) -> Grid:
    """Each method's mean on each instance, and the paper's where it has any of these sizes."""
    labels = shown_labels(cells)
    cells = at_ratio(cells, ratio)
    names = [name.removesuffix(f":{INSTANCE_SEED}") for name in cells.instance]

    header = ["instance", *labels, "bound", "gap of best"]
    caption = f"Mean values at ratio {ratio}. The best is bold; * marks a proven optimum."

    lines: list[Line] = []
    for name, (_, cell) in zip(names, cells.iterrows(), strict=True):
        lines.append([name, *_our_values(cell, labels)])

    page_break = None
    if with_paper and any((name, ratio) in published() for name in names):
        page_break = len(header)
        header += [f"paper: {method}" for method in PAPER_METHODS]
        header.append("paper's row")
        caption += " The paper's figures are for other random instances at 60 s."
        caption += " A suspect row repeats about its values of ratio 0.3."

        for name, line in zip(names, lines, strict=True):
            line.extend(_published_values(name, ratio))

    return Grid(f"values-{ratio}", header, lines, caption, page_break)


def two_sided_grid(cells: pd.DataFrame, ratio: float) -> Grid:
    lines = []
    for ours, theirs in _paper_tests(cells, ratio):
        lines.append([*_test_line(ours), p_cell(theirs.p_two_sided)])

    header = [*_TEST_HEADER, _PAPERS_MEANS]
    return Grid(f"wilcoxon-{ratio}", header, lines, f"Ratio {ratio}. {_TEST_CAPTION}")


def one_sided_grid(cells: pd.DataFrame) -> Grid:
    """Whether `cmsa_s` beats each of the other two, which is all that the paper tests this way."""
    lines: list[Line] = []
    for ratio in RATIOS:
        for ours, theirs in _paper_tests(cells, ratio):
            if ours.first == "cmsa_s":
                alternative = f"{ours.first} > {ours.second}"
                p_cells = [p_cell(ours.p_greater), p_cell(theirs.p_greater)]
                lines.append([str(ratio), alternative, *p_cells])

    header = ["ratio", "alternative", _PAPERS_WAY, _PAPERS_MEANS]
    caption = "One-sided Wilcoxon tests, by the normal approximation."
    return Grid("wilcoxon-one-sided", header, lines, caption)


def our_methods_grid(cells: pd.DataFrame, ratio: float) -> Grid:
    """`tuned` and `auto` against the paper's three, and against each other."""
    tests = pair_tests(at_ratio(cells, ratio), OUR_PAIRS)
    lines = [_test_line(test) for test in tests]

    return Grid(f"wilcoxon-tuned-{ratio}", _TEST_HEADER, lines, f"Ratio {ratio}. {_TEST_CAPTION}")


def verdict_grid(cells: pd.DataFrame, *, with_evidence: bool = True) -> Grid:
    lines = []
    for ratio in RATIOS:
        on_all_cells = verdicts(cells, ratio)
        on_unkilled_cells = verdicts(cells[~cells.killed], ratio)

        for both in zip(on_all_cells, on_unkilled_cells, strict=True):
            texts = [_verdict_text(verdict, with_evidence) for verdict in both]
            lines.append([both[0].finding, str(ratio), *texts])

    header = ["finding", "ratio", "all cells", "without killed backends"]
    caption = (
        "Verdicts rest on the exact tests with Holm's correction. "
        f"The last column leaves out the cells ({cells.killed.sum()} of {len(cells)}) "
        "in which a run of one of the paper's methods was killed or crashed."
    )
    return Grid("verdicts", header, lines, caption)


def _our_values(cell: pd.Series, labels: list[str]) -> Line:
    """Each method's mean, the bound, and the gap between it and the best mean."""
    means = cell[labels]
    best = means.max()
    gap = (cell.bound - best) / cell.bound if cell.bound else 0.0

    return [
        *(value_cell(mean, is_best=mean == best, is_optimum=mean == cell.bound) for mean in means),
        value_cell(cell.bound),
        share_cell(gap),
    ]


def _published_values(name: str, ratio: float) -> Line:
    """The paper's three means, and whether its row is suspect."""
    entry = published().get((name, ratio))
    if entry is None:
        return [*(ABSENT for _ in PAPER_METHODS), ""]

    line: Line = []
    for mean in entry.means.values():
        is_optimum = entry.is_optimal and mean == entry.means["exact"]
        line.append(value_cell(mean, is_optimum=is_optimum))

    line.append("suspect" if is_suspect(name, ratio) else "")
    return line


def _paper_tests(cells: pd.DataFrame, ratio: float) -> list[tuple[PairTest, PairTest]]:
    """Each of the paper's pairs, tested on our means and on its published ones."""
    ours = pair_tests(at_ratio(cells, ratio), PAPER_PAIRS)
    theirs = pair_tests(at_ratio(published_table(), ratio), PAPER_PAIRS)
    return list(zip(ours, theirs, strict=True))


def _test_line(test: PairTest) -> Line:
    return [
        f"{test.first} vs {test.second}",
        count_cell(test.cells),
        count_cell(test.wins),
        count_cell(test.losses),
        share_cell(test.median_gain, signed=True),
        Cell(f"{test.effect:+.2f}", test.effect),
        p_cell(test.p_two_sided),
        p_cell(test.p_exact),
        p_cell(test.p_adjusted),
    ]


def _verdict_text(verdict: Verdict, with_evidence: bool) -> str:
    if with_evidence:
        return f"{verdict.conclusion} ({verdict.evidence})"

    return str(verdict.conclusion)
