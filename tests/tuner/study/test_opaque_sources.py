"""The instances of a user's own target."""

import pytest

from instances import InputError
from instances.files.tables import Table
from tuner.execution.targets.command import CommandTarget
from tuner.study.classes import read_classes
from tuner.study.opaque_sources import opaque_sources


@pytest.fixture
def folder(tmp_path):
    for name in ("a.cnf", "b.cnf", "with space.cnf"):
        (tmp_path / name).write_text(name)

    return tmp_path


def test_a_file_carries_its_arguments_and_they_make_it_another_instance(folder):
    entries = ["a.cnf", "a.cnf --limit 30", '"with space.cnf" "x y"', "with space.cnf", "two words"]

    sources = opaque_sources(entries, folder)

    assert [(source.location, source.arguments) for source in sources] == [
        (str(folder / "a.cnf"), ()),
        (str(folder / "a.cnf"), ("--limit", "30")),
        (str(folder / "with space.cnf"), ("x y",)),
        (str(folder / "with space.cnf"), ()),
        ("two words", ()),
    ]
    assert len({source.digest for source in sources}) == 5


@pytest.mark.parametrize(
    "entries", [["a.cnf", "c.cnf"], ["data/c.cnf"], ["./c"], ["data/c.cnf --limit 3"]]
)
def test_a_lost_file_is_refused(folder, entries):
    with pytest.raises(InputError, match=f"the instance '{entries[-1]}' is not found"):
        opaque_sources(entries, folder)


def test_a_name_that_may_be_a_file_gets_a_warning_and_others_none(folder, recwarn):
    opaque_sources(["cities:1..3", "n100-0.5", "https://example.org/a.cnf"], folder)
    assert not recwarn

    with pytest.warns(UserWarning, match="'bbob/f1' looks like a file, as do 1 more"):
        opaque_sources(["bbob/f1", "bbob/f2"], folder)


def test_instances_come_from_a_list_as_windows_saves_it(folder):
    (folder / "train.txt").write_text(
        "# ours\r\n\r\na.cnf 1  # easy\r\n  ackley 2 \r\n", encoding="utf-16"
    )
    target = CommandTarget.read(Table({"command": ["echo"]}, "target"), folder)
    study = Table({"class": [{"name": "c", "train_file": "train.txt", "test": "a.cnf"}]}, "study")

    (cls,) = read_classes(study, folder, target)

    assert [source.name for source in cls.train] == ["a.cnf 1", "ackley 2"]
    assert [source.arguments for source in cls.train] == [("1",), ("2",)]
