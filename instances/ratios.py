"""A budget given as a ratio of the total cost."""

import math
from fractions import Fraction

from instances.files.errors import InputError, MessagePart


def check_ratio(place: MessagePart, ratio: float) -> None:
    if not 0 <= ratio <= 1:
        raise InputError(place, f": the budget ratio must be between 0 and 1, not {ratio}")


def share_of(total: int, ratio: float) -> int:
    """⌊ratio × total + ½⌋, on the ratio as written: in binary, 0.7 × 5 falls just short of 3.5."""
    exact_share = Fraction(str(ratio)) * total
    return math.floor(exact_share + Fraction(1, 2))
