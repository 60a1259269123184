"""A study file for `measure`: methods, and the cases to run them on."""

import warnings
from pathlib import Path

from cmsa.methods import resolve
from instances.files.errors import at
from instances.files.tables import REQUIRED, Table, read_toml
from tuner.nrp.experiments.batches import Batch
from tuner.nrp.experiments.case_tables import MAX_RUNS, listed_cases, sampled_cases
from tuner.nrp.experiments.cases import Case
from tuner.nrp.experiments.entrants import Entrant, FixedEntrant, TunedEntrant
from tuner.nrp.solvers import unread_warnings
from tuner.nrp.winners import SHIPPED, read_winners
from tuner.study.classes import named_classes
from tuner.study.limits import Clock
from tuner.study.tuning import study_name

_TUNING_KEYS = ("runs", "test_seeds")


def read_measurement(path: str | Path) -> Batch:
    """Read and check a study file for `measure`."""
    study = read_toml(path)
    _check_keys(study)

    folder = Path(path).absolute().parent
    seed = study.get("seed", int, 1, least=0)
    shared = study.table("target", {})
    shared.allow("method", "params", *Clock)

    method_tables = study.tables("method")
    entrants = [_read_entrant(table, shared, folder) for table in method_tables]
    labels = _distinct_labels(study, entrants)
    cases = _read_cases(study, shared, folder, seed)

    repeats = study.get("repeats", int, 1, least=1)
    if repeats * len(cases) * len(entrants) > MAX_RUNS:
        raise study.error(f"asks for more than {MAX_RUNS:,} runs")

    if cases[0].limit.is_counted:
        for table, entrant in zip(method_tables, entrants, strict=True):
            with at(table.place):
                entrant.check_countable(cases)

    for table, entrant in zip(method_tables, entrants, strict=True):
        if isinstance(entrant, FixedEntrant):
            _warn_of_unread_params(table, entrant)

    return Batch(
        kind="measure",
        name=study_name(study, path),
        seed=seed,
        cases=cases,
        entrants=entrants,
        repeats=dict.fromkeys(labels, repeats),
        details={"cases": {case.title: case.source.digest for case in cases}},
    )


def _check_keys(study: Table) -> None:
    if "space" in study and "method" not in study:
        raise study.error(
            "has a [space] and no [[method]] tables, so it is a study for `cmsa-tuner tune`"
        )

    study.allow("name", "seed", "repeats", "target", "method", "class", "sample", *_TUNING_KEYS)

    for key in _TUNING_KEYS:
        if key in study:
            advice = "`repeats` is the number of seeds for each case"
            warnings.warn(f"{study.place}: measure ignores {key}; {advice}", stacklevel=1)


def _read_entrant(table: Table, shared: Table, folder: Path) -> Entrant:
    table.allow("label", "method", "params")
    if isinstance(table.content.get("params"), str):
        return _read_tuned_entrant(table, folder)

    shared_method = shared.get("method", str, None)
    method = table.get("method", str, shared_method or REQUIRED)
    given = shared.get("params", dict, {}) | table.get("params", dict, {})

    with at(table.place):
        params = resolve(method, given)

    return FixedEntrant(table.get("label", str, method), method, params)


def _read_tuned_entrant(table: Table, folder: Path) -> Entrant:
    file = table.get("params", str)
    method = table.get("method", str, None)
    is_shipped = file == SHIPPED

    with at(table.place):
        winners = read_winners(file if is_shipped else folder / file, method)

    if method not in (None, winners.method):
        raise table.error(f"{file} holds parameters for {winners.method}")

    winners.warn_if_behind(winners.params)
    label = table.get("label", str, f"tuned-{winners.method}")
    return TunedEntrant(label, winners, is_shipped)


def _distinct_labels(study: Table, entrants: list[Entrant]) -> list[str]:
    labels = [entrant.label for entrant in entrants]
    for label in labels:
        if labels.count(label) > 1:
            raise study.error(f"two methods have the label {label!r}; give each its own")

    return labels


def _read_cases(study: Table, shared: Table, folder: Path, seed: int) -> list[Case]:
    cases = []
    for table in named_classes(study, []):
        cases += listed_cases(table, shared, folder)

    for number, table in enumerate(study.tables("sample", []), 1):
        name = table.get("name", str, f"sample-{number}")
        cases += sampled_cases(table, shared, name, seed)

    if not cases:
        raise study.error("has no [[class]] or [[sample]] to measure on")

    _check_one_clock(study, cases)
    return cases


def _check_one_clock(study: Table, cases: list[Case]) -> None:
    """The maps set all cases side by side, and one timed case would keep a study from repeating."""
    class_by_clock = {case.limit.clock: case.cls for case in cases}

    if len(class_by_clock) > 1:
        timed = class_by_clock[Clock.TIME]
        counted = class_by_clock[Clock.WORK]
        raise study.error(
            f"{timed!r} is limited by time and {counted!r} by work; "
            "give a study time or work, not both"
        )


def _warn_of_unread_params(table: Table, entrant: FixedEntrant) -> None:
    solver = entrant.params.get("solver")
    for warning in unread_warnings(entrant.method, entrant.params, [solver]):
        warnings.warn(f"{table.place}: {warning}", stacklevel=1)
