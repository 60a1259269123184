"""The real and the integer parameter: a range, on a linear or a log scale."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from instances.files.tables import Table
from tuner.space.parameter import Scale
from tuner.space.values import Value

if TYPE_CHECKING:
    from optuna.trial import BaseTrial

_DECIMAL_PLACES = 4  # below the leading digit of a real's scale


@dataclass(frozen=True)
class _Range(ABC):
    default: float
    low: float
    high: float
    log: bool = False

    # `choices` is listed so that a misspelling of it gets the right advice.
    keys: ClassVar[tuple[str, ...]] = ("low", "high", "log", "choices")
    is_ordered: ClassVar[bool] = True
    _margin: ClassVar[float]  # how far the axis reaches beyond each end

    @abstractmethod
    def _rounded(self, value: float) -> float: ...

    @property
    def scale(self) -> Scale:
        return "log" if self.log else "linear"

    @property
    def extremes(self) -> Sequence[Value]:
        return [self.low, self.high]

    def definition(self) -> dict[str, Any]:
        return {"low": self.low, "high": self.high, "log": self.log}

    def position(self, value: Value) -> float:
        start, end = self._axis()
        if end == start:
            return 0.5

        scaled = math.log(float(value)) if self.log else float(value)
        return (scaled - start) / (end - start)

    def value_at(self, position: float) -> Value:
        start, end = self._axis()
        scaled = start + position * (end - start)
        return self._nearest(math.exp(scaled) if self.log else scaled)

    def encode(self, values: Sequence[Value]) -> list[list[float]]:
        return [[self.position(value) for value in values]]

    def grid(self, size: int) -> Sequence[Value]:
        values = [self.value_at(position) for position in np.linspace(0, 1, size).tolist()]
        return list(dict.fromkeys(values))

    def _nearest(self, value: float) -> float:
        return min(max(self._rounded(value), self.low), self.high)

    def _axis(self) -> tuple[float, float]:
        start = self.low - self._margin
        end = self.high + self._margin
        if self.log:
            return math.log(start), math.log(end)

        return start, end


@dataclass(frozen=True)
class Real(_Range):
    _margin = 0.0

    @classmethod
    def claims(cls, content: Mapping[str, Any]) -> bool:
        return True  # asked last, so that a table of no type is told what a range lacks

    @classmethod
    def read(cls, table: Table, default: Any) -> Self:
        low, high, log = _read_range(table)
        if type(default) is int:
            default = float(default)

        return cls(default, float(low), float(high), log)

    def describe(self) -> str:
        return f"its range of numbers from {self.low} to {self.high}"

    def holds(self, value: Any) -> bool:
        return type(value) in (int, float) and self.low <= value <= self.high

    def suggest(self, trial: "BaseTrial", name: str) -> Value:
        return self._nearest(trial.suggest_float(name, self.low, self.high, log=self.log))

    def _rounded(self, value: float) -> float:
        """To no more digits than matter, since people copy these values."""
        width = self.high - self.low
        if width == 0:
            return value

        scale = min(value, width) if self.log else width
        return round(value, _DECIMAL_PLACES - math.floor(math.log10(scale)))


@dataclass(frozen=True)
class Integer(_Range):
    _margin = 0.5  # so that the end values are as likely as the others

    @classmethod
    def claims(cls, content: Mapping[str, Any]) -> bool:
        return type(content.get("low")) is int and type(content.get("high")) is int

    @classmethod
    def read(cls, table: Table, default: Any) -> Self:
        return cls(default, *_read_range(table))

    def describe(self) -> str:
        return f"its range of whole numbers from {self.low} to {self.high}"

    def holds(self, value: Any) -> bool:
        return type(value) is int and self.low <= value <= self.high

    def suggest(self, trial: "BaseTrial", name: str) -> Value:
        return trial.suggest_int(name, int(self.low), int(self.high), log=self.log)

    def _rounded(self, value: float) -> float:
        return round(value)


def _read_range(table: Table) -> tuple[float, float, bool]:
    low = table.get("low", float)
    high = table.get("high", float)
    log = table.get("log", bool, False)

    if low > high:
        raise table.error(f"low ({low}) is above high ({high})")
    if log and low <= 0:
        raise table.error(f"a log scale needs low above 0, not {low}")

    return low, high, log
