"""Reading best.json, of any target: the recommended parameters of each class."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from instances.files.errors import Argument, InputError, unknown
from instances.files.tables import Table, read_versioned_json
from tuner.search.best_file import FORMAT
from tuner.space.values import Params

_RECOMMENDATIONS = ("tuned", "default")
_OVERRULED = "so the default is used, as recommended"
_KEPT = "but this file does not hold that default; `cmsa-tuner report` on its folder adds it"


@dataclass(frozen=True)
class Recommendations:
    place: str
    method: str
    params: dict[str, Params]  # the recommended ones by class, with the fixed ones
    behind: dict[str, Params]  # the winners that fell behind the default in their tests

    def class_named(self, name: str | None) -> str:
        """The name, once checked, or else that of the only class."""
        if name is None:
            if len(self.params) > 1:
                raise InputError(
                    f"{self.place}: has several classes; name one with ",
                    Argument("class_name"),
                    f": {', '.join(self.params)}",
                )

            (name,) = self.params

        if name not in self.params:
            raise InputError(f"{self.place}: {unknown('class', name, self.params)}")

        return name

    def warn_if_behind(self, names: Iterable[str]) -> None:
        """Say what runs for those of these classes whose winner fell behind."""
        behind = [name for name in names if name in self.behind]
        overruled = [name for name in behind if self.params[name] != self.behind[name]]
        kept = [name for name in behind if name not in overruled]

        for classes, outcome in ((overruled, _OVERRULED), (kept, _KEPT)):
            if classes:
                cause = f"in {', '.join(classes)} the winner fell behind the default on its test"
                warnings.warn(f"{self.place}: {cause}, {outcome}", stacklevel=2)

    def without_recommendations(self) -> Self:
        """With every class's winner, as earlier releases read the file."""
        return replace(self, params=self.params | self.behind, behind={})


def read_recommendations(path: str | Path) -> Recommendations:
    return recommendations_in(read_versioned_json(path, FORMAT))


def recommendations_in(table: Table) -> Recommendations:
    method = table.get("method", str)
    fixed = table.get("fixed", dict, {})
    classes = table.table("classes")
    if not classes.content:
        raise classes.error("is empty")

    params = {}
    behind = {}
    for name in classes.content:
        entry = classes.table(name)
        params[name] = fixed | entry.get("params", dict)

        if _fell_behind(entry):
            behind[name] = params[name]
            if "default" in table:  # an older file lacks it
                params[name] = fixed | table.get("default", dict)

    return Recommendations(table.place, method, params, behind)


def _fell_behind(entry: Table) -> bool:
    """Whether a class has a winner of its own, to which the default is preferable."""
    if entry.get("is_default", bool, False):
        return False

    # An older file has the test, and no recommendation.
    if "recommended" not in entry:
        return bool(entry.table("test", {}).get("gain", float, 0) < 0)

    recommended = entry.get("recommended", str)
    if recommended not in _RECOMMENDATIONS:
        raise entry.error(unknown("recommendation", recommended, _RECOMMENDATIONS))

    return bool(recommended == "default")
