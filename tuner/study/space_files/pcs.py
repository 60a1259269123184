"""SMAC's PCS file, in the old syntax (to SMAC 2.08) or the new."""

import re
from collections.abc import Sequence
from typing import Any

from instances.files.errors import InputError, at, unknown
from instances.files.tables import Table
from tuner.space.values import as_number
from tuner.study.space_files.declarations import Declarations, Line
from tuner.study.space_files.r_syntax import Call, Literal, Name, Node, parse
from tuner.study.space_files.switches import Switches
from tuner.study.space_files.translation import Choices, Translator, matching_choice

_NAME = r"[^\s{}\[\]|,`]+"
_LISTED = re.compile(
    rf"""
    (?P<name>{_NAME}) (?:\s+(?P<kind>categorical|ordinal))? \s*
    \{{ (?P<choices>[^{{}}]*) \}} \s* \[ (?P<default>.*) \] \s* [il]*
    """,
    re.VERBOSE,
)
_RANGED = re.compile(
    rf"""
    (?P<name>{_NAME}) (?:\s+(?P<kind>integer|real))? \s*
    \[ (?P<low>[^,\]]*) , (?P<high>[^,\]]*) \] \s* \[ (?P<default>[^\]]*) \] \s*
    (?P<marks>log|[il\s]*)
    """,
    re.VERBOSE,
)
_CONDITION = re.compile(rf"(?P<child>{_NAME})\s*\|(?P<clauses>.+)")
_MEMBERSHIP = re.compile(rf"({_NAME})\s+in\s*\{{(.*)\}}")
_COMPARISON = re.compile(rf"({_NAME}?)\s*([=!<>]=|[<>])\s*(\S+)")
_ASSIGNMENT = re.compile(r"([^\s=!<>]+)\s*=(?!=)\s*(.+)")
_HEADING = re.compile(r"(conditionals?|forbiddens?):", re.IGNORECASE)


def is_pcs_line(line: Line) -> bool:
    """Whether it declares a parameter in this format."""
    return bool(_LISTED.fullmatch(line.text) or _RANGED.fullmatch(line.text))


def read_pcs(lines: Sequence[Line]) -> Declarations:
    tables = _read_tables([line for line in lines if is_pcs_line(line)])
    choices = {name: _choices_in(table) for name, table in tables.items()}

    rules = []
    for line in lines:
        if is_pcs_line(line) or _HEADING.fullmatch(line.text):
            continue

        translator = Translator(choices, line.place)
        with at(line.place):
            if line.text.startswith("{") and line.text.endswith("}"):
                rule = translator.text(_forbidden(line.text[1:-1], choices))
                rules.append(Line(line.place, rule))
            else:
                _add_condition(line.text, tables, translator)

    switches = Switches({name: f"-{name}" for name in tables}, is_pasted=False)
    return Declarations(tables, rules, switches, has_defaults=True)


def _read_tables(lines: list[Line]) -> dict[str, Table]:
    tables = {}
    for place, text in lines:
        found = _LISTED.fullmatch(text) or _RANGED.fullmatch(text)
        assert found is not None

        name = found["name"]
        if name in tables:
            raise InputError(f"{place}: the parameter {name} is declared twice")

        with at(place):
            content = _listed(found) if found.re is _LISTED else _ranged(found)
        tables[name] = Table(content, f"{place}, {name}")

    return tables


def _listed(found: re.Match[str]) -> dict[str, Any]:
    key = "levels" if found["kind"] == "ordinal" else "choices"
    choices = _items(found["choices"])
    default = found["default"].strip()
    return {key: choices, "default": matching_choice(default, choices) or default}


def _ranged(found: re.Match[str]) -> dict[str, Any]:
    is_integer = found["kind"] == "integer" or "i" in found["marks"]

    content: dict[str, Any] = {"log": "l" in found["marks"]}
    for key in ("low", "high", "default"):
        number = as_number(found[key].strip())
        if number is None or (is_integer and number % 1):
            wanted = "a whole number" if is_integer else "a number"
            raise InputError(f"{found[key].strip()!r:.40} is not {wanted}")

        content[key] = int(number) if is_integer else float(number)

    return content


def _choices_in(table: Table) -> list[str] | None:
    return table.content.get("choices", table.content.get("levels"))


def _items(text: str) -> list[str]:
    return [item.strip() for item in text.split(",") if item.strip()]


def _add_condition(text: str, tables: dict[str, Table], translator: Translator) -> None:
    """&& binds more tightly than ||, and a child with several lines needs them all."""
    found = _CONDITION.fullmatch(text)
    if found is None:
        raise InputError(
            "expected a parameter such as x real [0, 1] [0.5] or x {a, b} [a], a condition "
            f"such as x | y in {{a}}, or a forbidden clause such as {{x=a, y=b}}: {text!r:.80}"
        )
    if found["child"] not in tables:
        raise InputError(unknown("parameter", found["child"], tables))

    ways = []
    for way in found["clauses"].split("||"):
        ways.append(Call("&", tuple(_clause(clause.strip()) for clause in way.split("&&"))))

    condition = translator.text(Call("|", tuple(ways)))
    content = tables[found["child"]].content
    content["when"] = f"{content['when']} and {condition}" if "when" in content else condition


def _clause(text: str) -> Node:
    if found := _MEMBERSHIP.fullmatch(text):
        members = tuple(Literal(item) for item in _items(found[2]))
        return Call("%in%", (Name(found[1]), Call("c", members)))

    if found := _COMPARISON.fullmatch(text):
        return Call(found[2], (Name(found[1]), Literal(found[3])))

    raise InputError(f"expected parent in {{a, b}}, or ==, !=, < or > and a value: {text!r:.80}")


def _forbidden(text: str, choices: Choices) -> Node:
    """From between the braces: either x=a, y=b or an expression."""
    assignments = [_ASSIGNMENT.fullmatch(item) for item in _items(text)]
    if not assignments or not all(assignments):
        return parse(_with_quotes(text, choices))

    equalities = []
    for name, value in (found.groups() for found in assignments if found):
        is_listed = value in (choices.get(name) or ())
        bare = value if is_listed else value.strip("\"'")
        equalities.append(Call("==", (Name(name), Literal(bare))))

    return Call("&", tuple(equalities))


def _with_quotes(text: str, choices: Choices) -> str:
    """An expression as R would have it. PCS quotes neither its choices nor names such as a-b."""
    words = {choice for listed in choices.values() for choice in listed or ()}
    quoted = {word: repr(word) for word in words if as_number(word) is None}
    quoted |= {name: f"`{name}`" for name in choices}

    longest_first = sorted(quoted, key=len, reverse=True)
    pattern = rf"(?<![\w.])({'|'.join(map(re.escape, longest_first))})(?![\w.(])"
    return re.sub(pattern, lambda found: quoted[found[0]], text)
