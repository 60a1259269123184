"""Every public name is documented in full, and its example runs."""

import dataclasses
import doctest
import inspect
import re
import shutil

import pytest
from optuna.samplers import BaseSampler

from tests.conftest import ROOT
from tests.reference import HELD, PAGE, PUBLIC, public_members, reference

DOCUMENTED = PUBLIC | HELD


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    """One for all the examples, so that a study that two of them use runs once."""
    folder = tmp_path_factory.mktemp("examples")
    shutil.copytree(ROOT / "examples", folder / "examples")
    return folder


def public_functions():
    for name, public in PUBLIC.items():
        if inspect.isfunction(public):
            yield public
            continue

        # Optuna calls a sampler's methods, and documents them.
        for member in sorted(public_members(public).keys() - vars(BaseSampler).keys()):
            if callable(found := getattr(PUBLIC[name], member)):
                yield found


def described_names(docstring, *sections):
    names = []
    for section in sections:
        body = re.search(rf"^{section}:\n((?:    .*\n?)+)", docstring, re.MULTILINE)
        names += re.findall(r"^    \*{0,2}(\w+):", body[1] if body else "", re.MULTILINE)

    return names


def test_the_reference_is_that_of_the_docstrings():
    assert PAGE.read_text(encoding="utf-8") == reference(), "run python -m tests.reference"


def test_each_name_is_what_it_is_listed_as():
    assert [public.__name__ for public in PUBLIC.values()] == list(PUBLIC)


@pytest.mark.parametrize("function", list(public_functions()), ids=lambda each: each.__qualname__)
def test_a_function_describes_its_arguments_and_its_result(function):
    docstring = inspect.getdoc(function)
    signature = inspect.signature(function)
    arguments = [name for name in signature.parameters if name != "self"]

    assert described_names(docstring, "Args") == arguments
    assert ("\nReturns:" in docstring) == (signature.return_annotation is not None)


@pytest.mark.parametrize("name", [name for name in DOCUMENTED if inspect.isclass(DOCUMENTED[name])])
def test_a_class_describes_its_fields_and_members(name):
    cls = DOCUMENTED[name]
    described = described_names(inspect.getdoc(cls), "Args", "Attributes")
    fields = dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ()

    undescribed = [field.name for field in fields if field.name not in described]
    for member_name, member in public_members(cls).items():
        if not member.__doc__ and member_name not in described:
            undescribed.append(member_name)

    assert undescribed == []


@pytest.mark.parametrize("name", DOCUMENTED)
def test_the_examples_run(name, scratch, monkeypatch):
    monkeypatch.chdir(scratch)
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    failures = []

    for test in doctest.DocTestFinder().find(DOCUMENTED[name], globs={}):
        runner.run(test, out=failures.append)

    assert "Example:" in inspect.getdoc(DOCUMENTED[name])
    assert (runner.tries > 0, "".join(failures)) == (True, "")
