import pickle

import pytest

from instances.files.errors import Argument, InputError, InputWarning, at, check_count, unknown


def as_flag(argument):
    return f"--{argument.name}"


@pytest.mark.parametrize(
    ("argument", "text"),
    [
        (Argument("time"), "`time`"),
        (Argument("seed", 0), "seed=0"),
        (Argument("columns", {"id": "Key"}), "columns={'id': 'Key'}"),
    ],
)
def test_an_argument_reads_as_python(argument, text):
    assert str(argument) == text


@pytest.mark.parametrize(("kind", "base"), [(InputError, ValueError), (InputWarning, UserWarning)])
def test_a_complaint_has_both_wordings(kind, base):
    complaint = kind("give ", Argument("time"), " or ", Argument("work"))

    assert isinstance(complaint, base)
    assert str(complaint) == "give `time` or `work`"
    assert complaint.worded(as_flag) == "give --time or --work"


def test_places_go_in_front_and_keep_the_arguments():
    with pytest.raises(InputError) as caught, at("study.toml"), at(Argument("params")):
        raise InputError("needs ", Argument("work"))

    assert str(caught.value) == "study.toml: `params`: needs `work`"
    assert caught.value.worded(as_flag) == "study.toml: --params: needs --work"


def test_other_errors_get_no_place():
    with pytest.raises(ValueError, match=r"^a bug$"), at("study.toml"):
        raise ValueError("a bug")


@pytest.mark.parametrize("kind", [InputError, InputWarning])
def test_a_pickled_complaint_keeps_its_parts(kind):
    complaint = kind("give ", Argument("columns", {"id": "NAME"}))

    copy = pickle.loads(pickle.dumps(complaint))

    assert type(copy) is kind
    assert copy.parts == complaint.parts
    assert str(copy) == str(complaint)


@pytest.mark.parametrize(
    ("name", "known", "advice"),
    [
        ("COTS", ["Cost", "Value"], "did you mean 'Cost'?"),
        ("effort", ["Cost", "Value"], "choose from Cost, Value"),
        ("effort", [], "choose from none"),
    ],
)
def test_an_unknown_name_comes_with_advice(name, known, advice):
    assert unknown("column", name, known) == f"unknown column {name!r}; {advice}"


def test_a_count_may_reach_its_limit_but_not_pass_it():
    check_count("in.txt", "rows", 1000, limit=1000)

    with pytest.raises(InputError, match=r"^in.txt: 1,001 rows is past the limit of 1,000$"):
        check_count("in.txt", "rows", 1001, limit=1000)
