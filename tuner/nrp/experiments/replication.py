"""The runs of the paper's experiment, with our three steps beside its three methods."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from cmsa.parameters import FLOW
from instances.files.errors import Argument, InputError, unknown
from instances.names import is_generated_name
from tuner.execution.definitions import Changes
from tuner.nrp.experiments.cases import Case, with_budget
from tuner.nrp.experiments.experiment import Experiment
from tuner.nrp.experiments.replication_entrants import (
    check_winners_are_countable,
    replication_entrants,
    replication_labels,
    with_ours_counted,
)
from tuner.nrp.paper import INSTANCE_SEED, LABELS, RATIOS, paper_instances
from tuner.nrp.sources import nrp_sources
from tuner.study.limits import DEFAULT_SECONDS, Limit, limit_of
from tuner.study.sources import Source, check_distinct

_RUN_SEED = 1
_MAX_RUNS = 10_000

_QUICK_SIZES = ("20000", "40000")
_QUICK_SECONDS = 3.0

# The paper's repeats in each cell.
_EXACT_REPEATS = 10
_OTHER_REPEATS = 30


def replication(
    instances: Sequence[str | Path] = (),
    *,
    only: str | None = None,
    methods: Sequence[str] | None = None,
    runs: int | None = None,
    time: float | None = None,
    work: float | None = None,
    tuned: str | Path | None = None,
    quick: bool = False,
    full: bool = False,
    replace: Sequence[str] = (),
) -> Experiment:
    """All the runs of a replication. It takes and raises as `tuner.replicate` does."""
    repeats = _repeats(runs, full)
    limit = limit_of(time, work, _QUICK_SECONDS if quick else DEFAULT_SECONDS)

    labels = replication_labels(methods, limit)
    _check_replaced_are_run(replace, labels)

    entrants = replication_entrants(labels, tuned, limit)
    if time is None and work is None:
        entrants = with_ours_counted(entrants)

    sources = _own_sources(instances, only) if instances else _paper_sources(only, quick)
    cases = [_case(source, ratio, limit) for source in sources for ratio in RATIOS]

    name = "replication-quick" if quick else "replication"
    details: dict[str, Any] = {
        "time": limit.time,
        "instances": {source.name: source.digest for source in sources},
    }

    if limit.is_counted:
        name += "-work"  # another experiment, so another folder
        details |= {"work": limit.work, "solver": FLOW}
        check_winners_are_countable(entrants, cases)

    return Experiment(
        kind="replicate",
        name=name,
        seed=_RUN_SEED,
        cases=cases,
        entrants=entrants,
        repeats={entrant.label: repeats[entrant.label] for entrant in entrants},
        details=details,
        changes=Changes(partial=("method", "instances"), replaced=tuple(replace)),
        newcomers=("flow",) if methods is None else (),
    )


def _repeats(runs: int | None, full: bool) -> dict[str, int]:
    if full and runs is not None:
        raise InputError(Argument("full"), " sets the runs, so leave out ", Argument("runs"))
    if full:
        return dict.fromkeys(LABELS, _OTHER_REPEATS) | {"exact": _EXACT_REPEATS}

    if runs is not None and not 1 <= runs <= _MAX_RUNS:
        raise InputError(Argument("runs"), f" must be from 1 to {_MAX_RUNS:,}, not {runs}")

    return dict.fromkeys(LABELS, runs or 1)


def _check_replaced_are_run(replaced: Sequence[str], labels: Sequence[str]) -> None:
    """One that is left out has not gone, since a replication may be run in parts."""
    for label in replaced:
        if label not in labels:
            raise InputError(Argument("replace"), f": {unknown('method', label, labels)}")


def _paper_sources(only: str | None, quick: bool) -> list[Source]:
    names = paper_instances()
    if quick:
        names = [name for name in names if name[1:].partition("-")[0] in _QUICK_SIZES]

    seeded = {name: f"{name}:{INSTANCE_SEED}" for name in names}
    kept = [seeded[name] for name in names if _is_wanted(only, name, seeded[name])]
    if not kept:
        cause = f"matches none of the instances, which are named like {names[0]}"
        raise InputError(Argument("only", only), f": {cause}")

    return nrp_sources(kept, Path())


def _own_sources(instances: Sequence[str | Path], only: str | None) -> list[Source]:
    sources = nrp_sources([str(instance) for instance in instances], Path())
    check_distinct("the instances", sources)

    kept = []
    for source in sources:
        path = Path(source.name)
        if _is_wanted(only, source.name, path.name, path.stem):
            kept.append(source)

    if not kept:
        raise InputError(Argument("only", only), ": matches none of the instances given")

    return kept


def _is_wanted(only: str | None, *names: str) -> bool:
    return only is None or any(fnmatchcase(name, only) for name in names)


def _case(source: Source, ratio: float, limit: Limit) -> Case:
    group = source.name[0] if is_generated_name(source.name) else "files"
    return Case(f"{group}-{ratio}", with_budget(source, ratio), limit)
