"""The API's reference, from its docstrings: `python -m tests.reference` writes it."""

import inspect
import re
from functools import cached_property

from optuna.samplers import BaseSampler

import cmsa
import instances
import tuner
from tests.conftest import ROOT
from tuner.nrp.verification.results import Difference
from tuner.search.verdict import Comparison, Winner
from tuner.selection.assessment import Assessment

PAGE = ROOT / "docs/reference.md"

PUBLIC = {
    name: getattr(package, name) for package in (instances, cmsa, tuner) for name in package.__all__
}

# Results hold these, so users meet them without importing them.
HELD = {each.__name__: each for each in (Assessment, Comparison, Difference, Winner)}

OPENING = """\
# API reference

This page is made from the docstrings, and `help()` adds an example to each. [The Python API](api.md) is the guide.
"""


def public_members(cls):
    kinds = (property, cached_property, classmethod)
    return {
        name: member
        for name, member in vars(cls).items()
        if not name.startswith("_") and (inspect.isfunction(member) or isinstance(member, kinds))
    }


def reference():
    blocks = [OPENING.rstrip()]

    for package in (tuner, instances, cmsa):
        blocks.append(f"## {package.__name__}")

        for name in package.__all__:
            if package is not tuner or name not in instances.__all__:
                blocks += entry(name, PUBLIC[name])

    blocks.append("## Parts of results")
    for name, cls in HELD.items():
        blocks += entry(name, cls)

    return "\n\n".join(blocks) + "\n"


def entry(name, public):
    blocks = [f"### {name}", *described(name, public)]

    if inspect.isclass(public):
        # Optuna calls a sampler's methods, and documents them.
        for member in public_members(public):
            found = getattr(public, member)
            if member not in vars(BaseSampler) and found.__doc__:
                blocks += [f"#### {name}.{member}", *described(member, found)]

    return blocks


def described(name, public):
    blocks = []
    if inspect.isfunction(public) or inspect.ismethod(public):
        blocks.append(f"`{name}{call_of(public)}`")

    text = inspect.getdoc(public).partition("\nExample:")[0].strip()
    return blocks + [as_markdown(paragraph) for paragraph in text.split("\n\n")]


def call_of(function):
    signature = inspect.signature(function)
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in signature.parameters.values()
        if parameter.name != "self"
    ]
    return signature.replace(parameters=parameters, return_annotation=signature.empty)


def as_markdown(paragraph):
    title, _, body = paragraph.partition(":\n")
    if title not in ("Args", "Attributes", "Raises", "Returns"):
        return " ".join(paragraph.split())
    if title == "Returns":
        return f"**Returns:** {' '.join(body.split())}"

    items = [" ".join(item.split()).partition(": ") for item in re.split(r"\n(?=    \S)", body)]
    if title == "Raises":
        return " ".join(f"**Raises** `{name}`: {text}" for name, _, text in items)

    return "\n".join(f"- `{name}`: {text}" for name, _, text in items)


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
