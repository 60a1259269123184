"""A study file for `measure`: methods, and the listed or sampled cases to run them on."""

import math
import warnings
from itertools import product
from pathlib import Path

from scipy.stats import qmc

from cmsa.parameters import resolve
from instances.model import check_ratio
from tuner.batches import Batch, Case, Entrant
from tuner.execution.tasks import derived_seed
from tuner.study.classes import check_budget, check_distinct, named_classes, read_sources
from tuner.study.limits import Clock, Limit, clock_of, missing_limit
from tuner.study.solvers import unread_warnings
from tuner.study.sources import nrp_sources
from tuner.study.tables import REQUIRED, Table, at, read_toml
from tuner.study.tuning import study_name
from tuner.winners import SHIPPED, read_winners

# Each side of a sample: its default, its least value, and whether it is spread on a log scale.
_SIDES = {
    "n": (REQUIRED, 2, True),
    "limit": (REQUIRED, 0.001, True),  # under the key time or work
    "ratio": ([0.1, 0.9], 0, False),
    "m_per_n": ([0.25, 0.9], 0.0001, True),
    "k_per_n": ([0.2, 0.9], 0, False),
    "requests": ([7], 1, True),
}
_MAX_RUNS = 10**6


def read_measurement(path: str | Path) -> Batch:
    """Read and check a study file for `measure`.

    Args:
        path: The TOML file.

    Returns:
        All its runs.

    Raises:
        InputError: If the file or an instance is bad, or a limit in work meets a solver that cannot be counted.
    """
    study = read_toml(path)
    if "space" in study.content and "method" not in study.content:
        raise study.error("has a [space] and no [[method]] tables, so it is a study for `cmsa-tuner tune`")
    study.allow("name", "seed", "repeats", "target", "method", "class", "sample", "runs", "test_seeds")
    for key in sorted(study.content.keys() & {"runs", "test_seeds"}):
        warnings.warn(f"{path}: measure ignores {key}; `repeats` is the number of seeds for each case", stacklevel=1)
    folder, seed, shared = Path(path).absolute().parent, study.get("seed", int, 1, least=0), study.table("target", {})
    shared.allow("method", "params", *Clock)

    method_tables = study.tables("method")
    entrants = [_entrant(table, shared, folder) for table in method_tables]
    labels = [entrant.label for entrant in entrants]
    for label in {label for label in labels if labels.count(label) > 1}:
        raise study.error(f"two methods have the label {label!r}; give each its own")
    cases = [case for table in named_classes(study, []) for case in _listed_cases(table, shared, folder)]
    for number, table in enumerate(study.tables("sample", []), 1):
        cases += _sampled_cases(table, shared, table.get("name", str, f"sample-{number}"), seed)
    repeats = study.get("repeats", int, 1, least=1)
    if not cases:
        raise study.error("has no [[class]] or [[sample]] to measure on")
    if repeats * len(cases) * len(entrants) > _MAX_RUNS:
        raise study.error(f"asks for more than {_MAX_RUNS:,} runs")

    _check_one_clock(study, cases)
    if cases[0].limit.is_counted:
        for table, entrant in zip(method_tables, entrants, strict=True):
            with at(table.place):
                entrant.check_countable(cases)

    for table, entrant in zip(method_tables, entrants, strict=True):
        _warn_of_unread_params(table, entrant)

    about = {"kind": "measure", "name": study_name(study, path), "seed": seed}
    about |= {"cases": {case.title: case.source.digest for case in cases}}
    return Batch(about, cases, entrants, dict.fromkeys(labels, repeats))


def _entrant(table: Table, shared: Table, folder: Path) -> Entrant:
    table.allow("label", "method", "params")
    given = table.content.get("params")
    if isinstance(given, str):
        with at(table.place):
            winners = read_winners(given if given == SHIPPED else folder / given, table.get("method", str, None))
        if table.get("method", str, winners.method) != winners.method:
            raise table.error(f"{given} holds parameters for {winners.method}")
        label = table.get("label", str, f"tuned-{winners.method}")
        return Entrant(label, winners.method, winners=winners, is_shipped=given == SHIPPED)
    method = table.get("method", str, shared.get("method", str, None) or REQUIRED)
    with at(table.place):
        params = resolve(method, shared.get("params", dict, {}) | table.get("params", dict, {}))
    return Entrant(table.get("label", str, method), method, params)


def _check_one_clock(study: Table, cases: list[Case]) -> None:
    """The maps and the selector set all cases side by side, and one timed case would keep a study from repeating."""
    class_by_clock = {case.limit.clock: case.cls for case in cases}
    if len(class_by_clock) > 1:
        timed = class_by_clock[Clock.TIME]
        counted = class_by_clock[Clock.WORK]
        raise study.error(f"{timed!r} is limited by time and {counted!r} by work; give a study time or work, not both")


def _warn_of_unread_params(table: Table, entrant: Entrant) -> None:
    if entrant.winners:
        return

    for warning in unread_warnings(entrant.method, entrant.params, [entrant.params["solver"]]):
        warnings.warn(f"{table.place}: {warning}", stacklevel=1)


def _limit_source(table: Table, shared: Table) -> tuple[Table, Clock]:
    """The table that gives a class's or a sample's limits, and their clock: its own, or else the target."""
    shared_clock = clock_of(shared)

    if own_clock := clock_of(table):
        return table, own_clock

    if shared_clock is None:
        raise missing_limit(table)

    return shared, shared_clock


def _listed_limits(table: Table, shared: Table) -> list[Limit]:
    source, clock = _limit_source(table, shared)
    amounts = source.each(clock, float)

    with at(source.place):
        return [Limit(amount, clock) for amount in dict.fromkeys(amounts)]


def _listed_cases(table: Table, shared: Table, folder: Path) -> list[Case]:
    table.allow("name", "instances", "train", "test", "ratio", "budget", *Clock)
    keys = [key for key in ("instances", "train", "test") if key in table.content] or ["instances"]
    sources = [source for key in keys for source in read_sources(table, key, folder)]
    check_distinct(table.place, sources)
    ratios, budget = table.each("ratio", float, [None]), table.get("budget", float, None)
    limits = _listed_limits(table, shared)
    for ratio in ratios:
        check_budget(table, sources, ratio, budget)

    combinations = product(sources, dict.fromkeys(ratios), limits)
    return [Case(table.get("name", str), source, ratio, budget, limit) for source, ratio, limit in combinations]


def _sampled_cases(table: Table, shared: Table, name: str, seed: int) -> list[Case]:
    table.allow("name", "points", *Clock, *(side for side in _SIDES if side != "limit"))
    limit_table, clock = _limit_source(table, shared)

    spans = {}
    for side in _SIDES:
        if side == "limit":
            spans[side] = _span(limit_table, clock, side)
        else:
            spans[side] = _span(table, side, side)

    check_ratio(table.place, spans["ratio"][1])
    if (points := table.get("points", int, least=1)) > _MAX_RUNS:
        raise table.error(f"points must be at most {_MAX_RUNS:,}")
    cases = []
    cube = qmc.LatinHypercube(len(spans), rng=derived_seed(seed, name)).random(points)
    for index, point in enumerate(cube.tolist()):
        at_point = {
            side: _between(*spans[side], where, _SIDES[side][2]) for side, where in zip(spans, point, strict=True)
        }
        n, requests = round(at_point["n"]), round(at_point["requests"])
        m, k = max(1, round(n * at_point["m_per_n"])), min(round(n * at_point["k_per_n"]), n * (n - 1) // 2)
        options = "" if requests == 7 else f",requests=1..{requests}"
        with at(table.place):
            (source,) = nrp_sources([f"s{n}-{m}-{k}:{10**6 + derived_seed(seed, name, index)}{options}"], Path())
            limit = Limit(float(f"{at_point['limit']:.2g}"), clock)

        cases.append(Case(name, source, round(at_point["ratio"], 2), None, limit))

    return cases


def _span(table: Table, key: str, side: str) -> tuple[float, float]:
    default, least, _ = _SIDES[side]
    span = table.each(key, float, default, least=least)
    if len(span) > 2 or span[0] > span[-1]:
        raise table.error(f"{key} must be one number or [low, high], not {span}")

    return span[0], span[-1]


def _between(low: float, high: float, where: float, is_log: bool) -> float:
    return low * math.pow(high / low, where) if is_log else low + where * (high - low)
