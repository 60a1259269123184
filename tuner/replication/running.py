"""The runs of the paper's experiment, with the tuned and the selected method beside its three."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from instances.errors import InputError, unknown
from instances.names import is_generated_name
from tuner.batches import Batch, Case, Entrant, run_batch
from tuner.execution.workers import OnProgress
from tuner.replication.paper import INSTANCE_SEED, LABELS, PAPER_METHODS, RATIOS, paper_instances
from tuner.selection.queries import selector_for
from tuner.study.classes import check_distinct
from tuner.study.sources import Source, nrp_sources
from tuner.study.targets import check_time
from tuner.winners import SHIPPED, read_winners

_RUN_SEED = 1
_QUICK_SIZES, _QUICK_TIME = ("20000", "40000"), 3.0
_MAX_RUNS = 10_000


def replicate(
    instances: Sequence[str | Path] = (),
    out: str | Path | None = None,
    *,
    only: str | None = None,
    methods: Sequence[str] = LABELS,
    runs: int | None = None,
    time: float | None = None,
    tuned: str | Path | None = None,
    quick: bool = False,
    full: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    on_progress: OnProgress = None,
) -> Path:
    """Run or resume the replication, on the paper's 24 instances unless others are given, and return its folder."""
    batch = replication_batch(instances, only, methods, runs, time, tuned, quick, full)
    return run_batch(batch.as_begun(out), out, jobs, scheduler, on_progress)


def replication_batch(
    instances: Sequence[str | Path],
    only: str | None,
    methods: Sequence[str],
    runs: int | None,
    time: float | None,
    tuned: str | Path | None,
    quick: bool,
    full: bool,
) -> Batch:
    if runs is not None and (full or not 1 <= runs <= _MAX_RUNS):
        raise InputError(
            "--full sets the runs, so leave out --runs"
            if full
            else f"--runs must be from 1 to {_MAX_RUNS:,}, not {runs}"
        )
    limit = check_time((_QUICK_TIME if quick else 60.0) if time is None else time)
    entrants = _entrants(methods, tuned)
    sources = _own_sources(instances, only) if instances else _paper_sources(only, quick)
    cases = [Case(_group(source.name, ratio), source, ratio, None, limit) for source in sources for ratio in RATIOS]
    repeats = {entrant.label: (10 if entrant.label == "exact" else 30) if full else runs or 1 for entrant in entrants}
    about = {
        "kind": "replicate",
        "name": "replication-quick" if quick else "replication",
        "seed": _RUN_SEED,
        "time": limit,
        "instances": {source.name: source.digest for source in sources},
    }
    return Batch(about, cases, entrants, repeats, ("method", "instances"))


def _entrants(labels: Sequence[str], tuned: str | Path | None) -> list[Entrant]:
    for label in labels or [""]:
        if label not in LABELS:
            raise InputError(f"--methods: {unknown('method', label, LABELS)}")
    winners = read_winners(tuned or SHIPPED)
    entrants = [Entrant(method, method) for method in PAPER_METHODS]
    entrants += [
        Entrant("tuned", winners.method, winners=winners, is_shipped=tuned in (None, SHIPPED)),
        Entrant("auto", "auto", selector=selector_for(None), is_shipped=True),
    ]
    return [entrant for entrant in entrants if entrant.label in labels]


def _paper_sources(only: str | None, quick: bool) -> list[Source]:
    names = [name for name in paper_instances() if not quick or name[1:].partition("-")[0] in _QUICK_SIZES]
    kept = [f"{name}:{INSTANCE_SEED}" for name in names if _is_wanted(only, name, f"{name}:{INSTANCE_SEED}")]
    if not kept:
        raise InputError(f"--only {only}: matches none of the instances, which are named like {names[0]}")
    return nrp_sources(kept, Path())


def _own_sources(instances: Sequence[str | Path], only: str | None) -> list[Source]:
    sources = nrp_sources([str(instance) for instance in instances], Path())
    check_distinct("the instances", sources)
    kept = [
        source for source in sources if _is_wanted(only, source.name, Path(source.name).name, Path(source.name).stem)
    ]
    if not kept:
        raise InputError(f"--only {only}: matches none of the instances given")
    return kept


def _is_wanted(only: str | None, *names: str) -> bool:
    return only is None or any(fnmatchcase(name, only) for name in names)


def _group(name: str, ratio: float) -> str:
    return f"{name[0] if is_generated_name(name) else 'files'}-{ratio}"
