"""The runs. Those that a table compares stand side by side, so that they meet the same machine."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import ClassVar

from benchmarks.harness import Case, read_rows
from benchmarks.solvers import FRESH
from tuner.nrp.paper import RATIOS, paper_instances

SMALL, LARGE = 20_000, 120_000
CMSA_SECONDS = {SMALL: 10.0, LARGE: 60.0}
STEPS_OFF = ("passes=0", "cut_size=0", "core_size=0", "bonus=0")

_INSTANCE_SEED = 9101  # no default was chosen on these instances
_EXACT_SECONDS = 10.0
_XUAN_SECONDS = 60.0
_UNITS = 4.0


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


def size_of(name: str) -> int:
    return int(name[1:].partition("-")[0])


def all_cases(data: Path) -> list[FlowCase]:
    return [
        *_work_cases(),
        *_cmsa_cases(),
        *_exact_cases(),
        *_xuan_cases(data),
        *_step_cases(),
        *_shape_cases(),
    ]


def _cells() -> list[tuple[str, float]]:
    """The paper's 24 shapes at both ratios, the smallest first."""
    names = sorted(paper_instances(), key=lambda name: (size_of(name), name))
    return [(f"{name}:{_INSTANCE_SEED}", ratio) for name in names for ratio in RATIOS]


def _beside(guided: FlowCase, method: str) -> list[FlowCase]:
    """`guided`, and the method on flow and on SCIP."""
    return [guided, replace(guided, method=method, solver="flow"), replace(guided, method=method)]


def _cmsa_cases() -> list[FlowCase]:
    cases = []
    for name, ratio in _cells():
        if seconds := CMSA_SECONDS.get(size_of(name)):
            guided = FlowCase("cmsa", name, ratio, seconds)
            cases += [replace(guided, program="baseline"), *_beside(guided, "cmsa_s")]

    return cases


def _exact_cases() -> list[FlowCase]:
    cases = []
    for name, ratio in _cells():
        if name[0] in "cd" or size_of(name) in (SMALL, LARGE):
            cases += _beside(FlowCase("exact", name, ratio, _EXACT_SECONDS), "exact")

    return cases


def _xuan_cases(data: Path) -> list[FlowCase]:
    cases = []
    for row in read_rows(data / "xuan/optima.csv"):
        file = f"xuan/{row['instance']}.txt"
        guided = FlowCase(
            "xuan", file, float(row["ratio"]), _XUAN_SECONDS, known=int(row["optimum"])
        )
        cases += _beside(guided, "exact")

    return cases


def _work_cases() -> list[FlowCase]:
    cases = []
    for name, ratio in _cells():
        guided = FlowCase("work", name, ratio, _UNITS, clock="work")
        cases += [
            guided,
            *(replace(guided, method=method, solver="flow") for method in ("cmsa_s", "exact")),
        ]

    return cases


def _step_cases() -> list[FlowCase]:
    """The runs with every step on are among `_work_cases`."""
    cases = []
    for name, ratio in _cells():
        if size_of(name) == SMALL and name[0] in "abf":
            whole = FlowCase("steps", name, ratio, _UNITS, "cmsa_s", "flow", clock="work")
            cases += [replace(whole, setting=setting) for setting in STEPS_OFF]

    return cases


def _shape_cases() -> list[FlowCase]:
    """Instances unlike the paper's."""
    cases = []
    for name in FRESH:
        if name[0] not in "abcdef":
            guided = FlowCase("shapes", name, 0.45, _EXACT_SECONDS)
            cases += [*_beside(guided, "cmsa_s"), *_beside(guided, "exact")[1:]]

    return cases
