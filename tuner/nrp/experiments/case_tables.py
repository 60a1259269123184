"""A measurement's cases: listed in [[class]] tables, or drawn from [[sample]] tables."""

import math
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from scipy.stats import qmc

from instances.files.errors import at
from instances.files.tables import REQUIRED, Table
from instances.ratios import check_ratio
from tuner.measuring.batches import MAX_RUNS
from tuner.measuring.study_file import instance_keys
from tuner.nrp.experiments.cases import Case, with_budget
from tuner.nrp.sources import check_budgets, nrp_sources
from tuner.study.limits import Clock, Limit, clock_of, missing_limit
from tuner.study.seeds import derived_seed
from tuner.study.sources import Source, check_distinct

_USUAL_REQUESTS = 7  # the generator's, which a name need not give
_FIRST_SAMPLED_SEED = 10**6  # above those that people list


@dataclass(frozen=True)
class _Side:
    """One side of the box that a sample is drawn from."""

    default: Any
    least: float
    is_log: bool


# Their order fixes which cases a seed gives.
_SIDES = {
    "n": _Side(REQUIRED, least=2, is_log=True),
    "limit": _Side(REQUIRED, least=0.001, is_log=True),  # under the key time or work
    "ratio": _Side([0.1, 0.9], least=0, is_log=False),
    "m_per_n": _Side([0.25, 0.9], least=0.0001, is_log=True),
    "k_per_n": _Side([0.2, 0.9], least=0, is_log=False),
    "requests": _Side([_USUAL_REQUESTS], least=1, is_log=True),
}


@dataclass(frozen=True)
class _Span:
    low: float
    high: float
    is_log: bool

    def value_at(self, position: float) -> float:
        if self.is_log:
            return self.low * math.pow(self.high / self.low, position)

        return self.low + position * (self.high - self.low)


def listed_cases(table: Table, shared: Table, folder: Path, digests: dict[str, str]) -> list[Case]:
    """Each of a class's instances, at each of its ratios and limits. `shared` is [target]."""
    table.allow("name", "instances", "train", "test", "ratio", "budget", *Clock)
    sources = _listed_sources(table, folder, digests)
    ratios = dict.fromkeys(table.each("ratio", float, [None]))
    budget = table.get("budget", float, None)
    limits = _listed_limits(table, shared)

    budgeted = [with_budget(source, ratio, budget) for source, ratio in product(sources, ratios)]
    check_budgets(table.place, budgeted)

    name = table.get("name", str)
    return [Case(name, source, limit) for source, limit in product(budgeted, limits)]


def sampled_cases(
    table: Table, shared: Table, name: str, seed: int, digests: dict[str, str]
) -> list[Case]:
    """A Latin hypercube of generated instances, ratios and limits. `shared` is [target]."""
    table.allow("name", "points", *Clock, *(side for side in _SIDES if side != "limit"))
    limit_table, clock = _limit_source(table, shared)

    spans = {}
    for key, side in _SIDES.items():
        if key == "limit":
            spans[key] = _read_span(limit_table, clock, side)
        else:
            spans[key] = _read_span(table, key, side)

    check_ratio(table.place, spans["ratio"].high)

    count = table.get("points", int, least=1)
    if count > MAX_RUNS:
        raise table.error(f"points must be at most {MAX_RUNS:,}")

    cube = qmc.LatinHypercube(len(spans), rng=derived_seed(seed, name)).random(count)

    cases = []
    for index, point in enumerate(cube.tolist()):
        positions = dict(zip(spans, point, strict=True))
        drawn = {key: span.value_at(positions[key]) for key, span in spans.items()}
        instance_seed = _FIRST_SAMPLED_SEED + derived_seed(seed, name, index)

        with at(table.place):
            (source,) = nrp_sources([_generated_name(drawn, instance_seed)], Path(), digests)
            limit = Limit(float(f"{drawn['limit']:.2g}"), clock)

        cases.append(Case(name, with_budget(source, round(drawn["ratio"], 2)), limit))

    return cases


def _listed_sources(table: Table, folder: Path, digests: dict[str, str]) -> list[Source]:
    sources = []
    for key in instance_keys(table):
        entries = table.each(key, str)
        with at(f"{table.place}, {key}"):
            sources += nrp_sources(entries, folder, digests)

    check_distinct(table.place, sources)
    return sources


def _listed_limits(table: Table, shared: Table) -> list[Limit]:
    limit_table, clock = _limit_source(table, shared)
    amounts = limit_table.each(clock, float)

    with at(limit_table.place):
        return [Limit(amount, clock) for amount in dict.fromkeys(amounts)]


def _limit_source(table: Table, shared: Table) -> tuple[Table, Clock]:
    """The table that gives the limits, and their clock: its own, or else [target]."""
    shared_clock = clock_of(shared)

    if own_clock := clock_of(table):
        return table, own_clock
    if shared_clock is None:
        raise missing_limit(table)

    return shared, shared_clock


def _read_span(table: Table, key: str, side: _Side) -> _Span:
    ends = table.each(key, float, side.default, least=side.least)
    if len(ends) > 2 or ends[0] > ends[-1]:
        raise table.error(f"{key} must be one number or [low, high], not {ends}")

    return _Span(ends[0], ends[-1], side.is_log)


def _generated_name(drawn: dict[str, float], seed: int) -> str:
    n = round(drawn["n"])
    m = max(1, round(n * drawn["m_per_n"]))
    k = min(round(n * drawn["k_per_n"]), n * (n - 1) // 2)
    name = f"s{n}-{m}-{k}:{seed}"

    requests = round(drawn["requests"])
    if requests != _USUAL_REQUESTS:
        name += f",requests=1..{requests}"

    return name
