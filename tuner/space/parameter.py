"""What a type of parameter must do. All that depends on the type is behind this protocol."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Protocol, Self

from instances.files.tables import Table
from tuner.space.values import Value

if TYPE_CHECKING:
    from optuna.trial import BaseTrial

Scale = Literal["linear", "log", "categories"]


class Parameter(Protocol):
    """One parameter's domain and default. Its name and its condition are the space's."""

    keys: ClassVar[tuple[str, ...]]  # of its table in a study file, beside default and when
    is_ordered: ClassVar[bool]  # whether near positions hold like values

    @classmethod
    def claims(cls, content: Mapping[str, Any]) -> bool:
        """Whether a study file's table describes a parameter of this type."""

    @classmethod
    def read(cls, table: Table, default: Any) -> Self:
        """From a table that it claims. The caller checks the default."""

    @property
    def default(self) -> Value: ...

    @property
    def scale(self) -> Scale:
        """Of its axis in a picture."""

    @property
    def extremes(self) -> Sequence[Value]:
        """A target that takes these values takes all the others."""

    def definition(self) -> dict[str, Any]:
        """The table that `read` would make it from, without the default."""

    def describe(self) -> str:
        """Its domain, to follow the words "is outside"."""

    def holds(self, value: Any) -> bool:
        """Whether a value is in the domain, and of the right type."""

    def normalised(self, value: Value) -> Value:
        """A value that it holds, as the search would propose it: 1 and 1.0 are stored apart."""

    def position(self, value: Value) -> float:
        """Where a value lies, from 0 to 1."""

    def value_at(self, position: float) -> Value:
        """The inverse of `position`. Uniform positions give the type's natural distribution."""

    def encode(self, values: Sequence[Value]) -> list[list[float]]:
        """One or more columns for the surrogate, in which distance means difference."""

    def grid(self, size: int) -> Sequence[Value]:
        """Distinct values across the domain: `size` at most, or else every category."""

    def suggest(self, trial: "BaseTrial", name: str) -> Value:
        """Ask an Optuna trial for a value."""
