"""Reading best.json: the tuned parameters of each class."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from cmsa.parameters import METHODS, Params, resolve
from instances.errors import InputError, unknown
from tuner.study.tables import at, read_versioned_json

FORMAT = 1
SHIPPED = "tuned"  # stands for the winners in the package
_DATA = Path(__file__).parent / "data"
SHIPPED_FILES = {"cmsa": _DATA / "best.json", "guided": _DATA / "best-guided.json"}


@dataclass(frozen=True)
class Winners:
    place: str
    method: str
    params: dict[str, Params]  # by class, with the fixed ones
    features: dict[str, dict[str, float]]  # of each class's typical training instance

    def of_class(self, name: str | None) -> Params:
        if name is None and len(self.params) > 1:
            raise InputError(f"{self.place}: has several classes; name one with --class: {', '.join(self.params)}")
        if name is not None and name not in self.params:
            raise InputError(f"{self.place}: {unknown('class', name, self.params)}")
        return self.params[name or next(iter(self.params))]

    def nearest_class(self, features: Mapping[str, float], group: str = "") -> str:
        """The class most like an instance. Without features, a name like a-0.3 stands for that group and ratio."""

        def distance(name: str) -> float:
            if self.features[name]:
                return math.dist(shape_of(self.features[name]), shape_of(features))
            return 100 - 2 * name.endswith(f"{features['ratio']:.1f}") - (name[:1] == group)

        return min(self.params, key=distance)


def shape_of(features: Mapping[str, float]) -> list[float]:
    """Shape counts for more than size: the paper's groups differ in customers and pairs for each requirement."""
    n = max(features["n"], 1)
    per_requirement = [math.log((features["m"] + 1) / n), features["k"] / n]
    return [*per_requirement, 4 * features["ratio"], math.log(features["requests"] + 1), 0.1 * math.log(n)]


def read_winners(path: str | Path, wanted_method: str | None = None) -> Winners:
    """The package has winners for `guided` too, but gives those of `cmsa` unless they are wanted."""
    if path == SHIPPED and not Path(path).is_file():
        path = SHIPPED_FILES.get(wanted_method or "", SHIPPED_FILES["cmsa"])
    table = read_versioned_json(path, FORMAT)
    method, classes = table.get("method", str), table.table("classes")
    if method not in METHODS:
        raise table.error(f"holds parameters for {method!r}, which is not one of our methods")
    if not classes.content:
        raise classes.error("is empty")
    params, features = {}, {}
    for name in classes.content:
        entry = classes.table(name)
        params[name] = table.get("fixed", dict, {}) | entry.get("params", dict)
        known = entry.table("features", {})
        features[name] = {
            key: known.get(key, float, least=0) for key in ("n", "m", "k", "ratio", "requests") if known.content
        }
        with at(entry.place):
            resolve(method, params[name])
    return Winners(table.place, method, params, features)
