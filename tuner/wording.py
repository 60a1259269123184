"""Numbers and parameters as people read them."""

import math
from collections.abc import Iterable, Mapping

from tuner.space.values import Value, as_text

ABSENT = "–"
RESUMING = "stored runs are kept, and the same command resumes"
_MAX_DECIMALS = 12


def number(value: float | None) -> str:
    """A mean: to six digits or one decimal, whichever shows more."""
    if value is None or math.isnan(value):
        return ABSENT

    if 1e5 <= abs(value) < 1e15:
        return f"{value:,.1f}".removesuffix(".0")

    return f"{value:,.6g}"


def amount(value: float) -> str:
    """A cost or a value, with all its digits."""
    return f"{value:,.15g}"


def percent(fraction: float | None, *, signed: bool = False) -> str:
    """To two digits or one decimal, and never rounded to nothing: a gap of 0 % is a proof."""
    if fraction is None or math.isnan(fraction):
        return ABSENT

    points = 100 * fraction
    if points == 0:
        return f"{points:.0f} %"

    leading_place = math.floor(math.log10(abs(points)))
    decimals = max(1, min(1 - leading_place, _MAX_DECIMALS))
    sign = "+" if signed else ""
    return f"{points:{sign}.{decimals}f} %"


def p_value(p: float) -> str:
    return f"{p:.5f}" if p >= 1e-4 else f"{p:.1e}"


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def last_line(output: str) -> str:
    return output.strip().rpartition("\n")[2]


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    if seconds < 6000:
        return f"{seconds / 60:.0f} min"

    return f"{seconds / 3600:.1f} h"


def assignments(params: Mapping[str, Value]) -> str:
    return ", ".join(f"{name}={as_text(value)}" for name, value in params.items())


def short_repr(record: object, names: Iterable[str]) -> str:
    """A repr of the few attributes that matter at a glance, with fractions to four digits."""
    shown = []
    for name in names:
        value = getattr(record, name)
        is_fraction = isinstance(value, float) and abs(value) < 1
        shown.append(f"{name}={value:.4g}" if is_fraction else f"{name}={value!r}")

    return f"{type(record).__name__}({', '.join(shown)})"
