"""Making stored runs again, from nothing but their rows and their instances."""

import random
from collections.abc import Sequence
from contextlib import closing

from cmsa.methods import method_named
from tuner.execution.definitions import Definition
from tuner.execution.jobs import INTERRUPTED
from tuner.execution.pools import Pool
from tuner.execution.progress import OnProgress, StudyProgress
from tuner.execution.rows import Row
from tuner.execution.tasks import Task
from tuner.nrp.experiments.cases import with_budget
from tuner.nrp.target import MethodTarget
from tuner.nrp.verification.locations import InstanceFinder
from tuner.nrp.verification.results import Difference
from tuner.study.limits import limit_of
from tuner.version import environment
from tuner.wording import amount

# All that a counted run decides. Its trace has each new best value, with the work spent by then.
_COMPARED = ("score", "bound", "iterations", "status", "stop", "work_spent", "budget", "trace")


def sample_of(rows: Sequence[Row], size: int | None, seed: int) -> list[Row]:
    """In their own order. A larger sample of the same seed holds the smaller one."""
    places = list(range(len(rows)))
    random.Random(seed).shuffle(places)
    return [rows[place] for place in sorted(places[:size])]


def tasks_of(rows: Sequence[Row], definition: Definition, finder: InstanceFinder) -> list[Task]:
    names = dict.fromkeys(row.instance for row in rows)
    sources = {name: finder.find(name) for name in names}
    iterations = definition.get("target", {}).get("iterations")

    tasks = []
    for number, row in enumerate(rows):
        budget = row.budget if row.ratio is None else None
        source = with_budget(sources[row.instance], row.ratio, budget)
        target = MethodTarget(method_named(row.method), limit_of(None, row.work), iterations)

        cls = str(number)  # so that no two tasks share a key
        tasks.append(Task(cls, row.phase, row.label, source, target, row.params, row.seed))

    return tasks


def rerun(
    rows: Sequence[Row], tasks: Sequence[Task], pool: Pool, on_progress: OnProgress
) -> list[Difference]:
    """Make each row's task, and return the differences in the rows' order."""
    new_rows: dict[str, Row] = {}

    def show_progress() -> None:
        if on_progress:
            on_progress(StudyProgress(len(new_rows), len(tasks), "verifying", None))

    show_progress()
    with closing(pool.run(tasks)) as bursts:
        for burst in bursts:
            if any(row.stop == INTERRUPTED for row in burst):
                raise KeyboardInterrupt

            new_rows |= {row.key: row for row in burst}
            show_progress()

    compared = [_compared(row, new_rows[task.key]) for row, task in zip(rows, tasks, strict=True)]
    return [difference for difference in compared if difference.values]


def changed_versions(environments: Sequence[dict[str, str]]) -> dict[str, tuple[str, str]]:
    """What the study had, when it began or resumed, where this machine has something else."""
    changed = {}
    for name, present in environment().items():
        former = dict.fromkeys(each[name] for each in environments if name in each)
        if name != "cores" and set(former) - {present}:
            changed[name] = (" and ".join(former), present)

    return changed


def _compared(stored: Row, new: Row) -> Difference:
    pairs = {column: (getattr(stored, column), getattr(new, column)) for column in _COMPARED}
    differing = {column: pair for column, pair in pairs.items() if pair[0] != pair[1]}
    return Difference(_in_words(stored), differing)


def _in_words(row: Row) -> str:
    budget = f"budget {amount(row.budget or 0)}" if row.ratio is None else f"ratio {row.ratio:g}"
    limit = limit_of(None, row.work)
    return f"class {row.cls}, {row.label} on {row.instance}, {budget}, {limit}, seed {row.seed}"
