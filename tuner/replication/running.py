"""The runs of the paper's experiment, with the tuned and the selected method beside its three."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from cmsa.parameters import FLOW, Params
from instances.errors import InputError, unknown
from instances.names import is_generated_name
from tuner.batches import Batch, Case, Entrant, run_batch
from tuner.execution.workers import OnProgress
from tuner.replication.paper import INSTANCE_SEED, LABELS, PAPER_METHODS, RATIOS, paper_instances
from tuner.selection.queries import selector_for
from tuner.study.classes import check_distinct
from tuner.study.limits import DEFAULT_SECONDS, Limit, limit_of
from tuner.study.solvers import is_countable
from tuner.study.sources import Source, nrp_sources
from tuner.study.tables import at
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
    work: float | None = None,
    tuned: str | Path | None = None,
    quick: bool = False,
    full: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    on_progress: OnProgress = None,
) -> Path:
    """Run or resume the replication, on the paper's 24 instances unless others are given.

    Args:
        instances: Files or generated names.
        out: The folder; by default under results/.
        only: A glob that the instances' names must match.
        methods: Which of exact, cmsa_r, cmsa_s, tuned and auto to run.
        runs: Of each method in each cell; 1 by default.
        time: The time limit in seconds; 60 by default, or 3 with `quick`.
        work: A limit in work, in place of `time`. SCIP's work cannot be counted, so the paper's three methods
            and `tuned` then run with solver=flow, and the report says so.
        tuned: A best.json, in place of the shipped one.
        quick: Whether to run only the two smallest sizes.
        full: Whether to make the paper's repeats.
        jobs: Runs at once; by default one for each core.
        scheduler: The address of a Dask scheduler to run on.
        on_progress: Called after each run.

    Returns:
        The folder.

    Raises:
        InputError: If an argument or instance is bad, or the folder holds another study.
    """
    batch = replication_batch(instances, only, methods, runs, time, tuned, quick, full, work)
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
    work: float | None = None,
) -> Batch:
    """All the runs of a replication. It takes and raises as `replicate` does."""
    if runs is not None and (full or not 1 <= runs <= _MAX_RUNS):
        raise InputError(
            "--full sets the runs, so leave out --runs"
            if full
            else f"--runs must be from 1 to {_MAX_RUNS:,}, not {runs}"
        )

    limit = limit_of(time, work, _QUICK_TIME if quick else DEFAULT_SECONDS)
    entrants = _entrants(methods, tuned, limit)
    sources = _own_sources(instances, only) if instances else _paper_sources(only, quick)
    cases = [Case(_group(source.name, ratio), source, ratio, None, limit) for source in sources for ratio in RATIOS]
    repeats = {entrant.label: (10 if entrant.label == "exact" else 30) if full else runs or 1 for entrant in entrants}

    for entrant in entrants:
        if limit.is_counted and entrant.winners:
            with at(entrant.winners.place):
                entrant.check_countable(cases)

    name = "replication-quick" if quick else "replication"
    if limit.is_counted:
        name += "-work"  # another experiment, so another folder

    about = {
        "kind": "replicate",
        "name": name,
        "seed": _RUN_SEED,
        "time": limit.time,
        "instances": {source.name: source.digest for source in sources},
    }
    if limit.is_counted:
        about |= {"work": limit.work, "solver": FLOW}

    return Batch(about, cases, entrants, repeats, ("method", "instances"))


def _entrants(labels: Sequence[str], tuned: str | Path | None, limit: Limit) -> list[Entrant]:
    for label in labels or [""]:
        if label not in LABELS:
            raise InputError(f"--methods: {unknown('method', label, LABELS)}")

    winners = read_winners(tuned or SHIPPED)
    tuned_solver = _solver_for(winners.method, limit)

    entrants = [Entrant(method, method, _solver_for(method, limit)) for method in PAPER_METHODS]
    entrants += [
        Entrant("tuned", winners.method, tuned_solver, winners=winners, is_shipped=tuned in (None, SHIPPED)),
        Entrant("auto", "auto", selector=selector_for(None), is_shipped=True),
    ]
    return [entrant for entrant in entrants if entrant.label in labels]


def _solver_for(method: str, limit: Limit) -> Params:
    """Under work, flow stands in for the backend of a method that would leave its whole search to one."""
    if limit.is_counted and not is_countable(method, {}):
        return {"solver": FLOW}

    return {}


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
