"""Commands that we print for the user to run."""

import shlex
from argparse import Namespace
from collections.abc import Mapping, Sequence

from cmsa.methods import method_named
from tuner.space.values import Value
from tuner.study.limits import Limit


def solve_line(
    instance: str, ratio: float | None, budget: float | None, limit: Limit, flags: Sequence[str]
) -> str:
    """The line that solves an instance with this budget and limit, and these other flags."""
    words = ["cmsa-tuner", "solve"]
    words.append(f"./{instance}" if instance.startswith("-") else instance)

    if ratio is not None:
        words += ["--ratio", str(ratio)]
    elif budget is not None:
        words += ["--budget", f"{budget:.15g}"]

    words += [*flags, f"--{limit.clock}", f"{limit.amount:.15g}"]
    return shlex.join(words)


def method_flags(method: str, params: Mapping[str, Value]) -> list[str]:
    """For a method, and for those of its parameters that are not at their defaults."""
    defaults = method_named(method).parameters.defaults
    changed = [f"--set={name}={value}" for name, value in params.items() if value != defaults[name]]
    return ["--method", method, *changed]


def backlog_flags(options: Namespace) -> list[str]:
    """Those with which the user had a backlog read."""
    flags = []
    if options.customers is not None:
        flags.append(f"--customers={options.customers}")
    if options.default_cost is not None:
        flags.append(f"--default-cost={options.default_cost}")

    return flags + [f"--column={column}" for column in options.column]
