"""The ordinal parameter: one of several levels, in order."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from tuner.space.categorical import Categorical
from tuner.space.values import Value


@dataclass(frozen=True)
class Ordinal(Categorical):
    """Its `choices` are the levels, which the search takes as evenly spaced."""

    keys: ClassVar[tuple[str, ...]] = ("levels",)
    is_ordered: ClassVar[bool] = True

    def encode(self, values: Sequence[Value]) -> list[list[float]]:
        return [[self.position(value) for value in values]]
