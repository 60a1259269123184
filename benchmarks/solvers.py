"""`guided` with default parameters on one thread, beside `exact` at the same limits."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from benchmarks.harness import parse_options, print_markdown
from benchmarks.solver_runs import Case, late_runs, run_cases
from benchmarks.suites import (
    FRESH_INSTANCES,
    FRESH_RATIO,
    PAPER_FILE,
    group_of,
    print_known,
    size_of,
    sukp_cases,
    xuan_cases,
)
from tuner.nrp.paper import RATIOS, paper_instances
from tuner.wording import ABSENT, number, percent

_GLANCE_SECONDS = 1.0
_SHORT_SECONDS = 10.0
_LONG_SECONDS = 60.0

_PAPER_SEEDS = (1, 2, 3)
_BACKENDS = ("scip", "highs", "cp-sat")
_HUGE_INSTANCE = "a1200000-900000-240000"  # ten times the paper's largest


def main() -> None:
    options = parse_options(__doc__)
    cases = all_cases(options.data or Path())
    print_tables(run_cases(cases, "solvers", options))


def all_cases(data: Path) -> list[Case]:
    guided = [
        *_paper_cases(),
        *xuan_cases(data, _LONG_SECONDS),
        *_generated_cases(),
        *sukp_cases(data, _LONG_SECONDS),
        *(Case("fresh", name, FRESH_RATIO, _SHORT_SECONDS) for name in FRESH_INSTANCES),
    ]
    on_scip = [replace(case, method="exact") for case in guided if case.seed == 1]

    on_other_backends = []
    for case in on_scip:
        if case.suite == "paper":
            on_other_backends += [replace(case, solver=solver) for solver in _BACKENDS[1:]]

    return guided + on_other_backends + on_scip


def print_tables(rows: pd.DataFrame) -> None:
    _print_paper(rows[rows.suite == "paper"])
    print_known(rows)
    _print_beside_exact(rows[rows.suite == "generated"])
    _print_beside_exact(rows[rows.suite == "fresh"])

    checks = rows.check.value_counts().to_dict()
    print(f"{len(rows)} runs, {len(late_runs(rows))} past the deadline; checks: {checks}")


def _paper_cases() -> list[Case]:
    cases = [Case("paper", PAPER_FILE, ratio, _GLANCE_SECONDS) for ratio in RATIOS]
    for seed in _PAPER_SEEDS:
        cases += [Case("paper", PAPER_FILE, ratio, _LONG_SECONDS, seed=seed) for ratio in RATIOS]

    return cases


def _generated_cases() -> list[Case]:
    """Groups c and d briefly; at length, the others' largest, and the smallest of a and e."""
    seconds_by_name = {}
    for name in paper_instances():
        group = group_of(name)
        size = size_of(name)

        if group in "cd":
            seconds_by_name[name] = _SHORT_SECONDS
        elif size == 120_000 or (size == 20_000 and group in "ae"):
            seconds_by_name[name] = _LONG_SECONDS

    seconds_by_name[_HUGE_INSTANCE] = _LONG_SECONDS

    cases = []
    for name, seconds in seconds_by_name.items():
        cases += [Case("generated", name, ratio, seconds) for ratio in RATIOS]

    return cases


def _print_paper(rows: pd.DataFrame) -> None:
    """Medians over the seeds."""
    lines = []
    for (ratio, seconds), runs in rows.groupby(["ratio", "time"]):
        guided = runs[runs.method == "guided"]
        exact = runs[runs.method == "exact"]

        medians = [guided.value.median(), guided.bound.median()]
        medians += [exact[exact.solver == solver].value.median() for solver in _BACKENDS]
        lines.append([ratio, f"{seconds:g} s", *map(number, medians)])

    header = ["ratio", "limit", "guided", "its bound"]
    header += ["exact, SCIP", "exact, HiGHS", "exact, CP-SAT"]
    print_markdown(header, lines)


def _print_beside_exact(rows: pd.DataFrame) -> None:
    exact_texts = {}
    for run in rows[rows.method == "exact"].itertuples():
        proof = " (proved)" if run.status == "optimal" else ""
        exact_texts[run.instance, run.ratio] = number(run.value) + proof

    guided_runs = rows[rows.method == "guided"].itertuples()

    lines = []
    for run in sorted(guided_runs, key=_by_group_and_size):
        line = [
            f"`{run.instance}`",
            run.ratio,
            f"{run.time:g} s",
            number(run.value),
            percent(run.gap),
            f"{run.seconds:.1f}",
            run.megabytes,
            exact_texts.get((run.instance, run.ratio), ABSENT),
        ]
        lines.append(line)

    header = ["instance", "ratio", "limit", "guided", "gap", "seconds", "MiB", "exact, SCIP"]
    print_markdown(header, lines)


def _by_group_and_size(run: Any) -> tuple[str, int, str, float]:
    return group_of(run.instance), size_of(run.instance), run.instance, run.ratio


if __name__ == "__main__":
    main()
