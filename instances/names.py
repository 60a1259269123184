"""Names of generated instances, such as a2000-1500-400:7,requests=1..40."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from instances.files.errors import InputError, check_count, unknown
from instances.limits import MAX_COUNT, MAX_REQUESTS, MAX_TOTAL

_DEFAULT_SEED = 1

_NUMBER = "[0-9]{1,18}"
_NAME = re.compile(
    rf"[A-Za-z](?P<n>{_NUMBER})-(?P<m>{_NUMBER})-(?P<k>{_NUMBER})"
    rf"(?::(?P<seed>{_NUMBER})(?:\.\.(?P<last_seed>{_NUMBER}))?)?"
    r"(?P<options>(?:,[^,]*)*)"
)
_RANGE = re.compile(rf"(?P<low>{_NUMBER})(?:\.\.(?P<high>{_NUMBER}))?")


class Range(NamedTuple):
    """Whole numbers, with both ends included."""

    low: int
    high: int


class Ranges(NamedTuple):
    """The defaults are those of the one instance that the paper's authors published."""

    costs: Range = Range(1, 10)
    weights: Range = Range(0, 99)
    requests: Range = Range(1, 7)  # for each customer


@dataclass(frozen=True)
class Recipe:
    """All that a name says of its instance. The name's letter is only a label."""

    n: int  # requirements
    m: int  # customers
    k: int  # prerequisite pairs
    seed: int
    ranges: Ranges


def is_generated_name(text: str) -> bool:
    """Whether the text has the form of a name. Its sizes and options may still be bad."""
    return _NAME.fullmatch(text) is not None


def parse_name(name: str) -> Recipe:
    match = _NAME.fullmatch(name)
    if match is None:
        raise InputError(f"{name}: is not a generated name such as a2000-1500-400:7,requests=1..40")
    if match["last_seed"] is not None:
        raise InputError(f"{name}: a range of seeds names several instances; give one seed")

    recipe = Recipe(
        n=int(match["n"]),
        m=int(match["m"]),
        k=int(match["k"]),
        seed=int(match["seed"] or _DEFAULT_SEED),
        ranges=_parse_ranges(name, match["options"]),
    )

    _check_limits(name, recipe)
    _check_possible(name, recipe)
    return recipe


def _parse_ranges(name: str, options: str) -> Ranges:
    """Each of the options comes after a comma, as in ",costs=0..5,weights=7"."""
    given = {}
    for option in options.split(",")[1:]:
        key, _, text = option.strip().partition("=")
        if key not in Ranges._fields:
            raise InputError(f"{name}: {unknown('option', key, Ranges._fields)}")

        given[key] = _parse_range(name, key, text)

    return Ranges(**given)


def _parse_range(name: str, key: str, text: str) -> Range:
    match = _RANGE.fullmatch(text)
    if match is not None:
        low = int(match["low"])
        high = int(match["high"] or low)
        if low <= high:
            return Range(low, high)

    raise InputError(
        f"{name}: {key} must be a rising range of whole numbers such as 1..10, not {text!r}"
    )


def _check_limits(name: str, recipe: Recipe) -> None:
    most_requests = recipe.m * recipe.ranges.requests.high
    largest_amount = max(recipe.ranges.costs.high, recipe.ranges.weights.high)

    check_count(name, "requirements", recipe.n, MAX_COUNT)
    check_count(name, "customers", recipe.m, MAX_COUNT)
    check_count(name, "prerequisite pairs", recipe.k, MAX_COUNT)
    check_count(name, "possible requests", most_requests, MAX_REQUESTS)
    check_count(name, "as a cost or weight", largest_amount, MAX_TOTAL)


def _check_possible(name: str, recipe: Recipe) -> None:
    if recipe.n == 0:
        raise InputError(f"{name}: needs at least one requirement")

    most_pairs = recipe.n * (recipe.n - 1) // 2
    if recipe.k > most_pairs:
        raise InputError(
            f"{name}: {recipe.n} requirements allow at most {most_pairs} prerequisite pairs, "
            f"not {recipe.k}"
        )
