"""A study file for `measure`: our methods, and the cases to run them on."""

import warnings
from collections.abc import Sequence
from pathlib import Path

from cmsa.methods import resolve
from instances.files.errors import at
from instances.files.tables import REQUIRED, Table
from tuner.measuring.batches import Batch
from tuner.measuring.study_file import (
    KIND,
    OWN_KEYS,
    allowed_changes,
    check_keys,
    check_labels,
    read_repeats,
)
from tuner.nrp.experiments.case_tables import listed_cases, sampled_cases
from tuner.nrp.experiments.cases import Case
from tuner.nrp.experiments.entrants import CountedEntrant, Entrant, FixedEntrant, TunedEntrant
from tuner.nrp.experiments.experiment import Experiment
from tuner.nrp.experiments.known_cases import KnownCases, known_cases
from tuner.nrp.solvers import unread_warnings
from tuner.nrp.winners import SHIPPED, read_winners
from tuner.study.classes import named_classes
from tuner.study.limits import Clock
from tuner.study.tuning import study_name


def nrp_measurement(study: Table, path: Path, out: Path, replaced: Sequence[str]) -> Batch:
    """From the study file at `path`, for the folder `out`."""
    check_keys(study, "sample")

    folder = path.absolute().parent
    seed = study.get("seed", int, 1, least=0)
    shared = study.table("target", {})
    shared.allow("method", "params", *Clock)

    method_tables = study.tables("method")
    entrants = [_read_entrant(table, shared, folder) for table in method_tables]
    labels = [entrant.label for entrant in entrants]
    check_labels(study, labels)

    cases = _read_cases(study, shared, folder, seed, known_cases(out))
    repeats = read_repeats(study, len(cases) * len(entrants))

    pairs = zip(method_tables, entrants, strict=True)
    experiment = Experiment(
        kind=KIND,
        name=study_name(study, path),
        seed=seed,
        cases=cases,
        entrants=[_on_its_clock(table, entrant, cases) for table, entrant in pairs],
        repeats=dict.fromkeys(labels, repeats),
        changes=allowed_changes(replaced),
        details={"cases": {case.title: case.source.digest for case in cases}},
    )

    for table, entrant in zip(method_tables, entrants, strict=True):
        if isinstance(entrant, FixedEntrant):
            _warn_of_unread_params(table, entrant)

    return experiment.as_begun(out).batch()


def _on_its_clock(table: Table, entrant: Entrant, cases: list[Case]) -> Entrant:
    """Counted if the cases are, or if its table asks for that; and then checked."""
    is_asked = table.get("counted", bool, False)
    are_counted = cases[0].limit.is_counted

    if is_asked and not are_counted:
        entrant = CountedEntrant(entrant)

    if is_asked or are_counted:
        with at(table.place):
            entrant.check_countable(cases)

    return entrant


def _read_entrant(table: Table, shared: Table, folder: Path) -> Entrant:
    table.allow("label", "method", "params", "counted", *OWN_KEYS)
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


def _read_cases(
    study: Table, shared: Table, folder: Path, seed: int, known: KnownCases
) -> list[Case]:
    cases = []
    for table in named_classes(study, []):
        cases += listed_cases(table, shared, folder, known.digests)

    for number, table in enumerate(study.tables("sample", []), 1):
        name = table.get("name", str, f"sample-{number}")
        cases += sampled_cases(table, shared, name, seed, known.digests)

    if not cases:
        raise study.error("has no [[class]] or [[sample]] to measure on")

    _check_one_clock(study, cases)
    return [known.completed(case) for case in cases]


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
