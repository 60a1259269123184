"""The public selector, and its answer."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from instances.files.argument_types import checks_types
from instances.files.errors import Argument, InputError, unknown
from tuner.nrp.selection.files import StoredSelector, fingerprint_of, read_selector, write_selector
from tuner.nrp.selection.portfolios import NrpPortfolio, Portfolio
from tuner.nrp.shipped import SELECTOR_FILE
from tuner.selection.assessment import Assessment
from tuner.selection.ranges import MeasuredRanges
from tuner.selection.ranking import Ranker, Ranking, ranker_for
from tuner.selection.scenario import Floats
from tuner.space.values import Params
from tuner.wording import number, short_repr

Features = Mapping[str, float | None]

_logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Choice:
    """A selector's answer to one query.

    Attributes:
        method: The method to use. `solve` takes it, if the selector is of our own runs.
        params: Its parameters; empty for a selector from another table.
        label: Its name in the selector, which tells one method's settings apart.
        ranking: For each label, the chosen one first, a dict of the label as `method` and its
            expected `regret`. That is a share of the best value for our own runs, and a difference
            in score for another table.
        is_fallback: Whether this is the single best solver, because no model beat it. The regrets
            are then means over all that was measured.
        warnings: A sentence for each feature that lies outside what was measured.

    Example:
        >>> import tuner
        >>> choice = tuner.select(n=2000, m=1500, k=400, ratio=0.3, time=2)
        >>> choice
        Choice(method='guided', label='guided', is_fallback=True)
        >>> [entry["method"] for entry in choice.ranking[:3]]
        ['guided', 'tuned-guided', 'tuned']
    """

    method: str
    params: Params
    label: str
    ranking: Ranking
    is_fallback: bool
    warnings: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        return short_repr(self, ["method", "label", "is_fallback"])


class Selector:
    """Chooses the method with the least expected regret. Get one from `train` or `Selector.load`.

    Its constructor is internal.

    Attributes:
        assessments: What cross-validation made of it: first among all its methods, and then among
            the paper's three, where it has those and more.

    Example:
        >>> from tuner import Selector
        >>> selector = Selector.load()
        >>> selector
        Selector(methods=6, cases=753, best_single='guided', beats_best_single=False)
        >>> selector.choose({"n": 2000, "m": 1500, "k": 400, "ratio": 0.3, "time": 2}).method
        'guided'
    """

    def __init__(self, portfolio: Portfolio, assessments: list[Assessment], seed: int) -> None:
        self.assessments = assessments

        self._portfolio = portfolio
        self._scenario = portfolio.scenario
        self._seed = seed
        self._ranges = MeasuredRanges(portfolio.scenario)
        self._rankers: dict[frozenset[str], Ranker] = {}

    def __repr__(self) -> str:
        assessment = self.assessment
        return (
            f"Selector(methods={len(assessment.methods)}, cases={assessment.cases}, "
            f"best_single={assessment.best_single!r}, "
            f"beats_best_single={assessment.beats_best_single})"
        )

    @property
    def assessment(self) -> Assessment:
        """What cross-validation made of it, among all its methods.

        Example:
            >>> from tuner import Selector
            >>> Selector.load().assessment.best_single
            'guided'
        """
        return self.assessments[0]

    @property
    def feature_names(self) -> list[str]:
        """The features that `choose` takes.

        Example:
            >>> from tuner import Selector
            >>> Selector.load().feature_names
            ['n', 'm', 'k', 'ratio', 'time', 'requests']
        """
        return list(self._scenario.feature_names)

    @property
    def is_nrp(self) -> bool:
        """Whether it was trained on our own runs, so that `solve` can run its choice.

        Example:
            >>> from tuner import Selector
            >>> Selector.load().is_nrp
            True
        """
        return isinstance(self._portfolio, NrpPortfolio)

    @property
    def fingerprint(self) -> str:
        """A SHA-256 digest of the cases and scores from which it learns, in hexadecimal.

        Example:
            >>> from tuner import Selector
            >>> len(Selector.load().fingerprint)
            64
        """
        return fingerprint_of(self._scenario)

    @checks_types()
    def choose(
        self, features: Features, among: Sequence[str] | None = None, *, countable: bool = False
    ) -> Choice:
        """Choose a method. The first query among some labels fits their model, if they have one.

        Args:
            features: By name. One that is absent or None counts as missing.
            among: The labels to judge on; all by default.
            countable: Whether to leave out the methods that cannot run under a limit in work.

        Returns:
            The method with the least expected regret, and the ranking that it leads.

        Raises:
            InputError: If a feature or label is unknown, or `countable` leaves no method.

        Example:
            >>> from tuner import Selector
            >>> features = {"n": 2000, "m": 1500, "k": 400, "ratio": 0.3, "time": 2}
            >>> choice = Selector.load().choose(features, countable=True)
            >>> [entry["method"] for entry in choice.ranking]
            ['guided', 'tuned-guided']
        """
        (choice,) = self._choose_all([features], among, countable)
        return choice

    @checks_types()
    def save(self, path: str | Path) -> None:
        """Write it as JSON, for `Selector.load` and for the `model` of `select` and `solve`.

        Args:
            path: The file to write or replace.

        Raises:
            InputError: If the file cannot be written.

        Example:
            >>> from tuner import Selector
            >>> selector = Selector.load()
            >>> selector.save("selector.json")
            >>> Selector.load("selector.json").fingerprint == selector.fingerprint
            True
        """
        write_selector(path, StoredSelector(self._portfolio, self.assessments, self._seed))

    @classmethod
    @checks_types()
    def load(cls, path: str | Path | None = None) -> "Selector":
        """Read a selector. Its file is data alone, and its model is fitted again on first use.

        Args:
            path: A file from `save` or `cmsa-tuner train`; the shipped selector by default.

        Returns:
            A selector that answers as the saved one did.

        Raises:
            InputError: If the file cannot be read, is damaged, or is from a newer release.

        Example:
            >>> from tuner import Selector
            >>> Selector.load().assessment.methods
            ['cmsa_r', 'cmsa_s', 'exact', 'guided', 'tuned', 'tuned-guided']
        """
        stored = read_selector(path or SELECTOR_FILE)
        return cls(stored.portfolio, stored.assessments, stored.seed)

    def _choose_all(
        self, features: Sequence[Features], among: Sequence[str] | None, countable: bool
    ) -> list[Choice]:
        ranker = self._ranker(among or self._scenario.methods)
        queries = np.array([self._query(each) for each in features])

        _logger.debug("the selector %s", ranker.reason)
        rankings = ranker.rank(queries)

        return [
            self._choice(query, ranking, ranker.is_fallback, countable)
            for query, ranking in zip(queries, rankings, strict=True)
        ]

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

    def _ranker(self, methods: Sequence[str]) -> Ranker:
        key = frozenset(methods)
        if key not in self._rankers:
            self._rankers[key] = ranker_for(self._scenario, methods, self.assessments, self._seed)

        return self._rankers[key]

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


def choose_all(
    selector: Selector,
    features: Sequence[Features],
    among: Sequence[str] | None = None,
    *,
    countable: bool = False,
) -> list[Choice]:
    """`Selector.choose` for many queries, and far quicker than one by one. It is not public."""
    return selector._choose_all(features, among, countable)


def _listed(ranking: Ranking) -> str:
    return ", ".join(f"{entry['method']} ({number(entry['regret'])})" for entry in ranking)
