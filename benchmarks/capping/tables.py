"""The manual's tables of the comparison."""

import numpy as np
import pandas as pd
from scipy import stats

from benchmarks.harness import print_markdown
from tuner.wording import ABSENT

UNCAPPED = "tune, no capping"
CAPPED = "tune"
IRACE = "irace"

_HEADER = [
    *("space", "search", "repeats", "runs", "solver seconds", "share of uncapped"),
    *("speed-up", "over uncapped's winner"),
]


def print_table(rows: pd.DataFrame) -> None:
    """Geometric means over the repeats, with 95 % intervals; ratios are paired by repeat."""
    lines = []
    for space, of_space in rows.groupby("space", sort=False):
        uncapped = of_space[of_space.search == UNCAPPED].set_index("repeat")

        for search, of_search in of_space.groupby("search", sort=False):
            own = of_search.set_index("repeat")
            is_baseline = search == UNCAPPED

            line = [space, search, len(own), f"{own.runs.mean():.0f}"]
            line.append(f"{stats.gmean(own.solver_seconds):.1f}")
            line.append(
                ABSENT if is_baseline else _ratio(own.solver_seconds / uncapped.solver_seconds)
            )
            line.append(_ratio(own.speedup))
            line.append(ABSENT if is_baseline else _ratio(own.speedup / uncapped.speedup))
            lines.append(line)

    print_markdown(_HEADER, lines)


def _ratio(ratios: pd.Series) -> str:
    logarithms = np.log(ratios.dropna())
    mean = logarithms.mean()
    if len(logarithms) < 2:
        return f"{np.exp(mean):.2f}"

    half_width = stats.t.ppf(0.975, len(logarithms) - 1) * logarithms.sem()
    return (
        f"{np.exp(mean):.2f} ({np.exp(mean - half_width):.2f} to {np.exp(mean + half_width):.2f})"
    )
