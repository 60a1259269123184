"""A selector: its evidence, what cross-validation made of it, and its file."""

import hashlib
import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from cmsa.methods import resolve
from instances.files.errors import InputError, unknown
from instances.files.tables import read_versioned_json
from instances.files.text import write_text
from tuner.nrp.shapes import shape_distance
from tuner.nrp.shipped import SELECTOR_FILE
from tuner.nrp.solvers import is_countable
from tuner.selection.assessment import Assessment
from tuner.selection.evidence import NRP_FEATURES, Evidence, Floats
from tuner.space.values import Params

if TYPE_CHECKING:
    from tuner.selection.models import Models

FORMAT = 1
_FAMILIES = ("blend", "pairwise", "forest", "kernel", "logistic")


@dataclass(frozen=True)
class Setting:
    """What one of our labels stands for. Tuned parameters differ from case to case."""

    method: str
    variants: list[Params]
    by_case: list[int | None]


@dataclass(frozen=True)
class Choice:
    method: str
    params: Params
    label: str
    ranking: list[dict[str, Any]]  # each method's label and expected regret, the chosen one first
    is_fallback: bool  # the best single method, because no model beat it
    warnings: list[str] = field(default_factory=list)


class Selector:
    def __init__(
        self,
        evidence: Evidence,
        assessments: list[Assessment],
        settings: dict[str, Setting],
        seed: int,
    ) -> None:
        self._evidence, self.assessments, self._settings, self._seed = (
            evidence,
            assessments,
            settings,
            seed,
        )
        self._views: dict[frozenset[str], tuple[Evidence, Assessment, Models | None]] = {}
        self._measured = {
            name: (float(known.min()), float(known.max()))
            for name, column in self._with_shape(evidence.features).items()
            if len(known := column[~np.isnan(column)])
        }

    @property
    def assessment(self) -> Assessment:
        return self.assessments[0]

    @property
    def feature_names(self) -> list[str]:
        return list(self._evidence.feature_names)

    @property
    def is_nrp(self) -> bool:
        """Whether it was trained on our own runs, so that `solve` can run its choice."""
        return self._evidence.is_nrp

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(json.dumps(self._evidence.to_dict()).encode()).hexdigest()

    def choose(
        self,
        features: Mapping[str, float | None],
        among: Sequence[str] | None = None,
        *,
        countable: bool = False,
    ) -> Choice:
        """Choose a method.

        Args:
            features: By name. One that is absent or None counts as missing.
            among: The labels to judge on; all by default.
            countable: Whether to leave out the methods that cannot run under a limit in work.

        Returns:
            The method with the least expected regret, and the ranking that it leads.

        Raises:
            InputError: If a feature or label is unknown, or `countable` leaves no method.
        """
        evidence, assessment, models = self._view(among or self._evidence.methods)
        for name in features.keys() - set(evidence.feature_names):
            raise InputError(unknown("feature", name, evidence.feature_names))
        point = np.array([[features.get(name) for name in evidence.feature_names]], dtype=float)
        if models is None:
            order = np.argsort(np.nanmean(evidence.losses, axis=0), kind="stable")
            regrets = np.nanmean(evidence.regrets, axis=0)[order]
        else:
            order, regrets = models.ranking(assessment.family, point)

        ranking: list[dict[str, Any]] = [
            {"method": evidence.methods[at], "regret": float(regret)}
            for at, regret in zip(order, regrets, strict=True)
        ]
        if countable:
            ranking = self._countable_part(ranking, point[0])

        label = ranking[0]["method"]
        method, params = self._setting(label, point[0]) if self.is_nrp else (label, {})
        return Choice(method, params, label, ranking, models is None, self._outside(point))

    def save(self, path: str | Path) -> None:
        document = {
            "format": FORMAT,
            "seed": self._seed,
            "assessments": [asdict(assessment) for assessment in self.assessments],
            "settings": {label: asdict(setting) for label, setting in self._settings.items()},
            "evidence": self._evidence.to_dict(),
        }
        write_text(path, json.dumps(document, allow_nan=False) + "\n")

    @classmethod
    def load(cls, path: str | Path | None = None) -> "Selector":
        """A saved selector, or the shipped one. It is data alone, and its model is fitted again on first use."""
        table = read_versioned_json(path or SELECTOR_FILE, FORMAT)
        if "evidence" not in table.content:
            raise table.error(
                "is not a selector from `cmsa-tuner train`, or is damaged: it has no 'evidence'"
            )
        try:
            evidence = Evidence.from_dict(table.content["evidence"])
            assessments = [Assessment(**stored) for stored in table.content["assessments"]]
            settings = {
                label: Setting(**stored) for label, stored in table.content["settings"].items()
            }
            _check_parts(evidence, assessments, settings)
            return cls(evidence, assessments, settings, table.get("seed", int, least=0))
        except (ValueError, TypeError, LookupError, AttributeError) as error:
            raise table.error(f"is damaged: {type(error).__name__}: {error}") from None

    def _view(self, methods: Sequence[str]) -> tuple[Evidence, Assessment, "Models | None"]:
        """scikit-learn is imported only where a model is needed: it takes longer than all the rest."""
        if (key := frozenset(methods)) not in self._views:
            evidence = self._evidence.among(methods)
            assessment = next((each for each in self.assessments if set(each.methods) == key), None)
            if assessment is None:
                from tuner.selection.validation import assess_quickly

                assessment = assess_quickly(evidence, self._seed)
            models = None
            if assessment.beats_best_single:
                from tuner.selection.models import Models

                models = Models(evidence, self._seed)
            self._views[key] = (evidence, assessment, models)
        return self._views[key]

    def _countable_part(self, ranking: list[dict[str, Any]], point: Floats) -> list[dict[str, Any]]:
        if not self.is_nrp:
            raise InputError(
                "a limit in work applies only to a selector that was trained on our own runs"
            )

        kept = [entry for entry in ranking if is_countable(*self._setting(entry["method"], point))]
        if not kept:
            labels = ", ".join(entry["method"] for entry in ranking)
            raise InputError(
                f"the work of none of the selector's methods ({labels}) can be counted; limit it by time"
            )

        return kept

    def _setting(self, label: str, point: Floats) -> tuple[str, Params]:
        """The parameters that the label had on the most similar case."""
        setting, names = self._settings[label], self._evidence.feature_names
        variant = 0
        if len(setting.variants) > 1:
            known = np.where(np.isnan(point), np.nanmedian(self._evidence.features, axis=0), point)
            here, *others = (
                dict(zip(names, row, strict=True))
                for row in [known.tolist(), *self._evidence.features.tolist()]
            )
            _, variant = min(
                (shape_distance(here, other), at)
                for other, at in zip(others, setting.by_case, strict=True)
                if at is not None
            )
        return setting.method, dict(setting.variants[variant])

    def _with_shape(self, features: Floats) -> dict[str, Floats]:
        columns = dict(zip(self._evidence.feature_names, features.T, strict=True))
        return columns | (
            {f"{name}/n": columns[name] / columns["n"].clip(1) for name in "mk"}
            if self.is_nrp
            else {}
        )

    def _outside(self, point: Floats) -> list[str]:
        return [
            f"{name} = {value:,.6g} lies outside what was measured ({low:,.6g} to {high:,.6g})"
            for name, (value,) in self._with_shape(point).items()
            for low, high in [self._measured.get(name, (-math.inf, math.inf))]
            if value < low or value > high
        ]


def _check_parts(
    evidence: Evidence, assessments: list[Assessment], settings: dict[str, Setting]
) -> None:
    if assessments[0].methods != evidence.methods or any(
        each.family not in _FAMILIES for each in assessments
    ):
        raise ValueError("its assessments do not fit its evidence")
    if np.isnan(evidence.scores).all(axis=1).any() or (
        evidence.is_nrp and evidence.feature_names != list(NRP_FEATURES)
    ):
        raise ValueError("its evidence is incomplete")
    for label in evidence.methods if evidence.is_nrp else ():
        setting = settings[label]
        for _, variant in zip(evidence.instances, setting.by_case, strict=True):
            if variant is not None:
                resolve(setting.method, setting.variants[variant])
