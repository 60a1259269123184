"""What a selector's labels stand for: our methods with their parameters, or someone else's."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from instances.files.errors import InputError
from tuner.nrp.paper import PAPER_METHODS
from tuner.nrp.selection.scenario import NRP_FEATURES, NrpScenario
from tuner.nrp.shapes import shape_distance
from tuner.nrp.solvers import is_countable
from tuner.selection.ranking import Ranking
from tuner.selection.scenario import Floats, Scenario
from tuner.space.values import Params


@dataclass(frozen=True)
class Setting:
    """What one of our labels stands for. Tuned parameters differ from case to case."""

    method: str
    variants: list[Params]
    by_case: list[int | None]  # the variant that ran each case, if any did


class Portfolio(Protocol):
    """The methods of a scenario. Each `query` below is one row of its features."""

    @property
    def scenario(self) -> Scenario: ...

    @property
    def settings(self) -> dict[str, Setting]:
        """Of each label that is one of our methods."""

    def subsets(self) -> list[list[str]]:
        """The labels that users are known to choose among, which training assesses too."""

    def method_for(self, label: str, query: Floats) -> tuple[str, Params]:
        """The method and the parameters that a label stands for."""

    def countable_part(self, ranking: Ranking, query: Floats) -> Ranking:
        """Those that can run under a limit in work. Raise an InputError if there are none."""


@dataclass(frozen=True)
class ForeignPortfolio:
    """From any table of scores. Of its methods we know only the names."""

    scenario: Scenario

    @property
    def settings(self) -> dict[str, Setting]:
        return {}

    def subsets(self) -> list[list[str]]:
        return []

    def method_for(self, label: str, query: Floats) -> tuple[str, Params]:
        return label, {}

    def countable_part(self, ranking: Ranking, query: Floats) -> Ranking:
        raise InputError(
            "a limit in work applies only to a selector that was trained on our own runs"
        )


@dataclass(frozen=True)
class NrpPortfolio:
    """From our own runs, so that `solve` can run each label."""

    scenario: NrpScenario
    settings: dict[str, Setting]

    def subsets(self) -> list[list[str]]:
        if set(PAPER_METHODS) < set(self.scenario.methods):
            return [list(PAPER_METHODS)]  # the paper's own question

        return []

    def method_for(self, label: str, query: Floats) -> tuple[str, Params]:
        setting = self.settings[label]
        variant = self._nearest_variant(setting, query)

        return setting.method, dict(setting.variants[variant])

    def countable_part(self, ranking: Ranking, query: Floats) -> Ranking:
        countable = []
        for entry in ranking:
            method, params = self.method_for(entry["method"], query)
            if is_countable(method, params):
                countable.append(entry)

        if not countable:
            labels = ", ".join(entry["method"] for entry in ranking)
            raise InputError(
                f"the work of none of the selector's methods ({labels}) can be counted; "
                "limit it by time"
            )

        return countable

    def _nearest_variant(self, setting: Setting, query: Floats) -> int:
        """The one that the label had on the most similar case. A missing feature is the median."""
        if len(setting.variants) <= 1:
            return 0

        medians = np.nanmedian(self.scenario.features, axis=0)
        wanted = _by_name(np.where(np.isnan(query), medians, query))

        candidates = [
            (shape_distance(wanted, _by_name(features)), variant)
            for features, variant in zip(self.scenario.features, setting.by_case, strict=True)
            if variant is not None
        ]
        _, nearest = min(candidates)
        return nearest


def _by_name(features: Floats) -> dict[str, float]:
    return dict(zip(NRP_FEATURES, features.tolist(), strict=True))
