"""`auto` at 60 s on the public instances, against their optima and best known values."""

from dataclasses import asdict, dataclass, replace
from pathlib import Path

from benchmarks.harness import parse_options
from benchmarks.solver_runs import Case, run_cases
from benchmarks.suites import print_known, sukp_cases, xuan_cases

_SECONDS = 60.0


@dataclass(frozen=True)
class AutoCase(Case):
    """Names no solver, since that would narrow the selector's choice."""

    @property
    def flags(self) -> list[str]:
        return [f"--seed={self.seed}", *self.limit_flags]


def main() -> None:
    options = parse_options(__doc__)
    data = options.data or Path()

    public = [
        *xuan_cases(data, _SECONDS),
        *sukp_cases(data, _SECONDS),
        *sukp_cases(data, _SECONDS, "sukp-large"),
    ]
    if not public:
        raise SystemExit("--data must name the folder of public instances")

    cases = [_with_auto(case) for case in public]
    print_known(run_cases(cases, "auto", options))


def _with_auto(case: Case) -> AutoCase:
    renamed = replace(case, method="auto", solver="auto")
    return AutoCase(**asdict(renamed))


if __name__ == "__main__":
    main()
