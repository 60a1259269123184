"""`solver=flow` and the work clock, beside `guided` and SCIP on one thread."""

from pathlib import Path

from benchmarks.flow.cases import all_cases
from benchmarks.flow.tables import print_tables
from benchmarks.harness import parse_options, run_cases

if __name__ == "__main__":
    options = parse_options(__doc__)
    print_tables(run_cases(all_cases(options.data or Path()), "flow", options))
