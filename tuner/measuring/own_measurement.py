"""A measurement of users' own solvers, on instances that only those solvers understand."""

import math
import warnings
from collections.abc import Sequence
from pathlib import Path

from instances.files.errors import and_others, at
from instances.files.tables import Table
from tuner.execution.tasks import Task, taking_turns
from tuner.measuring.batches import Batch
from tuner.measuring.own_methods import OwnMethod, read_own_method
from tuner.measuring.study_file import (
    FEATURES_NOTE,
    KIND,
    OWN_KEYS,
    allowed_changes,
    check_keys,
    check_labels,
    instance_keys,
    read_repeats,
)
from tuner.selection.tables.features import read_features
from tuner.study.classes import named_classes
from tuner.study.seeds import derived_seed
from tuner.study.sources import Source, check_distinct
from tuner.study.target import Target
from tuner.study.tuning import study_name


def read_own_measurement(
    study: Table, path: Path, kinds: Sequence[type[Target]], replaced: Sequence[str]
) -> Batch:
    """From the study file at `path`, whose methods are each of one of the `kinds`."""
    check_keys(study, "features")
    folder = path.absolute().parent
    seed = study.get("seed", int, 1, least=0)

    methods = _read_methods(study, folder, kinds)
    cases = _read_cases(study, methods[0].target, folder)
    repeats = read_repeats(study, len(cases) * len(methods))

    sources = [source for _, source in cases]
    for method in methods:
        _warn_if_trained_on(study, method, sources)

    task_lists = []
    for cls, source in cases:
        seeds = [derived_seed(seed, source.name, repeat) for repeat in range(repeats)]

        for method in methods:
            setting = (cls, KIND, method.label, source, method.target, method.params)
            count = 1 if method.target.is_deterministic else repeats
            task_lists.append([Task(*setting, each) for each in seeds[:count]])

    definition = {
        "kind": KIND,
        "name": study_name(study, path),
        "seed": seed,
        "direction": methods[0].target.direction.value,
        "cases": {f"{cls}: {source.name}": source.digest for cls, source in cases},
        "method": {
            method.label: {"target": method.target.definition(), "params": method.params}
            for method in methods
        },
    }
    notes = {FEATURES_NOTE: _read_features(study, folder, sources)}

    # Repeats come last, so that an unfinished study still compares like with like.
    tasks = taking_turns(task_lists)
    return Batch(definition, tasks, allowed_changes(replaced), notes)


def _read_methods(study: Table, folder: Path, kinds: Sequence[type[Target]]) -> list[OwnMethod]:
    shared = study.table("target", {})

    methods = []
    for table in study.tables("method"):
        if "method" in table:
            own = ", ".join(OWN_KEYS)
            raise table.error(f"our methods cannot be measured beside your own ({own})")

        method = read_own_method(table, shared, folder, kinds)
        if method.target.limit is not None:
            raise table.error("that study tunes one of our methods; name it with the key 'method'")

        methods.append(method)

    check_labels(study, [method.label for method in methods])
    _check_scores_compare(study, methods)
    return methods


def _check_scores_compare(study: Table, methods: list[OwnMethod]) -> None:
    def meaning(method: OwnMethod) -> str:
        if runtime := method.target.runtime:
            return f"a runtime, with {runtime.penalty:g} × {runtime.cutoff:g} s for a time-out"

        return f"a score to {method.target.direction.value}"

    first = methods[0]
    for other in methods:
        if meaning(other) != meaning(first):
            both = f"{first.label} gives {meaning(first)}, and {other.label} {meaning(other)}"
            raise study.error(f"{both}, so they cannot be compared")


def _read_cases(study: Table, target: Target, folder: Path) -> list[tuple[str, Source]]:
    """Each instance, with the name of its class."""
    cases = []
    for table in named_classes(study):
        table.allow("name", "instances", "train", "test")

        for key in instance_keys(table):
            entries = table.each(key, str)
            with at(f"{table.place}, {key}"):
                sources = target.find_sources(entries, folder)

            cases += [(table.get("name", str), source) for source in sources]

    check_distinct(study.place, [source for _, source in cases])
    return cases


def _warn_if_trained_on(study: Table, method: OwnMethod, sources: list[Source]) -> None:
    seen = [source.name for source in sources if source.digest in method.trained_on]
    if seen:
        doubt = f"{method.label} was tuned on {seen[0]}{and_others(len(seen))}, which flatters it"
        warnings.warn(f"{study.place}: {doubt}", stacklevel=1)


def _read_features(
    study: Table, folder: Path, sources: list[Source]
) -> dict[str, dict[str, float | None]]:
    """By instance and name, with None for a missing value. Without a table there are none."""
    if "features" not in study:
        return {}

    path = folder / study.get("features", str)
    table = read_features(path)
    rows = dict(zip(table.instances, table.values.tolist(), strict=True))

    features = {}
    for source in sources:
        if source.name not in rows:
            raise study.error(f"the instance {source.name!r} has no row in {path}")

        values = [None if math.isnan(value) else value for value in rows[source.name]]
        features[source.name] = dict(zip(table.names, values, strict=True))

    return features
