"""`auto` at 10 s on the public instances, against their optima and best known values."""

from dataclasses import replace
from pathlib import Path

from benchmarks.harness import parse_options, run_cases
from benchmarks.solvers import guided_cases, print_known

if __name__ == "__main__":
    options = parse_options(__doc__)
    cases = [
        replace(case, method="auto", time=10.0)
        for case in guided_cases(options.data or Path())
        if case.known
    ]
    if not cases:
        raise SystemExit("--data must name the folder of public instances")
    print_known(run_cases(cases, "auto", options))
