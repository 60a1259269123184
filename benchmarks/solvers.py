"""`guided` with default parameters on one thread, beside `exact` at the same limits."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from benchmarks.harness import Case, parse_options, print_markdown, read_rows, run_cases
from tuner.nrp.paper import paper_instances
from tuner.wording import ABSENT, number, percent

PAPER = "paper/a20000-15000-4000.txt"
RATIOS = (0.3, 0.7)
DENSE = "costs=1..330,weights=1..520"
FRESH = (
    "a50000-37500-10000:9001",
    "b10000-7500-7500:9002",
    "c60000-15000-12000:9003",
    "g5000-10000-8000:9004",
    "h3000-600-0:9005,requests=4..20",
    "i800-500-600:9006,requests=1..4",
    f"j350-350-0:9007,requests=30..50,{DENSE}",
    "k10000-5000-2000:9008,costs=1..5000,weights=1..90000",
)


def guided_cases(data: Path) -> list[Case]:
    cases = [Case("paper", PAPER, ratio, 1.0) for ratio in RATIOS]
    cases += [
        Case("paper", PAPER, ratio, 60.0, seed=seed) for seed in (1, 2, 3) for ratio in RATIOS
    ]
    for row in read_rows(data / "xuan/optima.csv"):
        cases.append(
            Case(
                "xuan",
                f"xuan/{row['instance']}.txt",
                float(row["ratio"]),
                60.0,
                known=int(row["optimum"]),
            )
        )
    for name in paper_instances():
        n = int(name[1:].partition("-")[0])
        if name[0] in "cd":
            cases += [Case("generated", name, ratio, 10.0) for ratio in RATIOS]
        elif n == 120_000 or (n == 20_000 and name[0] in "ae"):
            cases += [Case("generated", name, ratio, 60.0) for ratio in RATIOS]
    cases += [Case("generated", "a1200000-900000-240000", ratio, 60.0) for ratio in RATIOS]
    for row in read_rows(data / "sukp/best_known.csv"):
        cases.append(
            Case("sukp", f"sukp/{row['instance']}.txt", None, 60.0, known=int(row["best_known"]))
        )
    return [*cases, *(Case("fresh", name, 0.45, 10.0) for name in FRESH)]


def all_cases(data: Path) -> list[Case]:
    guided = guided_cases(data)
    exact = [replace(case, method="exact") for case in guided if case.seed == 1]
    others = [
        replace(case, solver=solver)
        for case in exact
        if case.suite == "paper"
        for solver in ("highs", "cp-sat")
    ]
    return guided + others + exact


def print_tables(rows: pd.DataFrame) -> None:
    rows = rows.assign(who=rows.method.where(rows.method == "guided", rows.solver))
    paper = rows[rows.suite == "paper"]
    medians = paper.groupby(["ratio", "time", "who"]).value.median().unstack()
    medians = medians.reindex(columns=["guided", "scip", "highs", "cp-sat"])
    bounds = paper[paper.who == "guided"].groupby(["ratio", "time"]).bound.median()
    print_markdown(
        ["ratio", "limit", "guided", "its bound", "exact, SCIP", "exact, HiGHS", "exact, CP-SAT"],
        [
            [
                ratio,
                f"{time:g} s",
                *map(number, [values.iloc[0], bounds[ratio, time], *values.iloc[1:]]),
            ]
            for (ratio, time), values in medians.iterrows()
        ],
    )
    print_known(rows)
    for suite in ("generated", "fresh"):
        _print_pairs(rows[rows.suite == suite])
    late = rows[rows.seconds > 1.05 * rows.time + 0.1]
    print(
        f"{len(rows)} runs, {len(late)} past the deadline; checks: {rows.check.value_counts().to_dict()}"
    )


def print_known(rows: pd.DataFrame) -> None:
    known = rows[rows.known > 0].assign(short=lambda part: 1 - part.value / part.known)
    print_markdown(
        [
            "set",
            "method",
            "cases",
            "known value reached",
            "proved",
            "worst shortfall",
            "median seconds",
        ],
        [
            [
                suite,
                method,
                len(part),
                (part.short <= 0).sum(),
                (part.status == "optimal").sum(),
                percent(part.short.max()),
                f"{part.seconds.median():.2f}",
            ]
            for (suite, method), part in known.groupby(["suite", "method"])
        ],
    )


def _print_pairs(rows: pd.DataFrame) -> None:
    exact = {(row.instance, row.ratio): row for row in rows[rows.method == "exact"].itertuples()}
    lines = []
    for row in (
        rows[rows.method == "guided"].sort_values(["instance", "ratio"], key=_natural).itertuples()
    ):
        other = exact.get((row.instance, row.ratio))
        theirs = (
            ABSENT
            if other is None
            else number(other.value) + " (proved)" * (other.status == "optimal")
        )
        ours = [number(row.value), percent(row.gap), f"{row.seconds:.1f}", row.megabytes]
        lines.append([f"`{row.instance}`", row.ratio, f"{row.time:g} s", *ours, theirs])
    print_markdown(
        ["instance", "ratio", "limit", "guided", "gap", "seconds", "MiB", "exact, SCIP"], lines
    )


def _natural(column: pd.Series) -> pd.Series:
    return (
        column.map(lambda name: (name[0], len(name.partition("-")[0]), name))
        if column.name == "instance"
        else column
    )


if __name__ == "__main__":
    options = parse_options(__doc__)
    print_tables(run_cases(all_cases(options.data or Path()), "solvers", options))
