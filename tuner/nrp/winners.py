"""Reading best.json: the tuned parameters of each class."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from cmsa.methods import method_names, resolve
from instances.files.errors import Argument, InputError, at, unknown
from instances.files.tables import Table, read_versioned_json
from tuner.nrp.shapes import SHAPE_FEATURES, shape_distance
from tuner.nrp.shipped import WINNER_FILES
from tuner.search.best_file import FORMAT
from tuner.space.values import Params

SHIPPED = "tuned"  # stands for the winners in the package
_FAR = 100  # beyond any distance between shapes


@dataclass(frozen=True)
class Winners:
    place: str
    method: str
    params: dict[str, Params]  # by class, with the fixed ones
    features: dict[str, dict[str, float]]  # of each class's typical training instance, if known

    def of_class(self, name: str | None) -> Params:
        """The named class's parameters, or the only one's."""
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

        return self.params[name]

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
    classes = table.table("classes")

    if method not in method_names():
        raise table.error(f"holds parameters for {method!r}, which is not one of our methods")
    if not classes.content:
        raise classes.error("is empty")

    params = {}
    features = {}
    for name in classes.content:
        entry = classes.table(name)
        params[name] = table.get("fixed", dict, {}) | entry.get("params", dict)
        features[name] = _read_features(entry.table("features", {}))

        with at(entry.place):
            resolve(method, params[name])

    return Winners(table.place, method, params, features)


def _read_features(table: Table) -> dict[str, float]:
    if not table.content:
        return {}

    return {name: table.get(name, float, least=0) for name in SHAPE_FEATURES}
