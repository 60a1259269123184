"""A tuning study's definition."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from instances.files.errors import InputError, unknown
from instances.files.tables import Table, read_toml
from tuner.space.space import Space
from tuner.space.values import Params
from tuner.study.aggregate import Aggregate
from tuner.study.classes import InstanceClass, read_classes
from tuner.study.samplers import OUR_SAMPLER, Sampler, checked_sampler, name_of
from tuner.study.seeds import derived_seed
from tuner.study.sources import Source
from tuner.study.space import read_space, read_starts
from tuner.study.space_files.in_study import read_named_space
from tuner.study.space_files.switches import TakesSwitches
from tuner.study.target import Target, read_target

_KEYS = (
    *("name", "seed", "runs", "hours", "test_seeds", "sampler", "aggregate", "target"),
    *("space", "forbid", "forbidden", "start", "class"),
)
MAX_RUNS = 10**7
_MAX_HOURS = 10**5
_RUNS_WITHIN_HOURS = 20_000  # at most, where only `hours` limits a study
MIN_INSTANCES = 10  # that a race uses of those it has, however few its runs
RUNS_PER_START = 4  # at least, so that the first round can pay for them all
_ADVISED_RUNS_PER_PARAMETER = 15


@dataclass(frozen=True)
class TuningStudy:
    name: str
    seed: int
    max_runs: int  # that the search may spend on each class
    test_seeds: int
    target: Target
    space: Space
    classes: list[InstanceClass]
    starts: list[Params] = field(default_factory=list)  # candidates beside the default
    sampler: Sampler = OUR_SAMPLER
    aggregate: Aggregate = Aggregate.RELATIVE
    max_hours: float | None = None  # on the wall, for all the classes and their tests

    # Where a scenario limits the sum of the search's runs, which then ends before `max_runs`.
    max_seconds: float | None = None

    # What a scenario takes for `jobs` and `out` where they are not given. Neither is stored.
    jobs: int | None = None
    folder_name: str | None = None

    notices: tuple[str, ...] = ()  # the warnings that reading it gave, for its report

    @property
    def is_counted(self) -> bool:
        return self.target.limit is not None and self.target.limit.is_counted

    @property
    def is_limited_by_time(self) -> bool:
        return self.max_seconds is not None or self.max_hours is not None

    def advised_runs(self, cls: InstanceClass) -> int:
        """The fewest with which a search is of use."""
        return _least_runs(cls) + _ADVISED_RUNS_PER_PARAMETER * len(self.space.parameters)

    def seed_of_run(self, cls: InstanceClass, source: Source, repeat: int) -> int:
        """Every configuration gets the same, so that their runs pair up."""
        return derived_seed(self.seed, cls.name, source.name, repeat)

    def definition(self) -> dict[str, Any]:
        """What is stored, and compared on resuming: all but the runs and hours, which may rise."""
        definition = {
            "kind": "tune",
            "name": self.name,
            "seed": self.seed,
            "test_seeds": self.test_seeds,
            "target": self.target.definition(),
            "space": self.space.definition(),
            "class": {cls.name: cls.definition() for cls in self.classes},
        }
        if self.starts:
            definition["start"] = self.starts
        if self.max_seconds is not None:
            definition["seconds"] = self.max_seconds
        if self.sampler != OUR_SAMPLER:
            definition["sampler"] = name_of(self.sampler)
        if self.aggregate is not Aggregate.RELATIVE:
            definition["aggregate"] = self.aggregate.value

        return definition


def read_tuning_study(path: str | Path, kinds: Sequence[type[Target]]) -> TuningStudy:
    """Read and check a study file for `tune`, whose target is of one of the `kinds`."""
    table = read_toml(path)
    if "method" in table and "space" not in table:
        raise table.error(
            "has [[method]] tables and no [space], so it is a study for `cmsa-tuner measure`"
        )

    return study_from(table, path, kinds)


def study_from(table: Table, path: str | Path, kinds: Sequence[type[Target]]) -> TuningStudy:
    """Check a study file's content. `path` gives its folder, and its name if it has none."""
    table.allow(*_KEYS)

    folder = Path(path).absolute().parent
    target = read_target(table.table("target"), folder, kinds)

    if isinstance(table.content.get("space"), str):
        named = read_named_space(table, Path(path).parent)
        space = named.space
        starts = named.starts
        if isinstance(target, TakesSwitches):
            target = target.with_switches(named.switches)
    else:
        space = _read_space_for(target, table)
        starts = read_starts(table, space)

    _check_none_is_fixed(space, target, table)
    target = target.fitted_to(space, table.place)

    max_hours = _read_hours(table)
    max_runs = table.get("runs", int, _RUNS_WITHIN_HOURS, least=1)
    test_seeds = table.get("test_seeds", int, 1, least=1)
    if max(max_runs, test_seeds) > MAX_RUNS:
        raise table.error(f"runs and test_seeds must be at most {MAX_RUNS:,}")
    if test_seeds > 1 and target.is_deterministic:
        raise table.error("a deterministic target has one seed an instance; leave out test_seeds")

    study = TuningStudy(
        name=study_name(table, path),
        seed=table.get("seed", int, 1, least=0),
        max_runs=max_runs,
        test_seeds=test_seeds,
        target=target,
        space=space,
        classes=read_classes(table, folder, target),
        starts=starts,
        sampler=checked_sampler(table.content.get("sampler", OUR_SAMPLER), table.place),
        aggregate=_read_aggregate(table),
        max_hours=max_hours,
    )
    _check_enough_runs(study, table)
    return study


def study_name(table: Table, path: str | Path) -> str:
    name = table.get("name", str, Path(path).stem)
    if not name.strip(". "):
        raise table.error("name is empty")

    return name


def _read_hours(study: Table) -> float | None:
    if "runs" not in study and "hours" not in study:
        raise study.error("the key 'runs' is missing; give it, or 'hours', or both")

    hours = study.get("hours", float, None)
    if hours is not None and not 0 < hours <= _MAX_HOURS:
        raise study.error(f"hours must be above 0 and at most {_MAX_HOURS:,}, not {hours}")

    return hours


def _read_aggregate(study: Table) -> Aggregate:
    name = study.get("aggregate", str, Aggregate.RELATIVE.value)
    names = [aggregate.value for aggregate in Aggregate]
    if name.lower() not in names:
        raise study.error(unknown("aggregate", name, names))

    return Aggregate(name.lower())


def _read_space_for(target: Target, study: Table) -> Space:
    if target.defaults:
        # A misspelt parameter would otherwise be reported as lacking a default.
        study.table("space").allow(*target.defaults)

    return read_space(study, target.defaults)


def _check_none_is_fixed(space: Space, target: Target, study: Table) -> None:
    for name in space.parameters:
        if name in target.params:
            place = f"{study.place}, space, {name}"
            raise InputError(f"{place}: is also held fixed in the target's params")


def _check_enough_runs(study: TuningStudy, table: Table) -> None:
    for cls in study.classes:
        if study.max_runs < _least_runs(cls):
            raise table.error(
                f"runs = {study.max_runs} cannot compare even one candidate with the default "
                f"on {_least_runs(cls) // 2} training instances of class {cls.name!r}; "
                f"that takes {_least_runs(cls)}, and a useful search {study.advised_runs(cls)}"
            )

        needed = _least_runs(cls) + RUNS_PER_START * len(study.starts)
        if study.max_runs < needed:
            starts = f"{len(study.starts)} starting configurations"
            raise table.error(f"runs = {study.max_runs} is too few for {starts}; give {needed}")


def _least_runs(cls: InstanceClass) -> int:
    return 2 * min(len(cls.train), MIN_INSTANCES)
