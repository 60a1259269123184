"""One of our own methods as a study's target."""

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, Self

from cmsa.methods import Method, method_named
from instances.files.errors import InputError, at
from instances.files.tables import Table
from tuner.execution.idle import supervise
from tuner.execution.jobs import CRASHED
from tuner.nrp.solvers import check_countable, unread_warnings
from tuner.nrp.solving.jobs import SolverJob, solver_limits
from tuner.nrp.solving.recorder import Recorder
from tuner.nrp.solving.results import Progress
from tuner.nrp.sources import budget_of, check_budgets, instance_of, nrp_sources, source_features
from tuner.space.numeric import Real
from tuner.space.parameter import Parameter
from tuner.space.space import Space
from tuner.space.values import Params, Value
from tuner.study.direction import Direction, read_direction
from tuner.study.limits import Limit, clock_of, missing_limit
from tuner.study.sources import Source
from tuner.study.stored_target import target_definition
from tuner.study.target import Outcome, RunContext

_TRACE_POINTS = 60


@dataclass(frozen=True)
class MethodTarget:
    """Its score is the value of the checked release."""

    method: Method
    limit: Limit
    iterations: int | None = None
    params: Params = field(default_factory=dict)

    key: ClassVar[str] = "method"
    own_keys: ClassVar[tuple[str, ...]] = ("time", "work", "iterations")

    @classmethod
    def read(cls, table: Table, folder: Path) -> Self:
        read_direction(table, allowed=[Direction.MAXIMIZE])
        given = table.get("params", dict, {})
        name = table.get("method", str)
        iterations = table.get("iterations", int, None, least=1)

        clock = clock_of(table)
        if clock is None:
            raise missing_limit(table)
        amount = table.get(clock, float)

        with at(table.place):
            method = method_named(name)
            params = {key: method.parameters.checked(key, value) for key, value in given.items()}
            return cls(method, Limit(amount, clock), iterations, params)

    @property
    def name(self) -> str:
        return self.method.name

    @property
    def direction(self) -> Direction:
        return Direction.MAXIMIZE

    @property
    def defaults(self) -> Params:
        return self.method.parameters.defaults

    @property
    def timeout(self) -> None:
        return None

    @property
    def runtime(self) -> None:
        return None

    @property
    def is_deterministic(self) -> bool:
        return False

    def definition(self) -> dict[str, Any]:
        return target_definition(self, method=self.name, iterations=self.iterations)

    def fitted_to(self, space: Space, place: str) -> Self:
        for name, parameter in space.parameters.items():
            with at(f"{place}, space, {name}"):
                self._check_parameter(name, parameter)

        if self.limit.is_counted:
            culprit = "space, solver" if "solver" in space.parameters else "target"
            with at(f"{place}, {culprit}"):
                for choice in self._solver_choices(space):
                    check_countable(self.name, self.params | choice)

        return self

    def warnings_for(self, space: Space) -> list[str]:
        untuned = self.defaults | self.params
        solvers = [(untuned | choice).get("solver") for choice in self._solver_choices(space)]
        return unread_warnings(self.name, [*self.params, *space.parameters], solvers)

    def find_sources(self, entries: list[str], folder: Path) -> list[Source]:
        return nrp_sources(entries, folder)

    def check_options(self, place: str, sources: list[Source]) -> None:
        check_budgets(place, sources)

    def features(self, source: Source) -> dict[str, float]:
        return source_features(source)

    def run(self, source: Source, params: Params, seed: int, context: RunContext) -> Outcome:
        job = SolverJob(
            instance=instance_of(source),
            budget=budget_of(source),
            method=self.method,
            params=self.method.parameters.resolve(self.params | params),
            limits=solver_limits(self.limit, self.iterations),
            seed=seed,
        )

        recorder = Recorder(job)
        ending = supervise(job, recorder.record, context.is_cancelled)
        result = recorder.result(ending)

        # A solver that never started has failed, and has not scored 0.
        return Outcome(
            params=job.params,
            options={**source.options, "budget": result.budget},
            score=result.value if recorder.has_reports else None,
            seconds=result.seconds,
            status=result.status if recorder.has_reports else "failed",
            stop=result.stop,
            output=result.output if result.stop == CRASHED else "",
            was_killed_from_outside=ending.was_killed_from_outside,
            iterations=result.iterations,
            bound=result.bound,
            features=self.features(source),
            trace=_thinned(result.trace),
            work_spent=result.work,
            pace=result.pace,
        )

    def _check_parameter(self, name: str, parameter: Parameter) -> None:
        for value in parameter.extremes:
            self.method.parameters.checked(name, value)

        if isinstance(parameter, Real) and isinstance(self.defaults[name], int):
            raise InputError("takes whole numbers, so write low and high without a decimal point")

    def _solver_choices(self, space: Space) -> list[dict[str, Value]]:
        """Each way in which a configuration may set `solver`. An empty one leaves it untuned."""
        if "solver" not in space.parameters:
            return [{}]

        choices = [{"solver": solver} for solver in space.parameters["solver"].extremes]
        allowed = [choice for choice in choices if space.allows(choice)]
        if space.is_conditional("solver"):
            allowed.append({})  # where the condition fails

        return allowed


def _thinned(trace: list[Progress]) -> list[list[float]]:
    """When each value was first reached: an even sample that keeps the last."""
    first_reached = {point.value: point.spent for point in reversed(trace)}
    latest_first = [[spent, value] for value, spent in first_reached.items()]

    stride = max(1, math.ceil(len(latest_first) / _TRACE_POINTS))
    return latest_first[::stride][::-1]
