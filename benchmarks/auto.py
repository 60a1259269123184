"""`auto` at 10 s on the public instances, against their optima and best known values."""

from dataclasses import replace
from pathlib import Path

from benchmarks.harness import parse_options
from benchmarks.solver_runs import run_cases
from benchmarks.suites import print_known, sukp_cases, xuan_cases

_SECONDS = 10.0


def main() -> None:
    options = parse_options(__doc__)
    data = options.data or Path()

    public = xuan_cases(data, _SECONDS) + sukp_cases(data, _SECONDS)
    if not public:
        raise SystemExit("--data must name the folder of public instances")

    cases = [replace(case, method="auto") for case in public]
    print_known(run_cases(cases, "auto", options))


if __name__ == "__main__":
    main()
