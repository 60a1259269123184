"""A study's sources as NRP instances, each with the budget that its options give."""

import os
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

from instances.features import features_of
from instances.files.content import Content, read_content
from instances.files.errors import InputError, at
from instances.files.seed_ranges import expand_seeds
from instances.generator import generate
from instances.loading import parse
from instances.model import Instance
from instances.names import is_generated_name
from instances.ratios import check_ratio
from tuner.study.sources import Source, matching_paths


def nrp_sources(
    entries: list[str], folder: Path, digests: Mapping[str, str] | None = None
) -> list[Source]:
    """Generated names, files and globs. Each is read now, so that a bad one stops a study early.

    A name that is among the known `digests` is not generated.
    """
    sources = []
    for entry in entries:
        # os.path, because pathlib raises on a name that is too long.
        if is_generated_name(entry) and not os.path.isfile(folder / entry):  # noqa: PTH113
            sources += [_generated_source(name, digests or {}) for name in expand_seeds(entry)]
        else:
            sources += _file_sources(entry, folder)

    return sources


def file_source(name: str, path: str) -> Source:
    content = read_content(path)
    return Source(name, _instance(path, content).fingerprint, path, content)


def instance_of(source: Source) -> Instance:
    return _instance(source.location, source.content)


def budget_of(source: Source) -> int:
    return instance_of(source).budget_for(source.options["ratio"], source.options["budget"])


def source_features(source: Source) -> dict[str, float]:
    return features_of(instance_of(source), budget_of(source))


def check_budgets(place: str, sources: list[Source]) -> None:
    for source in sources:
        ratio = source.options["ratio"]

        if ratio is not None and source.options["budget"] is None:
            check_ratio(place, ratio)  # it suits every instance, so none is read again
        else:
            with at(place):
                budget_of(source)


def _generated_source(name: str, digests: Mapping[str, str]) -> Source:
    return Source(name, digests.get(name) or _instance(name, None).fingerprint, name)


def _file_sources(entry: str, folder: Path) -> list[Source]:
    paths = matching_paths(entry, folder)
    if not paths:
        raise InputError(
            f"{entry!r} matches no file in {folder}, "
            "and is not a generated name such as a200-150-40:1..8"
        )

    return [file_source(name, path) for name, path in paths.items()]


@lru_cache(maxsize=8)
def _instance(location: str, content: Content | None) -> Instance:
    return generate(location) if content is None else parse(location, content)
