"""A best.json of one of our methods, and the class in it that suits an instance."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from cmsa.methods import method_names, resolve
from instances.files.errors import at
from instances.files.tables import Table, read_versioned_json
from tuner.nrp.shapes import SHAPE_FEATURES, shape_distance
from tuner.nrp.shipped import WINNER_FILES
from tuner.search.best_file import FORMAT
from tuner.search.recommendations import Recommendations, recommendations_in

SHIPPED = "tuned"  # stands for the winners in the package
_FAR = 100  # beyond any distance between shapes


@dataclass(frozen=True)
class Winners(Recommendations):
    features: dict[str, dict[str, float]]  # of each class's typical training instance, if known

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
    if method not in method_names():
        raise table.error(f"holds parameters for {method!r}, which is not one of our methods")

    recommendations = recommendations_in(table)

    features = {}
    for name, params in recommendations.params.items():
        entry = table.table("classes").table(name)
        features[name] = _read_features(entry.table("features", {}))

        with at(entry.place):
            resolve(method, params)

    return Winners(**vars(recommendations), features=features)


def _read_features(table: Table) -> dict[str, float]:
    if not table.content:
        return {}

    return {name: table.get(name, float, least=0) for name in SHAPE_FEATURES}
