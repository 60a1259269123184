"""Reading, constructing, and every method's deadline and memory, on the paper's largest instance."""

import statistics
import tempfile
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.harness import Case, parse_options, print_markdown, run_cases
from cmsa.constructions.packing import construct_randomly
from cmsa.model.problem import problem_from
from instances import generate, load, write_xuan
from tuner.wording import number

NAME = "f120000-108000-108000"


def print_step_times() -> None:
    instance, rng = generate(NAME), np.random.default_rng(1)
    with tempfile.TemporaryDirectory() as scratch:
        write_xuan(instance, file := Path(scratch) / "instance.txt")
        steps: dict[str, Callable[[], object]] = {"read the file": partial(load, file)}
        for ratio in (0.3, 0.7):
            problem = problem_from(instance, instance.budget_for(ratio))
            for method, top_up in (("cmsa_s", False), ("cmsa_r", True)):
                steps[f"construct, {method}, ratio {ratio}"] = partial(
                    construct_randomly, problem, rng, top_up=top_up
                )
        times = {
            name: statistics.median(timeit.repeat(step, number=1, repeat=11))
            for name, step in steps.items()
        }
    print_markdown(
        ["step", "median of 11"],
        [[name, f"{1000 * seconds:.0f} ms"] for name, seconds in times.items()],
    )


if __name__ == "__main__":
    options = parse_options(__doc__)
    print_step_times()
    cases = [
        Case("largest", NAME, 0.3, 60.0, method)
        for method in ("exact", "cmsa_r", "cmsa_s", "guided")
    ]
    rows = run_cases(cases, "largest", options)
    print_markdown(
        ["method", "value", "seconds", "stop", "MiB", "check"],
        [
            [
                row.method,
                number(row.value),
                f"{row.seconds:.1f}",
                row.stop,
                row.megabytes,
                row.check,
            ]
            for row in rows.itertuples()
        ],
    )
