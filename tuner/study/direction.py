"""Whether a target's scores are better high or low."""

from collections.abc import Sequence
from enum import StrEnum

from instances.files.errors import unknown
from instances.files.tables import Table


class Direction(StrEnum):
    MAXIMIZE = "maximize"
    MINIMIZE = "minimize"

    @property
    def sign(self) -> int:
        return 1 if self is Direction.MAXIMIZE else -1

    def oriented(self, score: float | None) -> float | None:
        """The score with higher as better; None for a failed run."""
        if score is None:
            return None

        return self.sign * score


def read_direction(table: Table, allowed: Sequence[Direction] = tuple(Direction)) -> Direction:
    """A [target]'s direction, in either spelling and any letter case."""
    given = table.get("direction", str, Direction.MAXIMIZE)
    word = given.lower().replace("ise", "ize")

    if word not in allowed:
        raise table.error(unknown("direction", word, [each.value for each in allowed]))

    return Direction(word)
