"""The categorical parameter: one of several choices, in no order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Self, cast

from instances.files.tables import Table
from tuner.space.parameter import Scale
from tuner.space.values import Value

if TYPE_CHECKING:
    from optuna.trial import BaseTrial

# About 1 / √2, so that two one-hot choices lie as far apart as the ends of a range.
_HOT = 0.7


@dataclass(frozen=True)
class Categorical:
    default: Value
    choices: list[Value]

    keys: ClassVar[tuple[str, ...]] = ("choices",)
    is_ordered: ClassVar[bool] = False

    @classmethod
    def claims(cls, content: Mapping[str, Any]) -> bool:
        return cls.keys[0] in content

    @classmethod
    def read(cls, table: Table, default: Any) -> Self:
        (key,) = cls.keys
        choices = table.get(key, list)
        if not choices or not all(_is_plain(choice) for choice in choices):
            raise table.error(f"{key} must be a list of text, numbers, or true and false")
        if len(set(choices)) < len(choices):
            raise table.error(f"a {key.removesuffix('s')} is listed twice")

        if default in choices:
            default = choices[choices.index(default)]  # 1 and 1.0 are equal, but stored apart

        return cls(default, choices)

    @property
    def scale(self) -> Scale:
        return "categories"

    @property
    def extremes(self) -> Sequence[Value]:
        return self.choices

    def definition(self) -> dict[str, Any]:
        return {self.keys[0]: self.choices}

    def describe(self) -> str:
        return f"its {self.keys[0]} {self.choices}"

    def holds(self, value: Any) -> bool:
        # Python takes true for 1, and a study file does not.
        is_flag = isinstance(value, bool)
        return value in [choice for choice in self.choices if isinstance(choice, bool) == is_flag]

    def normalised(self, value: Value) -> Value:
        return self.choices[self.choices.index(value)]

    def position(self, value: Value) -> float:
        return (self.choices.index(value) + 0.5) / len(self.choices)

    def value_at(self, position: float) -> Value:
        count = len(self.choices)
        return self.choices[min(int(position * count), count - 1)]

    def encode(self, values: Sequence[Value]) -> list[list[float]]:
        """One-hot. Of two choices, the second's column says all."""
        encoded = self.choices[1:] if len(self.choices) == 2 else self.choices
        return [[_HOT * (value == choice) for value in values] for choice in encoded]

    def grid(self, size: int) -> Sequence[Value]:
        return self.choices

    def suggest(self, trial: "BaseTrial", name: str) -> Value:
        return cast(Value, trial.suggest_categorical(name, self.choices))


def _is_plain(choice: object) -> bool:
    is_nan = choice != choice
    return isinstance(choice, Value) and not is_nan
