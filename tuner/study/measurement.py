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
from tuner.study.sources import nrp_sources
from tuner.study.tables import REQUIRED, Table, at, read_toml
from tuner.study.targets import check_time
from tuner.study.tuning import study_name
from tuner.winners import SHIPPED, read_winners

# Each side of a sample: its default, its least value, and whether it is spread on a log scale.
_SIDES = {
    "n": (REQUIRED, 2, True),
    "time": (REQUIRED, 0.001, True),
    "ratio": ([0.1, 0.9], 0, False),
    "m_per_n": ([0.25, 0.9], 0.0001, True),
    "k_per_n": ([0.2, 0.9], 0, False),
    "requests": ([7], 1, True),
}
_MAX_RUNS = 10**6


def read_measurement(path: str | Path) -> Batch:
    study = read_toml(path)
    if "space" in study.content and "method" not in study.content:
        raise study.error("has a [space] and no [[method]] tables, so it is a study for `cmsa-tuner tune`")
    study.allow("name", "seed", "repeats", "target", "method", "class", "sample", "runs", "test_seeds")
    for key in sorted(study.content.keys() & {"runs", "test_seeds"}):
        warnings.warn(f"{path}: measure ignores {key}; `repeats` is the number of seeds for each case", stacklevel=1)
    folder, seed, shared = Path(path).absolute().parent, study.get("seed", int, 1, least=0), study.table("target", {})
    shared.allow("method", "params", "time")
    entrants = [_entrant(table, shared, folder) for table in study.tables("method")]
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


def _listed_cases(table: Table, shared: Table, folder: Path) -> list[Case]:
    table.allow("name", "instances", "train", "test", "ratio", "budget", "time")
    keys = [key for key in ("instances", "train", "test") if key in table.content] or ["instances"]
    sources = [source for key in keys for source in read_sources(table, key, folder)]
    check_distinct(table.place, sources)
    ratios, budget = table.each("ratio", float, [None]), table.get("budget", float, None)
    times = table.each("time", float, shared.each("time", float, None) or REQUIRED)
    for ratio in ratios:
        check_budget(table, sources, ratio, budget)
    with at(table.place):
        combinations = product(sources, dict.fromkeys(ratios), dict.fromkeys(map(check_time, times)))
    return [Case(table.get("name", str), source, ratio, budget, time) for source, ratio, time in combinations]


def _sampled_cases(table: Table, shared: Table, name: str, seed: int) -> list[Case]:
    table.allow("name", "points", *_SIDES)
    spans = {}
    for side, (default, least, _) in _SIDES.items():
        span = table.each(
            side, float, shared.each("time", float, None) or default if side == "time" else default, least=least
        )
        if len(span) > 2 or span[0] > span[-1]:
            raise table.error(f"{side} must be one number or [low, high], not {span}")
        spans[side] = (span[0], span[-1])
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
            cases.append(
                Case(name, source, round(at_point["ratio"], 2), None, check_time(float(f"{at_point['time']:.2g}")))
            )
    return cases


def _between(low: float, high: float, where: float, is_log: bool) -> float:
    return low * math.pow(high / low, where) if is_log else low + where * (high - low)
