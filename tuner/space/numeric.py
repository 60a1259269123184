"""The real and the integer parameter: a range, on a linear or a log scale, or in steps."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from instances.files.tables import Table
from tuner.space.parameter import Scale
from tuner.space.values import Value

if TYPE_CHECKING:
    from optuna.trial import BaseTrial

_MAX_STEPS = 10**15
_DECIMAL_PLACES = 4  # below the leading digit of a real's scale


@dataclass(frozen=True)
class Range(ABC):
    default: float
    low: float
    high: float
    log: bool = False
    step: float | None = None  # between its values, counted from `low`

    # The other types' keys are listed so that a misspelling of them gets the right advice.
    keys: ClassVar[tuple[str, ...]] = ("low", "high", "log", "step", "choices", "levels")
    is_ordered: ClassVar[bool] = True
    _is_whole: ClassVar[bool]

    @abstractmethod
    def _rounded(self, value: float) -> float: ...

    @property
    def scale(self) -> Scale:
        return "log" if self.log else "linear"

    @property
    def extremes(self) -> Sequence[Value]:
        return [self.low, self.high]

    def definition(self) -> dict[str, Any]:
        table = {"low": self.low, "high": self.high, "log": self.log}
        if self.step is not None:
            table["step"] = self.step

        return table

    def between(self, low: float, high: float) -> Self | None:
        """The part of the range within these bounds; None if it has no value there."""
        first = self.low if low <= self.low else self._at_least(low)
        last = self.high if high >= self.high else self._at_most(high)
        return replace(self, low=first, high=last) if first <= last else None

    def nearest(self, value: float) -> float:
        """The nearest value that it holds."""
        if self.step is None:
            rounded = self._rounded(value)
        else:
            rounded = self._stepped(round(self._steps_to(value)))

        return min(max(rounded, self.low), self.high)

    def normalised(self, value: Value) -> Value:
        return int(value) if self._is_whole else float(value)

    def position(self, value: Value) -> float:
        start, end = self._axis()
        if end == start:
            return 0.5

        scaled = math.log(float(value)) if self.log else float(value)
        return (scaled - start) / (end - start)

    def value_at(self, position: float) -> Value:
        start, end = self._axis()
        scaled = start + position * (end - start)
        return self.nearest(math.exp(scaled) if self.log else scaled)

    def encode(self, values: Sequence[Value]) -> list[list[float]]:
        """As `position`, but for many values at once."""
        start, end = self._axis()
        if end == start:
            return [[0.5] * len(values)]

        numbers = np.array(values, dtype=float)
        scaled = np.log(numbers) if self.log else numbers
        return [((scaled - start) / (end - start)).tolist()]

    def grid(self, size: int) -> Sequence[Value]:
        values = [self.value_at(position) for position in np.linspace(0, 1, size).tolist()]
        return list(dict.fromkeys(values))

    def _is_within(self, value: float) -> bool:
        if not self.low <= value <= self.high:
            return False

        return self.step is None or self._steps_to(value) % 1 == 0

    def _in_steps(self) -> str:
        return "" if self.step is None else f" in steps of {self.step}"

    def _steps_to(self, value: float) -> Decimal:
        """From `low`. In decimals, where 0.3 is three steps of 0.1."""
        return (Decimal(str(value)) - Decimal(str(self.low))) / Decimal(str(self.step or 1))

    def _stepped(self, count: int) -> float:
        value = Decimal(str(self.low)) + count * Decimal(str(self.step or 1))
        return int(value) if self._is_whole else float(value)

    def _at_least(self, value: float) -> float:
        if self._is_discrete:
            return self._stepped(math.ceil(self._steps_to(value)))

        return float(value)

    def _at_most(self, value: float) -> float:
        if self._is_discrete:
            return self._stepped(math.floor(self._steps_to(value)))

        return float(value)

    @property
    def _is_discrete(self) -> bool:
        return self.step is not None or self._is_whole

    def _axis(self) -> tuple[float, float]:
        # Half a step beyond each end, so that the end values are as likely as the others.
        margin = (self.step or 1) / 2 if self._is_discrete else 0.0
        start = self.low - margin
        end = self.high + margin
        if self.log:
            return math.log(start), math.log(end)

        return start, end


@dataclass(frozen=True)
class Real(Range):
    digits: int | None = None  # the decimal places that proposals are rounded to

    keys = (*Range.keys, "digits")
    _is_whole = False

    @classmethod
    def claims(cls, content: Mapping[str, Any]) -> bool:
        return True  # asked last, so that a table of no type is told what a range lacks

    @classmethod
    def read(cls, table: Table, default: Any) -> Self:
        low, high, log, step = _read_range(table)
        digits = table.get("digits", int, None, least=0)
        if type(default) is int:
            default = float(default)

        return cls(default, float(low), float(high), log, step, digits)

    def definition(self) -> dict[str, Any]:
        table = super().definition()
        if self.digits is not None:
            table["digits"] = self.digits

        return table

    def describe(self) -> str:
        return f"its range of numbers from {self.low} to {self.high}{self._in_steps()}"

    def holds(self, value: Any) -> bool:
        return type(value) in (int, float) and self._is_within(value)

    def suggest(self, trial: "BaseTrial", name: str) -> Value:
        value = trial.suggest_float(name, self.low, self.high, log=self.log, step=self.step)
        return self.nearest(value)

    def _rounded(self, value: float) -> float:
        """To no more digits than matter, since people copy these values."""
        if self.digits is not None:
            return round(value, self.digits)

        width = self.high - self.low
        if width == 0:
            return value

        scale = min(value, width) if self.log else width
        return round(value, _DECIMAL_PLACES - math.floor(math.log10(scale)))


@dataclass(frozen=True)
class Integer(Range):
    _is_whole = True

    @classmethod
    def claims(cls, content: Mapping[str, Any]) -> bool:
        numbers = [content.get("low"), content.get("high"), content.get("step", 1)]
        return all(type(number) is int for number in numbers)

    @classmethod
    def read(cls, table: Table, default: Any) -> Self:
        return cls(default, *_read_range(table))

    def describe(self) -> str:
        return f"its range of whole numbers from {self.low} to {self.high}{self._in_steps()}"

    def holds(self, value: Any) -> bool:
        return type(value) is int and self._is_within(value)

    def suggest(self, trial: "BaseTrial", name: str) -> Value:
        step = int(self.step or 1)
        return trial.suggest_int(name, int(self.low), int(self.high), log=self.log, step=step)

    def _rounded(self, value: float) -> float:
        return round(value)


def _read_range(table: Table) -> tuple[float, float, bool, float | None]:
    low = table.get("low", float)
    high = table.get("high", float)
    log = table.get("log", bool, False)

    if low > high:
        raise table.error(f"low ({low}) is above high ({high})")
    if log and low <= 0:
        raise table.error(f"a log scale needs low above 0, not {low}")

    return low, high, log, _read_step(table, low, high, log)


def _read_step(table: Table, low: float, high: float, log: bool) -> float | None:
    step = table.get("step", float, None)
    if step is None:
        return None

    if step <= 0:
        raise table.error(f"step must be above 0, not {step}")
    if log:
        raise table.error("step cannot go with a log scale; list the values as levels")

    steps = (Decimal(str(high)) - Decimal(str(low))) / Decimal(str(step))
    if steps > _MAX_STEPS or steps % 1 != 0:
        raise table.error(f"high ({high}) must be a whole number of steps of {step} above low")

    return step
