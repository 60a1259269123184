"""The public selector."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from instances.files.argument_types import checks_types
from tuner.nrp.selection.advice import Adviser, Features
from tuner.nrp.selection.choice import Choice
from tuner.nrp.selection.files import StoredSelector, fingerprint_of, read_selector, write_selector
from tuner.nrp.selection.portfolios import NrpPortfolio
from tuner.nrp.shipped import SELECTOR_FILE
from tuner.selection.assessment import Assessment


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
        Selector(methods=7, cases=800, best_single='guided', beats_best_single=True)
        >>> selector.choose({"n": 2000, "m": 1500, "k": 400, "ratio": 0.3, "time": 2}).method
        'guided'
    """

    def __init__(self, stored: StoredSelector) -> None:
        self.assessments = stored.assessments

        self._stored = stored
        self._scenario = stored.portfolio.scenario
        self._adviser = Adviser(stored)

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
        return isinstance(self._stored.portfolio, NrpPortfolio)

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
        """Choose a method.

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
            ['guided', 'tuned-guided', 'tuned', 'exact-flow']
        """
        (choice,) = choose_all(self, [features], among, countable=countable)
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
        write_selector(path, self._stored)

    @classmethod
    @checks_types()
    def load(cls, path: str | Path | None = None) -> "Selector":
        """Read a selector. Its file is data alone, and runs no code.

        Args:
            path: A file from `save` or `cmsa-tuner train`; the shipped selector by default.

        Returns:
            A selector that answers as the saved one did.

        Raises:
            InputError: If the file cannot be read, is damaged, or is from a newer release.

        Example:
            >>> from tuner import Selector
            >>> Selector.load().assessment.methods
            ['cmsa_r', 'cmsa_s', 'exact', 'exact-flow', 'guided', 'tuned', 'tuned-guided']
        """
        return cls(read_selector(path or SELECTOR_FILE))


def adviser_of(selector: Selector) -> Adviser:
    """For the questions that are not public."""
    return selector._adviser


def choose_all(
    selector: Selector,
    features: Sequence[Features],
    among: Sequence[str] | None = None,
    *,
    countable: bool = False,
) -> list[Choice]:
    """`Selector.choose` for many queries, and far quicker than one by one. It is not public."""
    adviser = adviser_of(selector)
    choices = adviser.choose(features, among, countable=countable)

    pairs = zip(choices, adviser.papers_choices(features), strict=True)
    return [replace(choice, among_paper=label) for choice, label in pairs]
