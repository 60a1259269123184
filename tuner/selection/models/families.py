"""What a selector model is, and the list of their families. Light to import: no scikit-learn."""

from pkgutil import resolve_name
from typing import Protocol

from tuner.selection.assessment import NEIGHBOURS
from tuner.selection.models.training import TrainingSet
from tuner.selection.scenario import Floats, Scenario


class SelectorModel(Protocol):
    """A model of one family. The same training set must give the same."""

    def __init__(self, training: TrainingSet) -> None:
        """Fit it."""

    @classmethod
    def suits(cls, scenario: Scenario) -> bool:
        """Whether `train` should try this family on a scenario."""

    def preferences(self, features: Floats) -> Floats:
        """For each row of features, each method's loss or something that ranks as the losses do."""


# In order of preference, where cross-validation cannot tell them apart. Selector files hold the
# names. A class is imported on first use, because scikit-learn takes longer than all the rest.
FAMILIES = {
    "pairwise": "tuner.selection.models.pairwise:PairwiseModel",
    "blend": "tuner.selection.models.blend:BlendModel",
    "forest": "tuner.selection.models.forest:ForestModel",
    "kernel": "tuner.selection.models.kernel:KernelModel",
}

# These are not compared. The second serves only the selectors that were saved with it.
_OTHER_FAMILIES = {
    NEIGHBOURS: "tuner.selection.neighbours.model:NeighboursModel",
    "logistic": "tuner.selection.models.logistic:LogisticModel",
}


def family_names() -> list[str]:
    return [*FAMILIES, *_OTHER_FAMILIES]


def family_named(name: str) -> type[SelectorModel]:
    return resolve_name((FAMILIES | _OTHER_FAMILIES)[name])


def families_for(scenario: Scenario) -> list[str]:
    """The names of those to compare on a scenario, in order of preference.

    Where the neighbours suit it they stand alone, since only their figures are what decides.
    """
    if family_named(NEIGHBOURS).suits(scenario):
        return [NEIGHBOURS]

    return [name for name in FAMILIES if family_named(name).suits(scenario)]
