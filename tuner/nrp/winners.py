"""Reading best.json: the recommended parameters of each class."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from cmsa.methods import method_names, resolve
from instances.files.errors import Argument, InputError, at, unknown
from instances.files.tables import Table, read_versioned_json
from tuner.nrp.shapes import SHAPE_FEATURES, shape_distance
from tuner.nrp.shipped import WINNER_FILES
from tuner.search.best_file import FORMAT
from tuner.space.values import Params

SHIPPED = "tuned"  # stands for the winners in the package
_FAR = 100  # beyond any distance between shapes

_RECOMMENDATIONS = ("tuned", "default")
_OVERRULED = "so the default is used, as recommended"
_KEPT = "but this file does not hold that default; `cmsa-tuner report` on its folder adds it"


@dataclass(frozen=True)
class Winners:
    place: str
    method: str
    params: dict[str, Params]  # the recommended ones by class, with the fixed ones
    features: dict[str, dict[str, float]]  # of each class's typical training instance, if known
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

    def nearest_class(self, features: Mapping[str, float], group: str = "") -> str:
        """The class most like an instance of the paper's `group`, if it has one."""

        def distance(name: str) -> float:
            if self.features[name]:
                return shape_distance(self.features[name], features)

            # Without features, a name like a-0.3 stands for that group and ratio.
            has_ratio = name.endswith(f"{features['ratio']:.1f}")
            has_group = name[:1] == group
            return _FAR - 2 * has_ratio - has_group

        return min(self.params, key=distance)


def read_winners(path: str | Path, wanted_method: str | None = None) -> Winners:
    """A best.json. The shipped one is `cmsa`'s, unless the wanted method has its own."""
    if path == SHIPPED and not Path(path).is_file():
        path = WINNER_FILES.get(wanted_method or "", WINNER_FILES["cmsa"])

    table = read_versioned_json(path, FORMAT)
    method = table.get("method", str)
    fixed = table.get("fixed", dict, {})
    classes = table.table("classes")

    if method not in method_names():
        raise table.error(f"holds parameters for {method!r}, which is not one of our methods")
    if not classes.content:
        raise classes.error("is empty")

    params = {}
    features = {}
    behind = {}
    for name in classes.content:
        entry = classes.table(name)
        winner = entry.get("params", dict)
        params[name] = fixed | winner
        features[name] = _read_features(entry.table("features", {}))

        if _fell_behind(entry):
            behind[name] = params[name]
            if "default" in table:  # an older file lacks it
                params[name] = fixed | table.get("default", dict)

        with at(entry.place):
            resolve(method, params[name])

    return Winners(table.place, method, params, features, behind)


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


def _read_features(table: Table) -> dict[str, float]:
    if not table.content:
        return {}

    return {name: table.get(name, float, least=0) for name in SHAPE_FEATURES}
