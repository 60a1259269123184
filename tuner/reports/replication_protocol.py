"""How a replication was run, and where that differs from the paper."""

from collections import Counter

from tuner.execution.jobs import CRASHED, KILLED
from tuner.execution.store import Store
from tuner.nrp.experiments.solver_notice import solver_notice
from tuner.nrp.paper import INSTANCE_SEED, LABELS
from tuner.reports.document import Grid
from tuner.study.limits import Clock, Limit, limit_of
from tuner.wording import counted


def protocol_text(store: Store) -> str:
    sentences = [
        _runs_sentence(store),
        _clocks_sentence(store),
        solver_notice(store.definition),
        _flow_sentence(store),
        _tuned_sentence(store),
        _auto_sentence(store),
    ]
    return " ".join(sentence for sentence in sentences if sentence)


def difference_grid(store: Store) -> Grid:
    environment = store.note("environments")[0]
    machine = f"{environment['processor']}, with no cap on memory"
    backend = f"SCIP, through OR-Tools {environment['ortools']}"

    limit = _limit(store)
    limit_text = str(limit)
    if limit.is_counted:
        limit_text += ", counted in place of time; a unit is about a second"
        backend = f"solver=flow: the LP by minimum cut, and on the core {backend}"

    if counted_labels := _counted_labels(store):
        limit_text += f"; {Limit(limit.amount, Clock.WORK)} for {', '.join(counted_labels)}"

    repeats = ", ".join(_repeats_text(store, label) for label in _labels(store))
    answer = "the best MIP solution or construction, so there always is one"

    rows = [
        ["instances", "random; one of the 24 is public", _instances_text(store)],
        ["MIP backend", "CPLEX 12.6.2", backend],
        ["machine", "Core 2 Quad, with 2 GB a run", machine],
        ["time limit", "60 s", limit_text],
        ["runs in a cell", "10 of exact, 30 of each CMSA", repeats],
        ["answer of CMSA", "the best MIP solution", answer],
    ]
    return Grid("differences", ["", "the paper", "here"], rows, "What differs from the paper.")


def _limit(store: Store) -> Limit:
    return limit_of(store.definition["time"], store.definition.get("work"))


def _runs_sentence(store: Store) -> str:
    stored = len(store.rows)
    planned = store.note("planned", 0)
    runs = f"Unfinished: {stored} of {planned}" if stored < planned else str(stored)

    instances = len(store.definition["instances"])
    stops = Counter(row.stop for row in store.rows.values())

    return (
        f"{runs} runs on {counted(instances, 'instance')}, "
        f"at {_limit(store)} and one core each; "
        f"{stops[KILLED]} were killed at the deadline and {stops[CRASHED]} crashed."
    )


def _labels(store: Store) -> list[str]:
    return [label for label in LABELS if label in store.definition["method"]]


def _counted_labels(store: Store) -> list[str]:
    """Those that a timed replication limits by work."""
    methods = store.definition["method"]
    return [label for label in _labels(store) if methods[label].get("counted")]


def _clocks_sentence(store: Store) -> str | None:
    counted_labels = _counted_labels(store)
    if not counted_labels:
        return None

    sentence = (
        "Counted, with a unit of work in place of each second, so that they repeat exactly: "
        f"{', '.join(counted_labels)}."
    )

    timed_labels = [label for label in _labels(store) if label not in counted_labels]
    if timed_labels:
        sentence += f" Timed: {', '.join(timed_labels)}."

    return sentence


def _flow_sentence(store: Store) -> str | None:
    if "flow" not in store.definition["method"]:
        return None

    return "flow is cmsa_s with the paper's parameters, and solver=flow in place of SCIP."


def _tuned_sentence(store: Store) -> str | None:
    tuned = store.definition["method"].get("tuned")
    if not tuned:
        return None

    return f"tuned is {tuned['method']} with the nearest tuned class's parameters."


def _auto_sentence(store: Store) -> str | None:
    chosen = Counter(row.method for row in store.ordered_rows() if row.label == "auto")
    if not chosen:
        return None

    choices = [f"{method} in {count} runs" for method, count in chosen.most_common()]
    return f"auto chose {', '.join(choices)}."


def _instances_text(store: Store) -> str:
    names = store.definition["instances"]
    if all(name.endswith(f":{INSTANCE_SEED}") for name in names):
        return f"other random ones of the same sizes, seed {INSTANCE_SEED}"

    return "your own"


def _repeats_text(store: Store, label: str) -> str:
    """A method's runs in a cell; a range, where the cells differ."""
    runs = [row for row in store.rows.values() if row.label == label]
    runs_by_cell = Counter((run.instance, run.ratio) for run in runs)
    fewest = min(runs_by_cell.values(), default=0)
    most = max(runs_by_cell.values(), default=0)

    if fewest == most:
        return f"{most} of {label}"

    return f"{fewest}–{most} of {label}"
