"""Our methods on a list of cases: a measurement or a replication."""

import warnings
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from cmsa.methods import method_named
from instances.files.errors import Argument, InputWarning
from tuner.execution.definitions import Changes, Definition
from tuner.execution.folders import resumed_definition
from tuner.execution.tasks import Task, taking_turns
from tuner.measuring.batches import Batch
from tuner.nrp.experiments.cases import Case
from tuner.nrp.experiments.entrants import Entrant, as_defined
from tuner.nrp.target import MethodTarget
from tuner.study.seeds import derived_seed


@dataclass(frozen=True)
class Experiment:
    kind: str  # also the phase of its runs
    name: str
    seed: int
    cases: list[Case]
    entrants: list[Entrant]
    repeats: dict[str, int]  # by label
    changes: Changes
    details: dict[str, Any] = field(default_factory=dict)  # the rest of its definition
    newcomers: tuple[str, ...] = ()  # labels that an earlier release's folder does not gain

    def batch(self) -> Batch:
        """Whatever an entrant refuses, it refuses here."""
        task_lists = [
            self._tasks_of(entrant, case) for case in self.cases for entrant in self.entrants
        ]

        # Repeats come last, so that an unfinished study still compares like with like.
        tasks = taking_turns(task_lists)
        return Batch(self._definition(), tasks, self.changes)

    def as_begun(self, folder: Path) -> Self:
        """With the shipped data that the folder began with, so that its runs stay comparable."""
        stored = resumed_definition(folder).get("method", {})
        for label in self.changes.replaced:
            stored.pop(label, None)

        entrants = [as_defined(entrant, stored.get(entrant.label)) for entrant in self.entrants]

        kept = [
            then.label for then, now in zip(entrants, self.entrants, strict=True) if then is not now
        ]
        if not kept:
            return self

        message = f"{folder}: keeps an earlier release's {' and '.join(kept)}; for today's, give "
        ways = (Argument("replace"), " or another ", Argument("out"))
        warnings.warn(InputWarning(message, *ways), stacklevel=1)

        left_out = set(self.newcomers) - stored.keys()
        return replace(self, entrants=[each for each in entrants if each.label not in left_out])

    def _definition(self) -> Definition:
        methods = {entrant.label: entrant.definition() for entrant in self.entrants}
        about = {"kind": self.kind, "name": self.name, "seed": self.seed}
        return about | self.details | {"method": methods}

    def _tasks_of(self, entrant: Entrant, case: Case) -> list[Task]:
        method, params, limit = entrant.setting_for(case)
        target = MethodTarget(method_named(method), limit)

        repeats = range(self.repeats[entrant.label])
        seeds = [derived_seed(self.seed, case.source.name, repeat) for repeat in repeats]
        return [
            Task(case.cls, self.kind, entrant.label, case.source, target, params, seed)
            for seed in seeds
        ]
