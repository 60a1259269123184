"""The figures published by Domínguez-Ríos, Chicano and Alba.

They are from *Uso de CMSA para resolver el problema de selección de requisitos*: mean values after
60 s, where a blank is no solution.
"""

import csv
from dataclasses import dataclass
from functools import cache

from tuner.nrp.shipped import PAPER_MEANS_FILE

PAPER_METHODS = ("exact", "cmsa_r", "cmsa_s")
OUR_LABELS = ("flow", "tuned", "auto")  # each adds a step to the one before, from cmsa_s
LABELS = (*PAPER_METHODS, *OUR_LABELS)
RATIOS = (0.3, 0.7)
INSTANCE_SEED = 77_001  # of the replication alone: no shipped study or benchmark uses it


@dataclass(frozen=True)
class Published:
    means: dict[str, float | None]
    is_optimal: bool


@cache
def published() -> dict[tuple[str, float], Published]:
    """By instance and ratio."""
    lines = PAPER_MEANS_FILE.read_text(encoding="utf-8").splitlines()

    cells = {}
    for row in csv.DictReader(lines):
        means = {method: float(row[method]) if row[method] else None for method in PAPER_METHODS}
        cells[row["instance"], float(row["ratio"])] = Published(means, row["optimal"] == "1")

    return cells


def paper_instances() -> list[str]:
    return list(dict.fromkeys(name for name, _ in published()))


def is_suspect(name: str, ratio: float) -> bool:
    """Whether `exact` gains under 1 % from more than twice the budget, which no instance allows."""
    if ratio != 0.7:
        return False

    tight = published()[name, 0.3].means["exact"]
    loose = published()[name, 0.7].means["exact"]
    return tight is not None and loose is not None and loose < 1.01 * tight
