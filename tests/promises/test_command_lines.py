"""A release's command lines still run, and print and write all that they did."""

import json
import shlex
from collections import defaultdict
from pathlib import Path

import pytest

from tests.promises.stored import RELEASED, read_csv, read_json
from tuner.cli.main import main

RECORDS = {path.stem: read_json(path) for path in sorted(RELEASED.glob("command-line/*.json"))}


def status_of(line):
    try:
        return main(shlex.split(line))
    except SystemExit as stop:  # how --help, --version and an unknown flag end
        return stop.code


def shape_of(document, path=""):
    """Each path in a JSON document, with the kind of its value. A null fits every kind."""
    if document is None:
        return {path}

    kind = "float" if type(document) is int else type(document).__name__
    shape = {path, f"{path} is a {kind}"}

    if isinstance(document, dict):
        for key, value in document.items():
            shape |= shape_of(value, f"{path}.{key}")
    elif isinstance(document, list):
        for value in document:
            shape |= shape_of(value, f"{path}[]")

    return shape


def test_the_lines_use_every_flag_of_every_release():
    used = defaultdict(set)
    for record in RECORDS.values():
        for outcome in record["lines"]:
            command, *arguments = shlex.split(outcome["line"])
            used[command].update(arguments)

    assert RECORDS.keys() >= {"6270ed0", "f9fd7d4"}
    for record in RECORDS.values():
        assert record["flags"].keys() <= used.keys()
        for command, flags in record["flags"].items():
            assert set(flags) <= used[command], command


@pytest.mark.usefixtures("released")
@pytest.mark.parametrize("release", RECORDS)
@pytest.mark.whole
def test_each_line_keeps_its_json_keys_files_and_columns(release, capsys):
    for outcome in RECORDS[release]["lines"]:
        line = outcome["line"]

        status = status_of(line)
        printed = capsys.readouterr()

        assert status == 0, f"{line}\n{printed.err}"
        if outcome["document"] is not None:
            lost = shape_of(outcome["document"]) - shape_of(json.loads(printed.out))
            assert not lost, line

        for name, columns in outcome["columns_by_file"].items():
            assert Path(name).stat().st_size > 0, line
            if columns is not None:
                assert list(read_csv(name)[0])[: len(columns)] == columns, line
