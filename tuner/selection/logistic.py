"""Smooth duels between methods. They find the edge of a method's reach from fewer cases than trees need."""

from itertools import combinations

import numpy as np
from sklearn.kernel_approximation import Nystroem
from sklearn.linear_model import LogisticRegression

from tuner.selection.evidence import Floats

_LANDMARKS, _SHARPNESS, _FREEDOM = 120, 0.3, 20.0


class LogisticDuels:
    """Kernel logistic regression on who wins each pair, with a case weighted by what a mistake would cost there."""

    def __init__(self, inputs: Floats, losses: Floats, seed: int) -> None:
        known = np.ma.masked_invalid(inputs)
        self._centre, self._spread = (
            np.ma.median(known, axis=0).filled(0),
            known.std(axis=0).filled(0),
        )
        self._spread[self._spread < 1e-9] = np.inf  # a constant feature says nothing
        self._basis = Nystroem(
            gamma=_SHARPNESS / inputs.shape[1],
            n_components=min(_LANDMARKS, len(inputs)),
            random_state=seed,
        )
        points = self._basis.fit_transform(self._scaled(inputs))
        self._methods = losses.shape[1]
        self._duels = {
            (one, other): _duel(points, losses[:, one] - losses[:, other])
            for one, other in combinations(range(self._methods), 2)
        }

    def preferences(self, inputs: Floats) -> Floats:
        """Each method's duels lost, and then its likeliest defeat, which settles a circle of wins."""
        points = self._basis.transform(self._scaled(inputs))
        defeats = np.zeros((len(inputs), self._methods, self._methods))
        for (one, other), duel in self._duels.items():
            chance = duel if isinstance(duel, float) else duel.predict_proba(points)[:, 1]
            defeats[:, one, other], defeats[:, other, one] = chance, 1 - chance
        return (defeats > 0.5).sum(axis=2) + defeats.max(axis=2)

    def _scaled(self, inputs: Floats) -> Floats:
        return np.nan_to_num((inputs - self._centre) / self._spread)


def _duel(points: Floats, difference: Floats) -> LogisticRegression | float:
    """The chance that the first method loses: a constant, where one of the two never won."""
    if difference.min() >= 0 or difference.max() <= 0:
        return float(np.sign(difference.sum()) + 1) / 2
    weights = np.abs(difference) / np.abs(difference).mean()
    return LogisticRegression(C=_FREEDOM, solver="newton-cholesky").fit(
        points, difference > 0, weights
    )
