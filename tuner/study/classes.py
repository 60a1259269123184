"""The [[class]] tables of a study file."""

from dataclasses import dataclass
from pathlib import Path

from instances.errors import InputError
from instances.model import check_ratio
from tuner.study.sources import Source, nrp_sources, opaque_sources
from tuner.study.tables import REQUIRED, Table, at


@dataclass(frozen=True)
class InstanceClass:
    name: str
    ratio: float | None
    budget: float | None
    train: list[Source]
    test: list[Source]


def read_classes(study: Table, folder: Path, *, is_nrp: bool) -> list[InstanceClass]:
    classes = [_read_class(table, folder, is_nrp) for table in named_classes(study)]
    trained = {source.digest: (cls, source) for cls in classes for source in cls.train}
    for cls in classes:
        for role, sources in (("train", cls.train), ("test", cls.test)):
            check_distinct(f"{study.place}, class {cls.name!r}, {role}", sources)
        for source in cls.test:
            if source.digest in trained:
                trainer, twin = trained[source.digest]
                alias = (
                    ""
                    if (trainer, twin.name) == (cls, source.name)
                    else f" (class {trainer.name!r} trains on {twin.name})"
                )
                raise study.error(f"class {cls.name!r}: the instance {source.name} is in both train and test{alias}")
    return classes


def check_distinct(place: str, sources: list[Source]) -> None:
    """A repeated instance would count twice as evidence."""
    names: dict[str, str] = {}
    for source in sources:
        if source.digest in names:
            raise InputError(f"{place}: {names[source.digest]} and {source.name} are the same instance")
        names[source.digest] = source.name


def named_classes(study: Table, default: list[dict] = REQUIRED) -> list[Table]:
    """The class tables, each placed by its name."""
    named: dict[str, Table] = {}
    for table in study.tables("class", default):
        if "name" not in table.content:
            table.allow("name", "ratio", "budget", "time", "work", "train", "test", "instances")
        name = table.get("name", str)
        if name in named:
            raise table.error(f"another class is also named {name!r}")
        named[name] = Table(table.content, f"{study.place}, class {name!r}")
    return list(named.values())


def read_sources(table: Table, key: str, folder: Path, *, is_nrp: bool = True) -> list[Source]:
    entries = table.each(key, str)
    with at(f"{table.place}, {key}"):
        return (nrp_sources if is_nrp else opaque_sources)(entries, folder)


def check_budget(table: Table, sources: list[Source], ratio: float | None, budget: float | None) -> None:
    if ratio is not None and budget is None:
        check_ratio(table.place, ratio)
        return
    with at(table.place):
        for source in sources:
            source.instance().budget_for(ratio, budget)


def _read_class(table: Table, folder: Path, is_nrp: bool) -> InstanceClass:
    table.allow("name", "train", "test", "ratio", "budget")
    ratio, budget = table.get("ratio", float, None), table.get("budget", float, None)
    train, test = (read_sources(table, key, folder, is_nrp=is_nrp) for key in ("train", "test"))
    if is_nrp:
        check_budget(table, train + test, ratio, budget)
    return InstanceClass(table.get("name", str), ratio, budget, train, test)
