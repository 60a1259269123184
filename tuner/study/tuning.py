"""A tuning study's definition."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from cmsa.parameters import check_countable, resolve
from tuner.study.classes import InstanceClass, read_classes
from tuner.study.solvers import reachable_solvers
from tuner.study.space import Space, read_space
from tuner.study.tables import Table, at, read_toml
from tuner.study.targets import Target, check_space, read_target

MAX_RUNS = 10**7


@dataclass(frozen=True)
class TuningStudy:
    name: str
    seed: int
    runs: int  # that the search may spend on each class
    test_seeds: int
    target: Target
    space: Space
    classes: list[InstanceClass]
    folder: Path

    def definition(self) -> dict[str, Any]:
        """All that fixes the study but `runs`, which may be raised. It is stored, and compared on resuming."""
        classes = {
            cls.name: {
                "ratio": cls.ratio,
                "budget": cls.budget,
                "train": {source.name: source.digest for source in cls.train},
                "test": {source.name: source.digest for source in cls.test},
            }
            for cls in self.classes
        }
        common = {"kind": "tune", "name": self.name, "seed": self.seed, "test_seeds": self.test_seeds}
        return common | {"target": self.target.definition(), "space": asdict(self.space), "class": classes}


def read_tuning_study(path: str | Path) -> TuningStudy:
    """Read and check a study file for `tune`.

    Args:
        path: The TOML file.

    Returns:
        The study, with every instance read.

    Raises:
        InputError: If the file or an instance is bad, or a limit in work could meet a solver that cannot be counted.
    """
    table = read_toml(path)
    if "method" in table.content and "space" not in table.content:
        raise table.error("has [[method]] tables and no [space], so it is a study for `cmsa-tuner measure`")
    table.allow("name", "seed", "runs", "test_seeds", "target", "space", "forbidden", "class")
    folder = Path(path).absolute().parent
    target = read_target(table.table("target"), folder)
    if target.method:
        # A misspelt parameter would otherwise be reported as lacking a default.
        table.table("space").allow(*target.defaults)
    space = read_space(table, target.defaults)
    check_space(target, space, table)
    if target.work is not None:
        _check_countable(target, space, table)

    runs, test_seeds = table.get("runs", int, least=1), table.get("test_seeds", int, 1, least=1)
    if max(runs, test_seeds) > MAX_RUNS:
        raise table.error(f"runs and test_seeds must be at most {MAX_RUNS:,}")
    classes = read_classes(table, folder, is_nrp=target.method is not None)
    for cls in classes:
        if runs < least_runs(cls):
            raise table.error(
                f"runs = {runs} cannot compare even one candidate with the default on the {len(cls.train)} training "
                f"instances of class {cls.name!r}; that takes {least_runs(cls)}, "
                f"and a useful search {advised_runs(space, cls)}"
            )
    return TuningStudy(
        study_name(table, path), table.get("seed", int, 1, least=0), runs, test_seeds, target, space, classes, folder
    )


def _check_countable(target: Target, space: Space, study: Table) -> None:
    assert target.method is not None
    place = "space, solver" if "solver" in space.dimensions else "target"

    with at(f"{study.place}, {place}"):
        for solver in reachable_solvers(target, space):
            check_countable(target.method, resolve(target.method, {"solver": solver}))


def study_name(table: Table, path: str | Path) -> str:
    name = table.get("name", str, Path(path).stem)
    if not name.strip(". "):
        raise table.error("name is empty")
    return name


def least_runs(cls: InstanceClass) -> int:
    return 2 * len(cls.train)


def advised_runs(space: Space, cls: InstanceClass) -> int:
    return least_runs(cls) + 15 * len(space.dimensions)
