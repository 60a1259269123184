"""The largest inputs that we take."""

from instances.errors import InputError

MAX_COUNT = 5_000_000  # requirements, customers or pairs
MAX_REQUESTS = 50_000_000
MAX_FILE_BYTES = 2**30
MAX_TOTAL = 10**12  # of all costs, and of all weights: leaves 64-bit flows room for a fractional price


def check_count(place: str, what: str, count: int, limit: int = MAX_COUNT) -> None:
    if count > limit:
        raise InputError(f"{place}: {count:,} {what} is past the limit of {limit:,}")
