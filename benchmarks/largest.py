"""Reading, constructing, and every method's deadline and memory, on the paper's largest size."""

import statistics
import tempfile
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import parse_options, print_markdown
from benchmarks.solver_runs import Case, run_cases
from cmsa.constructions.packing import construct_randomly
from cmsa.model.problem import problem_from
from instances import generate, load, write_xuan
from tuner.nrp.paper import PAPER_METHODS, RATIOS
from tuner.wording import number

_INSTANCE = "f120000-108000-108000"
_METHODS = (*PAPER_METHODS, "guided")
_RATIO = 0.3
_SECONDS = 60.0
_TIMINGS = 11


def main() -> None:
    options = parse_options(__doc__)
    _print_step_times()

    cases = [Case("largest", _INSTANCE, _RATIO, _SECONDS, method) for method in _METHODS]
    _print_runs(run_cases(cases, "largest", options))


def _print_step_times() -> None:
    instance = generate(_INSTANCE)

    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "instance.txt"
        write_xuan(instance, file)
        lines = [["read the file", _median_time(partial(load, file))]]

    rng = np.random.default_rng(1)
    for ratio in RATIOS:
        problem = problem_from(instance, instance.budget_for(ratio))

        for method, top_up in (("cmsa_s", False), ("cmsa_r", True)):
            construct = partial(construct_randomly, problem, rng, top_up=top_up)
            lines.append([f"construct, {method}, ratio {ratio}", _median_time(construct)])

    print_markdown(["step", f"median of {_TIMINGS}"], lines)


def _median_time(step: Callable[[], object]) -> str:
    seconds = statistics.median(timeit.repeat(step, number=1, repeat=_TIMINGS))
    return f"{1000 * seconds:.0f} ms"


def _print_runs(rows: pd.DataFrame) -> None:
    lines = []
    for run in rows.itertuples():
        seconds = f"{run.seconds:.1f}"
        lines.append([run.method, number(run.value), seconds, run.stop, run.megabytes, run.check])

    print_markdown(["method", "value", "seconds", "stop", "MiB", "check"], lines)


if __name__ == "__main__":
    main()
