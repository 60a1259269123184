"""One forest that predicts every method's loss."""

from tuner.selection.models.training import TrainingSet
from tuner.selection.models.trees import ExtraTrees
from tuner.selection.scenario import Floats, Scenario


class ForestModel:
    """Extra trees that split on the differences between methods."""

    def __init__(self, training: TrainingSet) -> None:
        self._training = training

        self._trees = ExtraTrees(
            training.trees, training.seed, min_samples_leaf=2, max_features=0.5
        )
        self._trees.fit(training.quantiles, training.centred_losses)

    @classmethod
    def suits(cls, scenario: Scenario) -> bool:
        return True

    def preferences(self, features: Floats) -> Floats:
        return self._trees.predict(self._training.quantiles_of(features))
