"""The sum of the forest, the kernel and the pairwise classifiers."""

import numpy as np

from tuner.selection.models.forest import ForestModel
from tuner.selection.models.kernel import KernelModel
from tuner.selection.models.pairwise import PairwiseModel
from tuner.selection.models.training import TrainingSet
from tuner.selection.scenario import Floats, Scenario

_VOTE_WEIGHT = 2  # in typical losses, for a method that loses to all the others


class BlendModel:
    def __init__(self, training: TrainingSet) -> None:
        self._forest = training.fitted(ForestModel)
        self._kernel = training.fitted(KernelModel)
        self._pairwise = training.fitted(PairwiseModel)

        self._method_count = training.method_count
        self._typical_loss = np.abs(training.centred_losses).mean()

    @classmethod
    def suits(cls, scenario: Scenario) -> bool:
        return KernelModel.suits(scenario) and PairwiseModel.suits(scenario)

    def preferences(self, features: Floats) -> Floats:
        # The votes are put on the scale of the losses, which the other two predict.
        vote_shares = self._pairwise.preferences(features) / self._method_count
        votes = _VOTE_WEIGHT * vote_shares * self._typical_loss

        return self._forest.preferences(features) + self._kernel.preferences(features) + votes
