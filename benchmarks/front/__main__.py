"""`front` beside the cuts' breakpoints alone and pymoo's NSGA-II; and backlogs of 500 items."""

import pandas as pd

from benchmarks.front.backlogs import plan_backlogs, print_backlogs
from benchmarks.front.fronts import measure_fronts, print_fronts
from benchmarks.harness import parse_options


def main() -> None:
    options = parse_options(__doc__)
    fronts_file = options.out / "front.csv"
    backlogs_file = options.out / "backlogs.csv"

    if options.jobs and options.data:
        measure_fronts(options.data, fronts_file)
    if options.jobs:
        plan_backlogs(backlogs_file)

    print_fronts(pd.read_csv(fronts_file))
    print_backlogs(pd.read_csv(backlogs_file))


if __name__ == "__main__":
    main()
