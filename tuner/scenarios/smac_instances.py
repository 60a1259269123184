"""SMAC's instance files. A row is [seed] instance [specifics], with commas or spaces between."""

import csv
import re
from dataclasses import dataclass, field
from pathlib import Path

from instances.files.errors import InputError
from instances.files.text import read_text
from tuner.scenarios.instances import Entry, entries_in, sources_of, words_in
from tuner.scenarios.options import Options, absolute, exists
from tuner.space.values import as_number
from tuner.study.sources import Source

_SEED = re.compile(r"-?\d{1,19}")
_COMMA_FIRST = re.compile(r'("[^"]*"|[^\s,"]+)\s*,')


@dataclass(frozen=True)
class Listing:
    sources: list[Source] = field(default_factory=list)
    seeds: dict[str, list[int]] = field(default_factory=dict)  # by digest, where it has them


def read_listing(options: Options, prefix: str, base: Path, working_folder: Path) -> Listing:
    """Of the option instance_file, or with the `prefix` test_, of the test's."""
    key = f"{prefix}instance_file"
    if key not in options or not options.flag("use_instances", True):
        return Listing()

    home = options.path.parent
    path = options.existing(key, base)
    if path.is_dir():
        entries = entries_in(path, suffix=options.text(f"{prefix}instance_suffix"))
        return Listing(sources_of(entries, working_folder, home))

    rows = _read_rows(path)
    has_seeds = all(map(_begins_with_seed, rows.values()))
    if not has_seeds:
        entries = [_entry(place, row, base, working_folder) for place, row in rows.items()]
        return Listing(sources_of(entries, working_folder, home))

    # An instance then has a row for each of its seeds.
    firsts: dict[tuple[str, ...], Entry] = {}
    seeds: dict[tuple[str, ...], list[int]] = {}
    for place, (seed, *row) in rows.items():
        firsts.setdefault(tuple(row), _entry(place, row, base, working_folder))
        seeds.setdefault(tuple(row), []).append(int(seed))

    sources = sources_of(list(firsts.values()), working_folder, home)
    digests = [source.digest for source in sources]
    return Listing(sources, dict(zip(digests, seeds.values(), strict=True)))


def _read_rows(path: Path) -> dict[str, list[str]]:
    """By their places."""
    rows = {}
    for number, line in enumerate(read_text(path).split("\n"), 1):
        place = f"{path}, line {number}"
        text = line.strip()

        if _COMMA_FIRST.match(text) and not text.startswith("#"):
            cells = next(csv.reader([text], skipinitialspace=True))
            rows[place] = [cell.strip() for cell in cells]
        elif text and not text.startswith("#"):
            rows[place] = words_in(text, place)

    if not rows:
        raise InputError(f"{path}: lists no instance")

    return rows


def _begins_with_seed(row: list[str]) -> bool:
    """Two numbers alone are a numbered instance and its specifics."""
    if len(row) < 2 or not _SEED.fullmatch(row[0]):
        return False

    return len(row) > 2 or as_number(row[1]) is None


def _entry(place: str, row: list[str], base: Path, working_folder: Path) -> Entry:
    """As it is written, since wrappers look names up; unless only a full path would find it."""
    location, *specifics = row
    if not exists(absolute(working_folder / location)) and exists(base / location):
        location = str(absolute(base / location))

    return Entry(place, location, tuple(filter(None, specifics)))
