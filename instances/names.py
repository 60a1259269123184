"""Names of generated instances, such as a2000-1500-400:7,requests=1..40."""

import re
from dataclasses import dataclass, fields, replace

from instances.files.errors import InputError, check_count, unknown
from instances.limits import MAX_COUNT, MAX_REQUESTS, MAX_TOTAL

_NUMBER = "([0-9]{1,18})"
_NAME = re.compile(
    rf"([A-Za-z]){_NUMBER}-{_NUMBER}-{_NUMBER}(?::{_NUMBER}(?:\.\.{_NUMBER})?)?((?:,[^,]*)*)"
)
_RANGE = re.compile(rf"{_NUMBER}(?:\.\.{_NUMBER})?")


@dataclass(frozen=True)
class Ranges:
    """Inclusive ranges. The defaults are those of the one instance that the paper's authors published."""

    costs: tuple[int, int] = (1, 10)
    weights: tuple[int, int] = (0, 99)
    requests: tuple[int, int] = (1, 7)


@dataclass(frozen=True)
class Recipe:
    n: int
    m: int
    k: int
    seed: int
    ranges: Ranges


def is_generated_name(text: str) -> bool:
    return _NAME.fullmatch(text) is not None


def parse_name(name: str) -> Recipe:
    match = _NAME.fullmatch(name)
    if match is None:
        raise InputError(f"{name}: is not a generated name such as a2000-1500-400:7,requests=1..40")
    if match[6] is not None:
        raise InputError(f"{name}: a range of seeds names several instances; give one seed")
    n, m, k = int(match[2]), int(match[3]), int(match[4])
    ranges = _parse_ranges(name, match[7])
    check_count(name, "requirements", n, MAX_COUNT)
    check_count(name, "customers", m, MAX_COUNT)
    check_count(name, "prerequisite pairs", k, MAX_COUNT)
    check_count(name, "possible requests", m * ranges.requests[1], MAX_REQUESTS)
    check_count(name, "as a cost or weight", max(ranges.costs[1], ranges.weights[1]), MAX_TOTAL)
    if n == 0:
        raise InputError(f"{name}: needs at least one requirement")
    if k > n * (n - 1) // 2:
        raise InputError(
            f"{name}: {n} requirements allow at most {n * (n - 1) // 2} prerequisite pairs, not {k}"
        )
    return Recipe(n, m, k, int(match[5] or 1), ranges)


def _parse_ranges(name: str, options: str) -> Ranges:
    ranges, known = Ranges(), [option.name for option in fields(Ranges)]
    for option in options.split(",")[1:]:
        key, _, text = option.strip().partition("=")
        if key not in known:
            raise InputError(f"{name}: {unknown('option', key, known)}")
        span = _RANGE.fullmatch(text)
        if span is None or int(span[1]) > int(span[2] or span[1]):
            raise InputError(
                f"{name}: {key} must be a rising range of whole numbers such as 1..10, not {text!r}"
            )
        ranges = replace(ranges, **{key: (int(span[1]), int(span[2] or span[1]))})
    return ranges
