"""The tables of docs/flow-benchmarks.md."""

from collections.abc import Iterator

import pandas as pd

from benchmarks.flow.cases import SMALL, STEPS_OFF, size_of
from benchmarks.harness import print_markdown
from benchmarks.solvers import print_known
from tuner.wording import number, percent

_SHORTEST_RUN = 0.5  # units; a run that is proved sooner is mostly its setting up


def print_tables(rows: pd.DataFrame) -> None:
    rows = rows.assign(who=rows.apply(_who, axis=1))

    _print_cmsa(rows[rows.suite == "cmsa"])
    _print_exact(rows[rows.suite == "exact"])
    print_known(rows[rows.suite == "xuan"].assign(method=rows.who))
    _print_shapes(rows[rows.suite == "shapes"])
    _print_steps(rows[rows.suite.isin(["work", "steps"])])
    _print_work(rows[rows.suite == "work"])
    _print_checks(rows)


def _who(row: pd.Series) -> str:
    if row.program == "baseline":
        return "baseline"
    if isinstance(row.setting, str):
        return row.setting
    if row.method == "guided":
        return "guided"

    return f"{row.method} on {row.solver}"


def _cells(rows: pd.DataFrame, runs: int) -> Iterator[tuple[str, float, pd.DataFrame]]:
    """Each instance and ratio that has all its runs, with those runs by who made them."""
    groups = rows.groupby(["instance", "ratio"])
    for name, ratio in sorted(groups.groups, key=lambda cell: (size_of(cell[0]), cell)):
        cell = groups.get_group((name, ratio)).set_index("who")
        if len(cell) == runs:
            yield name, ratio, cell


def _guided_value(cell: pd.DataFrame) -> str:
    return number(cell.value["guided"]) + _star(cell, "guided")


def _share(cell: pd.DataFrame, who: str) -> str:
    """Of `guided`'s value."""
    share = 100 * cell.value[who] / cell.value["guided"]
    return f"{share:.3f}{_star(cell, who)}"


def _star(cell: pd.DataFrame, who: str) -> str:
    return "*" if cell.status[who] == "optimal" else ""


def _print_cmsa(rows: pd.DataFrame) -> None:
    lines = []
    for name, ratio, cell in _cells(rows, 4):
        flow = cell.loc["cmsa_s on flow"]
        line = [f"{name[0]}-{ratio}", f"{size_of(name):,}", _guided_value(cell)]
        line += [_share(cell, "cmsa_s on flow"), flow.iterations, flow.megabytes]
        line += [
            _share(cell, "cmsa_s on scip"),
            cell.iterations["cmsa_s on scip"],
            _share(cell, "baseline"),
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
    for name, ratio, cell in _cells(rows, 3):
        line = [
            f"{name[0]}-{ratio}",
            f"{size_of(name):,}",
            _guided_value(cell),
            percent(cell.gap["guided"]),
        ]
        line += [
            _share(cell, "exact on flow"),
            percent(cell.gap["exact on flow"]),
            _share(cell, "exact on scip"),
        ]
        lines.append(line)

    print_markdown(["class", "n", "`guided`", "its gap", "flow, %", "its gap", "SCIP, %"], lines)


def _print_shapes(rows: pd.DataFrame) -> None:
    others = ["cmsa_s on flow", "cmsa_s on scip", "exact on flow", "exact on scip"]
    lines = [
        [f"`{name}`", _guided_value(cell), *(_share(cell, who) for who in others)]
        for name, _, cell in _cells(rows, 5)
    ]
    print_markdown(["instance", "`guided`", *(f"{who}, %" for who in others)], lines)


def _print_steps(rows: pd.DataFrame) -> None:
    variants = ["cmsa_s on flow", *STEPS_OFF]
    lines = []
    for name, ratio, cell in _cells(rows[rows.instance.map(size_of) == SMALL], 3 + len(STEPS_OFF)):
        figures = [f"{_share(cell, who)} ({cell.iterations[who]})" for who in variants]
        lines.append([f"{name[0]}-{ratio}", *figures])

    print_markdown(["class", "all on", *(f"`{setting}`" for setting in STEPS_OFF)], lines)


def _print_work(rows: pd.DataFrame) -> None:
    rows = rows.assign(rate=rows.seconds / rows.work)
    is_long = rows.work >= _SHORTEST_RUN
    median = rows.rate.median()

    parts = dict(list(rows[is_long].groupby("who")))
    parts[f"proved in under {_SHORTEST_RUN} units"] = rows[~is_long]

    lines = []
    for who, part in parts.items():
        spread = [f"{rate / median:.2f}" for rate in (part.rate.min(), part.rate.max())]
        lines.append(
            [
                who,
                len(part),
                f"{part.rate.median():.2f}",
                *spread,
                f"{(part.work / part.time).max():.2f}",
            ]
        )

    header = [
        "method",
        "runs",
        "median seconds a unit",
        "least, × median",
        "most, × median",
        "most spent, × limit",
    ]
    print_markdown(header, lines)
    print(f"The median of all these runs is {median:.2f} s a unit.\n")


def _print_checks(rows: pd.DataFrame) -> None:
    timed = rows[rows.clock == "time"]
    late = timed[timed.seconds > 1.05 * timed.time + 0.1]
    killed = rows[rows.stop.isin(["killed", "crashed"])].who.value_counts().to_dict()
    best = rows.groupby(["instance", "ratio"]).value.transform("max")
    slow, fast = timed.pace.quantile([0.05, 0.95])

    print(f"{len(rows)} runs; checks: {rows.check.value_counts().to_dict()}")
    print(f"bounds under another run's value: {(rows.bound < best).sum()}")
    print(f"past the deadline: {len(late)}; killed or crashed: {killed}")
    print(f"pace, 5th to 95th percentile: {slow:.2f} to {fast:.2f}")
