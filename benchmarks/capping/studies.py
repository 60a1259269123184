"""The MiniSat example as a study, in two widths, on formulas of each repeat's own."""

import runpy
import tomllib
from pathlib import Path
from typing import Any

from instances.files.tables import Table
from tuner.api.targets import TARGET_KINDS
from tuner.study.tuning import TuningStudy, study_from

RUNS = 300

_EXAMPLE = Path(__file__).parents[2] / "examples/minisat"
_TRAINING_FORMULAS = 20
_HELD_OUT_FORMULAS = 40
_SEEDS_PER_REPEAT = 1000  # the example's own seeds are below the first repeat's

# Changes to the example's ranges. The wide ones are nearly all that MiniSat accepts.
SPACES: dict[str, dict[str, dict[str, float]]] = {
    "wide": {
        "rinc": {"low": 1.01},
        "var-decay": {"low": 0.01},
        "cla-decay": {"low": 0.01},
        "rnd-freq": {"high": 1.0},
    },
    "narrow": {},
}


def write_formulas(folder: Path, repeat: int) -> None:
    write = runpy.run_path(str(_EXAMPLE / "formulas.py"))["write_formulas"]
    first = _SEEDS_PER_REPEAT * (repeat + 1)
    first_held_out = first + _TRAINING_FORMULAS

    write(folder / "formulas", "train", range(first, first_held_out))
    write(folder / "formulas", "test", range(first_held_out, first_held_out + _HELD_OUT_FORMULAS))


def study_in(folder: Path, space: str, repeat: int, *, capping: bool) -> TuningStudy:
    """On the formulas in this folder."""
    content: dict[str, Any] = tomllib.loads((_EXAMPLE / "study.toml").read_text())
    content |= {"runs": RUNS, "seed": repeat}
    content["target"]["capping"] = capping

    for name, ends in SPACES[space].items():
        content["space"][name] |= ends

    return study_from(Table(content, "benchmark"), folder / "study.toml", TARGET_KINDS)
