"""Numbers, parameters and commands as people read them."""

import math
import shlex
from collections.abc import Mapping

from cmsa.parameters import Value, defaults_of
from tuner.study.limits import Limit
from tuner.study.targets import as_text

ABSENT = "–"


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
    """Never rounded to nothing: a gap of 0 % is a proof."""
    if fraction is None or math.isnan(fraction):
        return ABSENT
    decimals = 0 if fraction == 0 else max(1, min(1 - math.floor(math.log10(abs(100 * fraction))), 12))
    return f"{100 * fraction:{'+' if signed and fraction else ''}.{decimals}f} %"


def p_value(p: float) -> str:
    return f"{p:.5f}" if p >= 1e-4 else f"{p:.1e}"


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


def assignments(params: Mapping[str, Value]) -> str:
    return ", ".join(f"{name}={as_text(value)}" for name, value in params.items())


def changed_params(method: str, params: Mapping[str, Value]) -> dict[str, Value]:
    defaults = defaults_of(method)
    return {name: value for name, value in params.items() if defaults[name] != value}


def solve_command(instance: str, ratio: float | None, budget: float | None, limit: Limit, *more: str) -> str:
    """The shell line that solves an instance with this budget and limit, and `more` flags."""
    budget_flags = []
    if ratio is not None:
        budget_flags = ["--ratio", str(ratio)]
    elif budget is not None:
        budget_flags = ["--budget", f"{budget:.15g}"]

    path = f"./{instance}" if instance.startswith("-") else instance
    return shlex.join(["cmsa-tuner", "solve", path, *budget_flags, *more, f"--{limit.clock}", f"{limit.amount:.15g}"])


def method_flags(method: str, params: Mapping[str, Value]) -> list[str]:
    return ["--method", method, *(f"--set={name}={value}" for name, value in changed_params(method, params).items())]
