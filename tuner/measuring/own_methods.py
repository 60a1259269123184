"""A [[method]] table that names a user's own solver: a command, a function or a tuning study."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from instances.files.errors import InputError, at
from instances.files.tables import Table
from tuner.scenarios.reading import read_scenario
from tuner.search.recommendations import Recommendations, read_recommendations
from tuner.space.space import Space
from tuner.space.values import Params
from tuner.study.space import read_start
from tuner.study.target import Target, read_target
from tuner.study.tuning import read_tuning_study

_NOT_OF_THE_TARGET = ("label", "class", "params")


@dataclass(frozen=True)
class OwnMethod:
    label: str
    target: Target
    params: Params = field(default_factory=dict)  # on top of the target's fixed ones
    trained_on: frozenset[str] = frozenset()  # the digests of the instances that it was tuned on


def read_own_method(
    table: Table, shared: Table, folder: Path, kinds: Sequence[type[Target]]
) -> OwnMethod:
    """`shared` is [target], whose keys apply wherever the method gives none."""
    if "study" in table:
        return _from_study(table, folder, kinds)

    if _names_winners(table):
        params = _recommended(table, _read_winners(table, folder))
    else:
        params = table.get("params", dict, {})

    own = {key: value for key, value in table.content.items() if key not in _NOT_OF_THE_TARGET}
    content = shared.content | own | {"params": shared.get("params", dict, {}) | params}

    no_space = Space({})
    target = read_target(Table(content, table.place), folder, kinds)
    target = target.fitted_to(no_space, table.place)

    for warning in target.warnings_for(no_space):
        warnings.warn(f"{table.place}: {warning}", stacklevel=1)

    return OwnMethod(table.get("label", str, target.name), target)


def _from_study(table: Table, folder: Path, kinds: Sequence[type[Target]]) -> OwnMethod:
    """The study's target, with its default, with some values changed, or with a winner."""
    table.allow("study", *_NOT_OF_THE_TARGET)
    path = folder / table.get("study", str)

    with at(table.place):
        study = read_scenario(path) or read_tuning_study(path, kinds)

    label = table.get("label", str, study.name)
    if not _names_winners(table):
        return OwnMethod(label, study.target, read_start(table.table("params", {}), study.space))

    winners = _read_winners(table, folder)
    if winners.method != study.target.name:
        cause = f"holds parameters for {winners.method}, not for {study.target.name}"
        raise table.error(f"{winners.place}: {cause}")

    trained_on = frozenset(source.digest for cls in study.classes for source in cls.train)
    return OwnMethod(label, study.target, _recommended(table, winners), trained_on)


def _names_winners(table: Table) -> bool:
    is_path = isinstance(table.content.get("params"), str)
    if "class" in table and not is_path:
        raise table.error("class picks a winner, so params must name a best.json")

    return is_path


def _read_winners(table: Table, folder: Path) -> Recommendations:
    with at(table.place):
        return read_recommendations(folder / table.get("params", str))


def _recommended(table: Table, winners: Recommendations) -> Params:
    name = table.get("class", str, None)
    if name is None and len(winners.params) > 1:
        cause = f"has several classes; name one with the key 'class': {', '.join(winners.params)}"
        raise InputError(f"{table.place}: {winners.place}: {cause}")

    with at(table.place):
        name = winners.class_named(name)

    winners.warn_if_behind([name])
    return winners.params[name]
