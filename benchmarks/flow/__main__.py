"""`solver=flow` and the work clock, beside `guided` and SCIP on one thread."""

from pathlib import Path

from benchmarks.flow.cases import all_cases
from benchmarks.flow.tables import print_tables
from benchmarks.harness import parse_options
from benchmarks.solver_runs import run_cases


def main() -> None:
    options = parse_options(__doc__)
    cases = all_cases(options.data or Path())
    print_tables(run_cases(cases, "flow", options))


if __name__ == "__main__":
    main()
