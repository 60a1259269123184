"""An ASlib scenario's description.txt, which is YAML."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from instances.files.errors import InputError
from instances.files.text import read_text


@dataclass(frozen=True)
class Description:
    measure: str  # the first of its performance measures
    minimize: bool
    cutoff: float | None  # in seconds; None unless the measure is a runtime
    steps: list[str]  # the default ones, which compute the features
    features: list[str]


def read_description(path: Path) -> Description:
    content = _parsed(path)

    def listed(key: str, table: Any = content) -> list[str]:
        value = table.get(key) if isinstance(table, dict) else None
        if not value:
            raise InputError(f"{path}: the key {key!r} is missing or empty")

        return [str(item) for item in value] if isinstance(value, list) else [str(value)]

    steps = listed("default_steps")
    features = []
    for step in steps:
        features += listed("provides", _step(path, content, step))

    kind = listed("performance_type")[0].lower()
    if kind not in ("runtime", "solution_quality"):
        raise InputError(f"{path}: performance_type must be runtime or solution_quality")

    maximize = listed("maximize")[0].lower()
    if maximize not in ("true", "false") or (kind, maximize) == ("runtime", "true"):
        raise InputError(f"{path}: maximize must be false, or for solution_quality true")

    cutoff = _cutoff(path, listed("algorithm_cutoff_time")[0]) if kind == "runtime" else None
    return Description(
        measure=listed("performance_measures")[0],
        minimize=maximize == "false",
        cutoff=cutoff,
        steps=steps,
        features=list(dict.fromkeys(features)),
    )


def _parsed(path: Path) -> Any:
    try:
        # Every value stays text, so that a feature named `no` or `1.10` keeps its name.
        return yaml.load(read_text(path), yaml.BaseLoader)
    except yaml.YAMLError as error:
        raise InputError(f"{path}: is not YAML: {' '.join(str(error).split())}") from None


def _step(path: Path, content: dict[str, Any], name: str) -> Any:
    steps = content.get("feature_steps")
    if not isinstance(steps, dict) or name not in steps:
        raise InputError(f"{path}: the default step {name!r} is not among the feature_steps")

    return steps[name]


def _cutoff(path: Path, text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan

    if not 0 < seconds < math.inf:
        raise InputError(f"{path}: algorithm_cutoff_time must be a number of seconds, not {text!r}")

    return seconds
