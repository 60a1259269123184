"""How a parameter file's tool puts a configuration on a command line."""

import shlex
from dataclasses import dataclass
from typing import Protocol, Self, runtime_checkable

import numpy as np

from tuner.space.values import Params, Value, as_text


@dataclass(frozen=True)
class Switches:
    labels: dict[str, str]  # what stands before each parameter's value, in the file's order

    # irace pastes labels and values into one line for a shell. SMAC passes each as it is.
    is_pasted: bool

    def line(self, params: Params) -> str:
        """The active parameters, as a shell would be given them."""
        if not self.is_pasted:
            return shlex.join(self.arguments(params))

        return " ".join(label + value for label, value in self._pairs(params))

    def arguments(self, params: Params) -> list[str]:
        if not self.is_pasted:
            return [word for pair in self._pairs(params) for word in pair]

        try:
            return shlex.split(self.line(params))
        except ValueError:  # a lone quote can only be meant as itself
            return self.line(params).split()

    def definition(self) -> list[list[str]]:
        """A list, since their order matters."""
        return [[name, label] for name, label in self.labels.items()]

    def _pairs(self, params: Params) -> list[tuple[str, str]]:
        active = [name for name in self.labels if name in params]
        return [(self.labels[name], plain_text(params[name])) for name in active]


@runtime_checkable
class TakesSwitches(Protocol):
    """A target that can pass on all of a file's parameters at once."""

    def with_switches(self, switches: Switches) -> Self: ...


def plain_text(value: Value) -> str:
    """As irace writes it: to 15 digits, with no exponent, and 2 for 2.0."""
    if not isinstance(value, float):
        return as_text(value)

    rounded = float(f"{value:.15g}") + 0.0  # the sum turns -0.0 into 0.0
    return np.format_float_positional(rounded, trim="-")
