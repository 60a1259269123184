"""The figures published by Domínguez-Ríos, Chicano and Alba, in *Uso de CMSA para resolver el problema de
selección de requisitos*: mean values after 60 s, where a blank is no solution."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

PAPER_METHODS = ("exact", "cmsa_r", "cmsa_s")
LABELS = (*PAPER_METHODS, "tuned", "auto")  # the paper's, and the two that we set beside them
RATIOS = (0.3, 0.7)
INSTANCE_SEED = 77_001  # of the replication alone: no shipped study or benchmark uses it
_MEANS = Path(__file__).parents[1] / "data" / "paper_means.csv"


@dataclass(frozen=True)
class Published:
    means: dict[str, float | None]
    is_optimal: bool


@cache
def published() -> dict[tuple[str, float], Published]:
    return {
        (row["instance"], float(row["ratio"])): Published(
            {method: float(row[method]) if row[method] else None for method in PAPER_METHODS}, row["optimal"] == "1"
        )
        for row in csv.DictReader(_MEANS.read_text(encoding="utf-8").splitlines())
    }


def paper_instances() -> list[str]:
    return list(dict.fromkeys(name for name, _ in published()))


def is_suspect(name: str, ratio: float) -> bool:
    """Whether `exact` gains under 1 % from a budget more than twice as large, which no instance would allow."""
    if ratio != 0.7:
        return False
    tight, loose = (published()[name, each].means["exact"] for each in RATIOS)
    return tight is not None and loose is not None and loose < 1.01 * tight
