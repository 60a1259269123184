"""A selector's file. It is data alone, since a pickled model would break between versions."""

import hashlib
import json
from dataclasses import asdict, dataclass, fields
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from cmsa.methods import resolve
from instances.files.errors import InputError
from instances.files.tables import Table, read_versioned_json
from instances.files.text import write_text
from tuner.nrp.selection.early_scores import EARLY_SHARES
from tuner.nrp.selection.portfolios import ForeignPortfolio, NrpPortfolio, Portfolio, Setting
from tuner.nrp.selection.scenario import NRP_FEATURES, NrpScenario
from tuner.selection.assessment import Assessment
from tuner.selection.models.families import family_names
from tuner.selection.neighbours.forest import Forest
from tuner.selection.scenario import Floats, Scenario

FORMAT = 2
_SCENARIO_KEY = "evidence"
_FORESTS_KEY = "forests"
_ADDED_IN_2 = ("regret_error", "overall_means_error", "interval_tail", "interval_coverage")


@dataclass(frozen=True)
class StoredSelector:
    portfolio: Portfolio
    assessments: list[Assessment]
    seed: int
    forests: list[Forest | None]  # for each assessment, where its neighbours are asked
    format: int = FORMAT  # a file is saved in the one that it was read in


def write_selector(path: str | Path, stored: StoredSelector) -> None:
    settings = stored.portfolio.settings
    document: dict[str, Any] = {
        "format": stored.format,
        "seed": stored.seed,
        "assessments": [asdict(assessment) for assessment in stored.assessments],
        "settings": {label: asdict(setting) for label, setting in settings.items()},
        _SCENARIO_KEY: _scenario_as_json(stored.portfolio.scenario),
    }

    if stored.format == 1:
        for assessment, name in product(document["assessments"], _ADDED_IN_2):
            del assessment[name]
    else:
        document[_FORESTS_KEY] = [forest and forest.as_json() for forest in stored.forests]

    write_text(path, json.dumps(document, allow_nan=False) + "\n")


def read_selector(path: str | Path) -> StoredSelector:
    table = read_versioned_json(path, FORMAT)
    if _SCENARIO_KEY not in table:
        raise table.error(
            f"is not a selector from `cmsa-tuner train`, or is damaged: it has no {_SCENARIO_KEY!r}"
        )

    try:
        return _checked_selector(table)
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError) as error:
        cause = error.parts if isinstance(error, InputError) else [str(error)]
        raise InputError(f"{table.place}: is damaged: {type(error).__name__}: ", *cause) from None


def fingerprint_of(scenario: Scenario) -> str:
    """Stored replications hold it, so the text that it digests must never change."""
    text = json.dumps(_scenario_as_json(scenario))
    return hashlib.sha256(text.encode()).hexdigest()


def _scenario_as_json(scenario: Scenario) -> dict[str, Any]:
    stored = {}
    for field in fields(scenario):
        value = getattr(scenario, field.name)
        stored[field.name] = _with_nulls(value) if isinstance(value, np.ndarray) else value

    if stored.get("early_scores") is None:
        stored.pop("early_scores", None)

    stored.setdefault("seconds", None)  # which marks a scenario that is not ours
    return stored


def _with_nulls(array: Floats) -> list[Any]:
    """JSON has no NaN."""
    return np.where(np.isnan(array), np.array(None), array).tolist()


def _checked_selector(table: Table) -> StoredSelector:
    """Damage shows as any of the errors that `read_selector` catches."""
    content = table.content
    scenario = _scenario_from_json(content[_SCENARIO_KEY])
    assessments = [Assessment(**stored) for stored in content["assessments"]]
    settings = {label: Setting(**stored) for label, stored in content["settings"].items()}

    _check_assessments(assessments, scenario)
    if not scenario.run_counts.all():
        raise ValueError("its evidence is incomplete")

    portfolio: Portfolio
    if isinstance(scenario, NrpScenario):
        portfolio = _checked_nrp_portfolio(scenario, settings)
    else:
        portfolio = ForeignPortfolio(scenario)

    seed = table.get("seed", int, least=0)
    forests = _checked_forests(content, scenario, len(assessments))
    return StoredSelector(portfolio, assessments, seed, forests, content["format"])


def _checked_forests(
    content: dict[str, Any], scenario: Scenario, count: int
) -> list[Forest | None]:
    stored = content.get(_FORESTS_KEY, [None] * count)
    if len(stored) != count:
        raise ValueError("its trees do not fit its assessments")

    input_count = scenario.inputs(scenario.features).shape[1]
    return [None if each is None else Forest.from_json(each, input_count) for each in stored]


def _scenario_from_json(stored: dict[str, Any]) -> Scenario:
    case_count = len(stored["instances"])
    method_count = len(stored["methods"])
    feature_count = len(stored["feature_names"])

    parts = dict(stored)
    parts["features"] = _checked_array(stored, "features", (case_count, feature_count))
    parts["scores"] = _checked_array(stored, "scores", (case_count, method_count))

    if parts.pop("seconds") is None:
        return Scenario(**parts)

    seconds = _checked_array(stored, "seconds", (case_count, method_count))
    if "early_scores" in stored:
        shape = (case_count, method_count, len(EARLY_SHARES))
        parts["early_scores"] = _checked_array(stored, "early_scores", shape)

    return NrpScenario(**parts, seconds=seconds)


def _checked_array(stored: dict[str, Any], name: str, shape: tuple[int, ...]) -> Floats:
    array = np.array(stored[name], dtype=float)
    if array.shape != shape or not array.size or np.isinf(array).any():
        raise ValueError(f"the table of {name} has the wrong shape or values")

    return array


def _check_assessments(assessments: list[Assessment], scenario: Scenario) -> None:
    are_families_known = all(each.family in family_names() for each in assessments)

    if assessments[0].methods != scenario.methods or not are_families_known:
        raise ValueError("its assessments do not fit its evidence")

    for assessment, name in product(assessments, _ADDED_IN_2):
        figure = getattr(assessment, name)
        if figure is not None and not figure >= 0:
            raise ValueError(f"its {name} is {figure}")


def _checked_nrp_portfolio(scenario: NrpScenario, settings: dict[str, Setting]) -> NrpPortfolio:
    """Each label needs, for each case that it ran, parameters that its method takes."""
    if scenario.feature_names != list(NRP_FEATURES):
        raise ValueError("its evidence is incomplete")

    for label in scenario.methods:
        setting = settings[label]
        for _, variant in zip(scenario.instances, setting.by_case, strict=True):
            if variant is not None:
                resolve(setting.method, setting.variants[variant])

    return NrpPortfolio(scenario, settings)
