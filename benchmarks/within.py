"""Whether runs at the limits that `select --within` gives come that near, on the fresh cases."""

import pandas as pd
from joblib import Parallel, delayed

from benchmarks.harness import print_markdown
from benchmarks.shipping import STUDIES
from tuner import select, solve
from tuner.wording import percent

_GAPS = (0.01, 0.001)


def main() -> None:
    runs = pd.read_csv(STUDIES / "selector-fresh/runs.csv")
    cases = runs.groupby(["instance", "ratio"], as_index=False).agg({"work": "max", "score": "max"})

    rows = []
    for gap in _GAPS:
        tries = [delayed(_try)(*case, gap) for case in cases.itertuples(index=False)]
        outcomes = pd.DataFrame(Parallel(n_jobs=2, prefer="threads")(tries))

        shortfalls = outcomes.shortfall
        shares = [(shortfalls <= gap).mean(), shortfalls.mean(), outcomes.limit_share.median()]
        rows.append([f"{gap:g}", len(outcomes), *map(percent, shares)])

    header = [
        "`--within`",
        "cases",
        "came that near",
        "mean shortfall",
        "median share of the limit",
    ]
    print_markdown(header, rows)


def _try(instance: str, ratio: float, work: float, best: float, gap: float) -> dict[str, float]:
    """The runs are counted, so they repeat and need not be stored."""
    choice = select(instance, ratio=ratio, work=work, within=gap)
    assert choice.time is not None

    result = solve(
        instance, ratio=ratio, method=choice.method, params=choice.params, work=choice.time
    )
    shortfall = max(best - result.value, 0) / max(best, 1)
    return {"shortfall": shortfall, "limit_share": choice.time / work}


if __name__ == "__main__":
    main()
