import math

import pytest

from instances.files.errors import InputError
from instances.files.tables import Table, read_toml, read_versioned_json


def test_values_and_defaults():
    table = Table({"runs": 5, "time": 2}, "study")

    assert table.get("runs", int, least=5) == 5
    assert table.get("time", float) == 2
    assert table.get("seed", int, None) is None
    assert "runs" in table
    assert "seed" not in table


@pytest.mark.parametrize(
    ("content", "kind", "message"),
    [
        ({}, int, "the key 'runs' is missing"),
        ({"runs": "5"}, int, "runs must be a whole number, not '5'"),
        ({"runs": 5.0}, int, "runs must be a whole number, not 5.0"),
        ({"runs": True}, int, "runs must be a whole number, not True"),
        ({"runs": True}, float, "runs must be a number, not True"),
        ({"runs": 0}, int, "runs must be at least 1, not 0"),
        ({"runs": 2**63}, int, f"runs = {2**63} is too large, or not a number"),
        ({"runs": math.inf}, float, "runs = inf is too large, or not a number"),
        ({"runs": math.nan}, float, "runs = nan is too large, or not a number"),
    ],
)
def test_bad_values_name_the_place_and_the_key(content, kind, message):
    with pytest.raises(InputError) as caught:
        Table(content, "study").get("runs", kind, least=1)

    assert str(caught.value) == f"study: {message}"


def test_a_single_value_stands_for_a_list():
    table = Table({"one": 1, "two": [1, 2]}, "study")

    assert table.each("one", int) == [1]
    assert table.each("two", int) == [1, 2]
    assert table.each("absent", int, []) == []


@pytest.mark.parametrize(
    ("seeds", "message"), [([], "seeds is empty"), ([1, "2"], "seeds must be a whole number")]
)
def test_bad_lists(seeds, message):
    with pytest.raises(InputError, match=message):
        Table({"seeds": seeds}, "study").each("seeds", int)


def test_inner_tables_know_their_place():
    table = Table({"target": {}, "class": [{}, {}]}, "study")

    assert table.table("target").place == "study, target"
    assert [inner.place for inner in table.tables("class")] == ["study, class 1", "study, class 2"]


def test_an_unknown_key_is_refused():
    table = Table({"rnus": 5}, "study")

    with pytest.raises(InputError, match="study: unknown key 'rnus'; did you mean 'runs'"):
        table.allow("runs", "seed")


def test_toml_is_read_whatever_its_encoding(save):
    path = save('name = "café"\r\n'.encode("utf-16"), "study.toml")

    table = read_toml(path)

    assert table.content == {"name": "café"}
    assert table.place == str(path)


def test_bad_toml_names_the_line(save):
    with pytest.raises(InputError, match=r"study.toml: is not valid TOML: .*line 2"):
        read_toml(save("runs = 5\nseed =\n", "study.toml"))


@pytest.mark.parametrize("version", [1, 2])
def test_json_is_read_up_to_the_newest_format(save, version):
    path = save(f'{{"format": {version}}}', "best.json")

    assert read_versioned_json(path, newest_format=2).content == {"format": version}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"format": 3}', "has format 3, from a newer cmsa-tuner; this one reads up to 2"),
        ("{}", "the key 'format' is missing"),
        ("[1]", "must be a table"),
        ('{\n"format": ', "line 2: is damaged or not JSON"),
    ],
)
def test_bad_json(save, content, message):
    with pytest.raises(InputError, match=f"best.json.*{message}"):
        read_versioned_json(save(content, "best.json"), newest_format=2)
