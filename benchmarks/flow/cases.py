"""The runs. Those that a table compares stand side by side, so that they meet the same machine."""

from dataclasses import asdict, dataclass, replace
from itertools import product
from pathlib import Path
from typing import ClassVar

from benchmarks.solver_runs import Case
from benchmarks.suites import FRESH_INSTANCES, FRESH_RATIO, group_of, size_of, xuan_cases
from tuner.nrp.paper import RATIOS, paper_instances

SMALL = 20_000
LARGE = 120_000
STEPS_OFF = ("passes=0", "cut_size=0", "core_size=0", "bonus=0")  # each turns off a step of flow

_INSTANCE_SEED = 9101  # no default was chosen on these instances
_PAPER_GROUPS = "abcdef"

_CMSA_SECONDS = {SMALL: 10.0, LARGE: 60.0}
_EXACT_SECONDS = 10.0
_XUAN_SECONDS = 60.0
_WORK_UNITS = 4.0


@dataclass(frozen=True)
class FlowCase(Case):
    clock: str = "time"  # or "work": the unit of the field `time`
    setting: str = ""  # NAME=VALUE
    program: str = "current"  # or "baseline"

    measured: ClassVar[tuple[str, ...]] = (*Case.measured, "work", "pace")

    @property
    def flags(self) -> list[str]:
        if not self.setting:
            return super().flags

        return [*super().flags, f"--set={self.setting}"]

    @property
    def limit_flags(self) -> list[str]:
        return [f"--{self.clock}={self.time}"]

    @property
    def is_baseline(self) -> bool:
        return self.program == "baseline"


def all_cases(data: Path) -> list[FlowCase]:
    return [
        *_work_cases(),
        *_cmsa_cases(),
        *_exact_cases(),
        *_xuan_cases(data),
        *_step_cases(),
        *_shape_cases(),
    ]


def _work_cases() -> list[FlowCase]:
    cases = []
    for name, ratio in _paper_cells():
        guided = FlowCase("work", name, ratio, _WORK_UNITS, clock="work")
        cases += [guided, _on_flow(guided, "cmsa_s"), _on_flow(guided, "exact")]

    return cases


def _cmsa_cases() -> list[FlowCase]:
    cases = []
    for name, ratio in _paper_cells():
        size = size_of(name)
        if size in _CMSA_SECONDS:
            guided = FlowCase("cmsa", name, ratio, _CMSA_SECONDS[size])
            baseline = replace(guided, program="baseline")
            cases += [baseline, guided, *_on_both_solvers(guided, "cmsa_s")]

    return cases


def _exact_cases() -> list[FlowCase]:
    cases = []
    for name, ratio in _paper_cells():
        if group_of(name) in "cd" or size_of(name) in (SMALL, LARGE):
            guided = FlowCase("exact", name, ratio, _EXACT_SECONDS)
            cases += [guided, *_on_both_solvers(guided, "exact")]

    return cases


def _xuan_cases(data: Path) -> list[FlowCase]:
    cases = []
    for case in xuan_cases(data, _XUAN_SECONDS):
        guided = FlowCase(**asdict(case))
        cases += [guided, *_on_both_solvers(guided, "exact")]

    return cases


def _step_cases() -> list[FlowCase]:
    """The runs with every step on are among `_work_cases`."""
    cases = []
    for name, ratio in _paper_cells():
        if size_of(name) == SMALL and group_of(name) in "abf":
            all_on = FlowCase("steps", name, ratio, _WORK_UNITS, "cmsa_s", "flow", clock="work")
            cases += [replace(all_on, setting=setting) for setting in STEPS_OFF]

    return cases


def _shape_cases() -> list[FlowCase]:
    """Instances unlike the paper's."""
    cases = []
    for name in FRESH_INSTANCES:
        if group_of(name) not in _PAPER_GROUPS:
            guided = FlowCase("shapes", name, FRESH_RATIO, _EXACT_SECONDS)
            cases.append(guided)
            cases += _on_both_solvers(guided, "cmsa_s")
            cases += _on_both_solvers(guided, "exact")

    return cases


def _paper_cells() -> list[tuple[str, float]]:
    """The paper's 24 shapes at both ratios, the smallest first."""
    names = sorted(paper_instances(), key=lambda name: (size_of(name), name))
    seeded = [f"{name}:{_INSTANCE_SEED}" for name in names]
    return list(product(seeded, RATIOS))


def _on_flow(case: FlowCase, method: str) -> FlowCase:
    return replace(case, method=method, solver="flow")


def _on_both_solvers(case: FlowCase, method: str) -> list[FlowCase]:
    return [_on_flow(case, method), replace(case, method=method, solver="scip")]
