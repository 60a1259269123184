"""The tables of docs/results/flow.md."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pandas as pd

from benchmarks.flow.cases import SMALL, STEPS_OFF
from benchmarks.harness import print_markdown
from benchmarks.solver_runs import late_runs
from benchmarks.suites import group_of, print_known, size_of
from tuner.execution.jobs import CRASHED, KILLED
from tuner.wording import number, percent

_SHORTEST_RUN = 0.5  # units; a run that is proved sooner is mostly its setting up

# Who made a run, as `_entrant` names them.
_GUIDED = "guided"
_BASELINE = "baseline"
_CMSA_ON_FLOW = "cmsa_s on flow"
_CMSA_ON_SCIP = "cmsa_s on scip"
_EXACT_ON_FLOW = "exact on flow"
_EXACT_ON_SCIP = "exact on scip"


@dataclass(frozen=True)
class _Cell:
    """The runs on one instance at one ratio."""

    instance: str
    ratio: float
    runs: pd.DataFrame  # indexed by entrant

    @property
    def class_name(self) -> str:
        return f"{group_of(self.instance)}-{self.ratio}"

    @property
    def size(self) -> str:
        return f"{size_of(self.instance):,}"

    @property
    def guided_value(self) -> str:
        return number(self.runs.value[_GUIDED]) + self._star(_GUIDED)

    def share(self, entrant: str) -> str:
        """Of `guided`'s value, in per cent."""
        share = 100 * self.runs.value[entrant] / self.runs.value[_GUIDED]
        return f"{share:.3f}{self._star(entrant)}"

    def gap(self, entrant: str) -> str:
        return percent(self.runs.gap[entrant])

    def iterations(self, entrant: str) -> int:
        return self.runs.iterations[entrant]

    def _star(self, entrant: str) -> str:
        return "*" if self.runs.status[entrant] == "optimal" else ""


def print_tables(rows: pd.DataFrame) -> None:
    rows = rows.assign(entrant=rows.apply(_entrant, axis=1))

    _print_cmsa(rows[rows.suite == "cmsa"])
    _print_exact(rows[rows.suite == "exact"])
    print_known(rows[rows.suite == "xuan"].assign(method=rows.entrant))
    _print_shapes(rows[rows.suite == "shapes"])
    _print_steps(rows[rows.suite.isin(["work", "steps"])])
    _print_work(rows[rows.suite == "work"])
    _print_checks(rows)


def _entrant(row: pd.Series) -> str:
    if row.program == "baseline":
        return _BASELINE
    if pd.notna(row.setting):
        return row.setting
    if row.method == "guided":
        return _GUIDED

    return f"{row.method} on {row.solver}"


def _complete_cells(rows: pd.DataFrame, entrants: Sequence[str]) -> Iterator[_Cell]:
    """The cells in which each of the entrants has run, the smallest first."""
    rows = rows.assign(n=rows.instance.map(size_of))

    for (_, instance, ratio), runs in rows.groupby(["n", "instance", "ratio"]):
        if set(entrants) <= set(runs.entrant):
            yield _Cell(instance, ratio, runs.set_index("entrant"))


def _print_cmsa(rows: pd.DataFrame) -> None:
    lines = []
    for cell in _complete_cells(rows, [_GUIDED, _CMSA_ON_FLOW, _CMSA_ON_SCIP, _BASELINE]):
        line = [
            cell.class_name,
            cell.size,
            cell.guided_value,
            cell.share(_CMSA_ON_FLOW),
            cell.iterations(_CMSA_ON_FLOW),
            cell.runs.megabytes[_CMSA_ON_FLOW],
            cell.share(_CMSA_ON_SCIP),
            cell.iterations(_CMSA_ON_SCIP),
            cell.share(_BASELINE),
        ]
        lines.append(line)

    header = [
        "class",
        "n",
        "`guided`",
        "flow, %",
        "iterations",
        "MiB",
        "SCIP, %",
        "iterations",
        "baseline, %",
    ]
    print_markdown(header, lines)


def _print_exact(rows: pd.DataFrame) -> None:
    lines = []
    for cell in _complete_cells(rows, [_GUIDED, _EXACT_ON_FLOW, _EXACT_ON_SCIP]):
        line = [
            cell.class_name,
            cell.size,
            cell.guided_value,
            cell.gap(_GUIDED),
            cell.share(_EXACT_ON_FLOW),
            cell.gap(_EXACT_ON_FLOW),
            cell.share(_EXACT_ON_SCIP),
        ]
        lines.append(line)

    print_markdown(["class", "n", "`guided`", "its gap", "flow, %", "its gap", "SCIP, %"], lines)


def _print_shapes(rows: pd.DataFrame) -> None:
    rivals = [_CMSA_ON_FLOW, _CMSA_ON_SCIP, _EXACT_ON_FLOW, _EXACT_ON_SCIP]

    lines = []
    for cell in _complete_cells(rows, [_GUIDED, *rivals]):
        shares = [cell.share(rival) for rival in rivals]
        lines.append([f"`{cell.instance}`", cell.guided_value, *shares])

    titles = [f"{rival}, %" for rival in rivals]
    print_markdown(["instance", "`guided`", *titles], lines)


def _print_steps(rows: pd.DataFrame) -> None:
    variants = [_CMSA_ON_FLOW, *STEPS_OFF]
    small = rows[rows.instance.map(size_of) == SMALL]

    lines = []
    for cell in _complete_cells(small, [_GUIDED, *variants]):
        figures = [f"{cell.share(variant)} ({cell.iterations(variant)})" for variant in variants]
        lines.append([cell.class_name, *figures])

    titles = [f"`{setting}`" for setting in STEPS_OFF]
    print_markdown(["class", "all on", *titles], lines)


def _print_work(rows: pd.DataFrame) -> None:
    rows = rows.assign(rate=rows.seconds / rows.work)
    median_rate = rows.rate.median()
    is_long = rows.work >= _SHORTEST_RUN

    lines = []
    for entrant, runs in rows[is_long].groupby("entrant"):
        lines.append(_work_line(entrant, runs, median_rate))

    lines.append(_work_line(f"proved in under {_SHORTEST_RUN} units", rows[~is_long], median_rate))

    header = [
        "method",
        "runs",
        "median seconds a unit",
        "least, × median",
        "most, × median",
        "most spent, × limit",
    ]
    print_markdown(header, lines)
    print(f"The median of all these runs is {median_rate:.2f} s a unit.\n")


def _work_line(title: str, runs: pd.DataFrame, median_rate: float) -> list[object]:
    shares_spent = runs.work / runs.time
    return [
        title,
        len(runs),
        f"{runs.rate.median():.2f}",
        f"{runs.rate.min() / median_rate:.2f}",
        f"{runs.rate.max() / median_rate:.2f}",
        f"{shares_spent.max():.2f}",
    ]


def _print_checks(rows: pd.DataFrame) -> None:
    checks = rows.check.value_counts().to_dict()
    print(f"{len(rows)} runs; checks: {checks}")

    best_values = rows.groupby(["instance", "ratio"]).value.transform("max")
    print(f"bounds under another run's value: {(rows.bound < best_values).sum()}")

    timed = rows[rows.clock == "time"]
    cut_short = rows[rows.stop.isin([KILLED, CRASHED])]
    counts = cut_short.entrant.value_counts().to_dict()
    print(f"past the deadline: {len(late_runs(timed))}; killed or crashed: {counts}")

    slow, fast = timed.pace.quantile([0.05, 0.95])
    print(f"pace, 5th to 95th percentile: {slow:.2f} to {fast:.2f}")
