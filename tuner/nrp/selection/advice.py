"""Answering queries from a stored selector."""

import decimal
import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from instances.files.errors import Argument, InputError, unknown
from tuner.nrp.paper import PAPER_METHODS
from tuner.nrp.selection.choice import Choice
from tuner.nrp.selection.early_scores import EARLY_SHARES
from tuner.nrp.selection.files import StoredSelector
from tuner.nrp.selection.scenario import NRP_FEATURES, NrpScenario
from tuner.selection.ranges import MeasuredRanges
from tuner.selection.ranking import NeighboursRanker, Ranker, Ranking, ranker_for
from tuner.selection.scenario import Floats
from tuner.selection.validation import assess_quickly
from tuner.wording import number, percent

Features = Mapping[str, float | None]
Labels = Sequence[str] | None  # None for all

_LEAST_LIMIT = 0.001

_logger = logging.getLogger(__name__)


class Adviser:
    """`countable` leaves out the methods that cannot run under a limit in work."""

    def __init__(self, stored: StoredSelector) -> None:
        self.stored = stored

        self._portfolio = stored.portfolio
        self._scenario = stored.portfolio.scenario
        self._ranges = MeasuredRanges(self._scenario)
        self._rankers: dict[frozenset[str], Ranker] = {}

    def choose(
        self, features: Sequence[Features], among: Labels = None, *, countable: bool = False
    ) -> list[Choice]:
        """A choice for each query, far quicker than one by one."""
        ranker = self._ranker(among)
        queries = np.array([self._query(each) for each in features])

        _logger.debug("the selector %s", ranker.reason)
        rankings = ranker.rank(queries)

        return [
            self._choice(query, ranking, ranker.is_fallback, countable)
            for query, ranking in zip(queries, rankings, strict=True)
        ]

    def choose_within(
        self, features: Features, gap: float, among: Labels = None, *, countable: bool = False
    ) -> Choice:
        """With the least limit at which it should come within `gap` of the best at the query's."""
        ranker = self._ranker(among)
        scenario = self._scenario.among(among or self._scenario.methods)

        if not isinstance(scenario, NrpScenario) or scenario.early_scores is None:
            advice = "run `report` on its measurement, and train it again"
            raise InputError(Argument("within"), f" needs the runs' progress; {advice}")
        if not isinstance(ranker, NeighboursRanker):
            cause = "this selector's runs show none that is better than their means"
            raise InputError(Argument("within"), f" needs a model of the regrets, and {cause}")

        query = self._query(features)
        limit = float(query[NRP_FEATURES.index("time")])

        for share in (*EARLY_SHARES, 1):
            regrets = scenario.regrets if share == 1 else scenario.regrets_by(query, share)
            (ranking,) = ranker.rank_by(query[np.newaxis], regrets)

            choice = self._choice(query, ranking, ranker.is_fallback, countable)
            if choice.ranking[0]["regret"] <= gap:
                break
        else:
            choice.warnings.append(f"no method is expected to come within {percent(gap)}")

        if share == EARLY_SHARES[0]:
            choice.warnings.append("that is the least limit that was tried, so less may do")

        for entry in choice.ranking:
            entry["limit_share"] = None  # it was of the whole limit

        return replace(choice, time=min(_rounded_up(share * limit), limit))

    def papers_choices(self, features: Sequence[Features]) -> Sequence[str | None]:
        """For each query, the choice among the paper's three; None where they were not measured."""
        if not set(PAPER_METHODS) <= self._portfolio.settings.keys():
            return [None] * len(features)

        queries = np.array([self._query(each) for each in features])
        return [ranking[0]["method"] for ranking in self._ranker(PAPER_METHODS).rank(queries)]

    def _choice(
        self, query: Floats, ranking: Ranking, is_fallback: bool, countable: bool
    ) -> Choice:
        _logger.debug("its ranking, with expected regrets: %s", _listed(ranking))
        if countable:
            ranking = self._portfolio.countable_part(ranking, query)
            _logger.debug("of those, work can be counted for: %s", _listed(ranking))

        label = ranking[0]["method"]
        method, params = self._portfolio.method_for(label, query)
        warnings = self._ranges.warnings_for(query)

        return Choice(method, params, label, ranking, is_fallback, warnings)

    def _ranker(self, among: Labels) -> Ranker:
        methods = among or self._scenario.methods

        key = frozenset(methods)
        if key not in self._rankers:
            self._rankers[key] = self._new_ranker(methods)

        return self._rankers[key]

    def _new_ranker(self, methods: Sequence[str]) -> Ranker:
        stored = self.stored
        narrowed = self._scenario.among(methods)

        for assessment, forest in zip(stored.assessments, stored.forests, strict=True):
            if set(assessment.methods) == set(methods):
                return ranker_for(narrowed, assessment, forest, stored.seed)

        # Cases that are alike for all the methods are alike for any few of them.
        if stored.forests[0] is not None:
            return ranker_for(narrowed, stored.assessments[0], stored.forests[0], stored.seed)

        return ranker_for(narrowed, assess_quickly(narrowed, stored.seed), None, stored.seed)

    def _query(self, features: Features) -> Floats:
        """One row of the scenario's features, with NaN for a missing one."""
        names = self._scenario.feature_names
        for name in features:
            if name not in names:
                raise InputError(unknown("feature", name, names))

        try:
            return np.array([features.get(name) for name in names], dtype=float)
        except (TypeError, ValueError):
            raise InputError(Argument("features"), " must hold only numbers or None") from None


def _rounded_up(limit: float) -> float:
    """To two digits."""
    context = decimal.Context(prec=2, rounding=decimal.ROUND_CEILING)
    return float(context.create_decimal(f"{max(limit, _LEAST_LIMIT):.6g}"))


def _listed(ranking: Ranking) -> str:
    return ", ".join(f"{entry['method']} ({number(entry['regret'])})" for entry in ranking)
