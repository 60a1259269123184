"""The report of a replication: its tables, verdicts and caveats."""

from collections import Counter

import numpy as np
import pandas as pd

from tuner.execution.store import Store
from tuner.nrp.experiments.analysis import (
    OUR_PAIRS,
    PAPER_PAIRS,
    PairTest,
    cell_table,
    pair_tests,
    published_table,
    verdicts,
)
from tuner.nrp.experiments.solver_notice import solver_notice
from tuner.nrp.paper import INSTANCE_SEED, LABELS, PAPER_METHODS, RATIOS, is_suspect, published
from tuner.reports.document import Cell, Grid, Heading, Paragraph, Part
from tuner.reports.replication_figures import replication_pictures
from tuner.study.limits import Limit, limit_of
from tuner.wording import ABSENT, number, p_value, percent


def replication_parts(store: Store) -> list[Part]:
    if not store.rows:
        return [Paragraph("No run has been stored yet.")]

    rows = store.ordered_rows()
    cells = cell_table(rows)
    return [
        Paragraph(_protocol(store), "answer"),
        Heading("The paper's findings"),
        _verdict_grid(cells),
        Heading("Values"),
        *(_value_grid(cells, ratio) for ratio in RATIOS),
        Heading("The paper's tests"),
        *(_two_sided_grid(cells, ratio) for ratio in RATIOS),
        _one_sided_grid(cells),
        Heading("The tuned and the selected method"),
        *(_our_grid(cells, ratio) for ratio in RATIOS),
        Heading("Over time, size and group"),
        *replication_pictures(rows, cells),
        Heading("What differs from the paper"),
        _difference_grid(store),
    ]


def terminal_grids(store: Store) -> list[Grid]:
    cells = cell_table(store.ordered_rows())
    return [
        *(_value_grid(cells, ratio, with_paper=False) for ratio in RATIOS),
        _verdict_grid(cells, with_evidence=False),
    ]


def _limit(store: Store) -> Limit:
    return limit_of(store.definition["time"], store.definition.get("work"))


def _protocol(store: Store) -> str:
    planned, stops = store.note("planned", 0), Counter(row.stop for row in store.rows.values())
    state = (
        f"Unfinished: {len(store.rows)} of {planned}"
        if len(store.rows) < planned
        else str(len(store.rows))
    )
    chosen = Counter(row.method for row in store.ordered_rows() if row.label == "auto")
    sentences = [
        f"{state} runs on {len(store.definition['instances'])} instances, "
        f"at {_limit(store)} and one core each; "
        f"{stops['killed']} were killed at the deadline and {stops['crashed']} crashed."
    ]
    if notice := solver_notice(store.definition):
        sentences.append(notice)
    if tuned := store.definition["method"].get("tuned"):
        sentences.append(f"tuned is {tuned['method']} with the nearest tuned class's parameters.")
    if chosen:
        sentences.append(
            f"auto chose {', '.join(f'{name} in {count} runs' for name, count in chosen.most_common())}."
        )
    return " ".join(sentences)


def _value_grid(cells: pd.DataFrame, ratio: float, *, with_paper: bool = True) -> Grid:
    cells = cells[cells.ratio == ratio]
    names = [name.removesuffix(f":{INSTANCE_SEED}") for name in cells.instance]
    with_paper = with_paper and any((name, ratio) in published() for name in names)
    rows = []
    for name, (_, cell) in zip(names, cells.iterrows(), strict=True):
        best = cell[list(LABELS)].max()
        gap = (cell.bound - best) / cell.bound if cell.bound else 0.0
        row: list[Cell | str] = [
            name,
            *(_value(cell[label], best, cell[label] == cell.bound) for label in LABELS),
        ]
        row += [_value(cell.bound, None, False), _figure(percent(gap), gap)]
        rows.append(row + (_published_cells(name, ratio) if with_paper else []))
    header = ["instance", *LABELS, "bound", "gap of best"]
    caption = f"Mean values at ratio {ratio}. The best is bold; * marks a proven optimum."
    if with_paper:
        header += [*(f"paper: {method}" for method in PAPER_METHODS), "paper's row"]
        caption += " The paper's figures are for other random instances at 60 s."
        caption += " A suspect row repeats about its values of ratio 0.3."
    return Grid(f"values-{ratio}", header, rows, caption)


def _published_cells(name: str, ratio: float) -> list[Cell | str]:
    if (entry := published().get((name, ratio))) is None:
        return [*[ABSENT] * len(PAPER_METHODS), ""]
    is_optimum = [
        entry.is_optimal and mean == entry.means["exact"] for mean in entry.means.values()
    ]
    means = [
        _value(mean, None, optimal)
        for mean, optimal in zip(entry.means.values(), is_optimum, strict=True)
    ]
    return [*means, "suspect" if is_suspect(name, ratio) else ""]


def _value(value: float | None, best: float | None, is_optimum: bool) -> Cell:
    if value is None or np.isnan(value):
        return Cell(ABSENT)
    return Cell(number(value) + "*" * bool(is_optimum), float(value), bool(value == best))


def _figure(text: str, value: float) -> Cell:
    return Cell(text, None if np.isnan(value) else float(value))


def _p(value: float) -> Cell:
    return Cell(p_value(value), value)


_TEST_HEADER = [
    "cells",
    "won",
    "lost",
    "median gain",
    "effect size",
    "p as in the paper",
    "exact p",
    "adjusted p",
]
_TEST_CAPTION = (
    "Two-sided Wilcoxon tests of the first method against the second. The paper's way is the normal approximation on "
    "plain differences. The exact test, the gain and the rank-biserial effect size take each difference as a share of "
    "the larger value, and Holm's correction runs across this table."
)


def _test_cells(test: PairTest) -> list[Cell | str]:
    counts = [Cell(str(count), count) for count in (test.cells, test.wins, test.losses)]
    sizes = [
        _figure(percent(test.median_gain, signed=True), test.median_gain),
        Cell(f"{test.effect:+.2f}", test.effect),
    ]
    return [
        f"{test.first} vs {test.second}",
        *counts,
        *sizes,
        *map(_p, (test.p_two_sided, test.p_exact, test.p_adjusted)),
    ]


def _paper_tests(cells: pd.DataFrame, ratio: float) -> list[tuple[PairTest, PairTest]]:
    """Ours, and the paper's from its published means."""
    ours, theirs = (
        pair_tests(table[table.ratio == ratio], PAPER_PAIRS) for table in (cells, published_table())
    )
    return list(zip(ours, theirs, strict=True))


def _two_sided_grid(cells: pd.DataFrame, ratio: float) -> Grid:
    rows = [
        [*_test_cells(ours), _p(theirs.p_two_sided)] for ours, theirs in _paper_tests(cells, ratio)
    ]
    return Grid(
        f"wilcoxon-{ratio}",
        ["pair", *_TEST_HEADER, "p from the paper's means"],
        rows,
        f"Ratio {ratio}. {_TEST_CAPTION}",
    )


def _one_sided_grid(cells: pd.DataFrame) -> Grid:
    rows: list[list[Cell | str]] = [
        [str(ratio), f"{ours.first} > {ours.second}", _p(ours.p_greater), _p(theirs.p_greater)]
        for ratio in RATIOS
        for ours, theirs in _paper_tests(cells, ratio)
        if ours.first == "cmsa_s"
    ]
    header = ["ratio", "alternative", "p as in the paper", "p from the paper's means"]
    return Grid(
        "wilcoxon-one-sided", header, rows, "One-sided Wilcoxon tests, by the normal approximation."
    )


def _our_grid(cells: pd.DataFrame, ratio: float) -> Grid:
    rows = [_test_cells(test) for test in pair_tests(cells[cells.ratio == ratio], OUR_PAIRS)]
    return Grid(
        f"wilcoxon-tuned-{ratio}", ["pair", *_TEST_HEADER], rows, f"Ratio {ratio}. {_TEST_CAPTION}"
    )


def _verdict_grid(cells: pd.DataFrame, *, with_evidence: bool = True) -> Grid:
    rows = [
        [
            every.finding,
            str(ratio),
            *(
                f"{one.outcome} ({one.evidence})" if with_evidence else one.outcome
                for one in (every, unkilled)
            ),
        ]
        for ratio in RATIOS
        for every, unkilled in zip(
            verdicts(cells, ratio), verdicts(cells[~cells.killed], ratio), strict=True
        )
    ]
    caption = (
        "Verdicts rest on the exact tests with Holm's correction. The last column leaves out the cells "
        f"({cells.killed.sum()} of {len(cells)}) in which a run of one of the paper's methods was killed or crashed."
    )
    return Grid(
        "verdicts", ["finding", "ratio", "all cells", "without killed backends"], rows, caption
    )


def _difference_grid(store: Store) -> Grid:
    counts = Counter((row.label, row.instance, row.ratio) for row in store.rows.values())
    repeats = {
        label: [count for (own, *_), count in counts.items() if own == label] or [0]
        for label in LABELS
    }
    ours = ", ".join(
        f"{'–'.join(map(str, sorted({min(each), max(each)})))} of {label}"
        for label, each in repeats.items()
    )
    machine = store.note("environments")[0]
    are_generated = all(
        name.endswith(f":{INSTANCE_SEED}") for name in store.definition["instances"]
    )

    limit = _limit(store)
    limit_text = str(limit)
    backend = f"SCIP, through OR-Tools {machine['ortools']}"
    if limit.is_counted:
        limit_text += ", counted in place of time; a unit is about a second"
        backend = f"solver=flow: the LP by minimum cut, and on the core {backend}"

    rows = [
        [
            "instances",
            "random; one of the 24 is public",
            f"other random ones of the same sizes, seed {INSTANCE_SEED}"
            if are_generated
            else "your own",
        ],
        ["MIP backend", "CPLEX 12.6.2", backend],
        [
            "machine",
            "Core 2 Quad, with 2 GB a run",
            f"{machine['processor']}, with no cap on memory",
        ],
        ["time limit", "60 s", limit_text],
        ["runs in a cell", "10 of exact, 30 of each CMSA", ours],
        [
            "answer of CMSA",
            "the best MIP solution",
            "the best MIP solution or construction, so there always is one",
        ],
    ]
    return Grid("differences", ["", "the paper", "here"], rows, "What differs from the paper.")
