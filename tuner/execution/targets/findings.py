"""What a run of a user's own code comes to."""

from dataclasses import dataclass

NO_NUMBER = "no_number"
NOT_FINITE = "not_finite"


@dataclass(frozen=True)
class Finding:
    stop: str
    score: float | None = None

    # Why there is no score, or what is doubtful about it. Remarks of one kind agree up to a colon.
    remark: str = ""

    seconds: float | None = None  # where the run says what it took
