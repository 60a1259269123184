"""irace's parameter file, of version 3 or 4, as its user guide describes it."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from instances.files.errors import InputError, at
from instances.files.tables import Table
from tuner.space.values import as_number
from tuner.study.space_files.declarations import Declarations, Line
from tuner.study.space_files.r_syntax import Call, Literal, Node, elements, names_in, parse
from tuner.study.space_files.switches import Switches
from tuner.study.space_files.translation import Choices, Translator, constant_value

DEFAULT_DIGITS = 4
MAX_DIGITS = 15

_START = re.compile(r"""[^\s"]+\s+"|\[(forbidden|global)\]""")
_PARAMETER = re.compile(
    r"""
    (?P<name>[\w.]+) \s+ "(?P<switch>[^"]*)" \s*
    (?P<kind>[co]|[ir](?P<log>,\s*log)?) \s*
    \( (?P<domain>(?:"[^"]*"|[^|"])*) \) \s*
    (?: \| (?P<condition>.+) )?
    """,
    re.VERBOSE,
)
_CHOICE = re.compile(r'\s*(?:"([^"]*)"|([^,\s][^,]*))')
_SECTION = re.compile(r"\[(forbidden|global)\]")
_DIGITS = re.compile(r"digits\s*=\s*(\d{1,2})")

_CHOICE_KEYS = {"c": "choices", "o": "levels"}


@dataclass(frozen=True)
class _Row:
    place: str
    switch: str
    kind: str  # c, o, i or r
    is_log: bool
    domain: str
    condition: str | None

    @property
    def choices(self) -> list[str] | None:
        if self.kind not in _CHOICE_KEYS:
            return None

        return [quoted or bare.strip() for quoted, bare in _CHOICE.findall(self.domain)]


def is_irace_line(line: Line) -> bool:
    """Whether it begins as only a line of this format does."""
    return _START.match(line.text) is not None


def read_irace(
    lines: Sequence[Line], digits: int = DEFAULT_DIGITS, forbidden: Sequence[Line] = ()
) -> Declarations:
    """Version 3 keeps `digits` and the `forbidden` rules outside the file."""
    sections = _sections(lines)
    rows = _read_rows(sections[""])
    choices = {name: row.choices for name, row in rows.items()}

    for line in sections["global"]:
        digits = _read_digits(line)

    tables = {}
    for name, row in rows.items():
        with at(row.place):
            tables[name] = Table(_content(row, choices, digits), f"{row.place}, {name}")

    rules = []
    for place, text in [*sections["forbidden"], *forbidden]:
        with at(place):
            rules.append(Line(place, Translator(choices, place, is_irace=True).text(parse(text))))

    switches = Switches({name: row.switch for name, row in rows.items()}, is_pasted=True)
    return Declarations(tables, rules, switches, has_defaults=False)


def _sections(lines: Sequence[Line]) -> dict[str, list[Line]]:
    """The parameters come first, under the empty name."""
    sections: dict[str, list[Line]] = {"": [], "forbidden": [], "global": []}

    current = ""
    for line in lines:
        if heading := _SECTION.fullmatch(line.text):
            current = heading[1]
        else:
            sections[current].append(line)

    return sections


def _read_rows(lines: list[Line]) -> dict[str, _Row]:
    rows = {}
    for place, text in lines:
        found = _PARAMETER.fullmatch(text)
        if found is None:
            raise InputError(
                f'{place}: expected name "switch" type (values) | condition, with a name of '
                f"letters, digits, _ and . and a type of c, o, i, r, i,log or r,log: {text!r:.80}"
            )
        if found["name"] in rows:
            raise InputError(f"{place}: the parameter {found['name']} is declared twice")

        rows[found["name"]] = _Row(
            place=place,
            switch=found["switch"],
            kind=found["kind"][0],
            is_log=found["log"] is not None,
            domain=found["domain"],
            condition=found["condition"],
        )

    return rows


def _read_digits(line: Line) -> int:
    found = _DIGITS.fullmatch(line.text)
    if found is None or not 1 <= int(found[1]) <= MAX_DIGITS:
        raise InputError(f"{line.place}: [global] takes only digits = N, from 1 to {MAX_DIGITS}")

    return int(found[1])


def _content(row: _Row, choices: Choices, digits: int) -> dict[str, Any]:
    translator = Translator(choices, row.place, is_irace=True)

    content: dict[str, Any]
    if row.kind in _CHOICE_KEYS:
        content = {_CHOICE_KEYS[row.kind]: row.choices}
    else:
        content = _range(row, translator, digits)

    if row.condition is not None:
        content["when"] = translator.text(parse(row.condition))

    return content


def _range(row: _Row, translator: Translator, digits: int) -> dict[str, Any]:
    ends = elements(parse(f"c({row.domain})"))
    if len(ends) != 2:
        raise InputError(f"a range is (low, high), not ({row.domain:.60})")

    low, high = (_end(end, row.kind, translator) for end in ends)
    content = {"low": low, "high": high, "log": row.is_log}
    if row.kind == "i":
        return content

    # Rounding to fewer digits than a bound has would never reach the values near it.
    needed = max(_decimal_places(low), _decimal_places(high), digits)
    if needed > digits:
        cause = f"the range needs {needed} decimal places, so it gets them in place of {digits}"
        warnings.warn(f"{row.place}: {cause}", stacklevel=1)

    return content | {"digits": needed}


def _end(node: Node, kind: str, translator: Translator) -> float | str:
    """A number of the parameter's type, or an expression that gives one."""
    if isinstance(node, Literal) and isinstance(node.value, str):
        node = parse(node.value)

    if names_in(node) and kind == "i":
        return translator.text(Call("trunc", (node,)))
    if names_in(node):
        return f"1.0 * {translator.text(node)}"

    value = constant_value(node)
    number = None if value is None else as_number(value)
    if number is None:
        raise InputError("a range's ends must be finite numbers")
    if kind == "i" and number % 1:
        raise InputError(f"an integer's range cannot end at {number}")

    return int(number) if kind == "i" else float(number)


def _decimal_places(end: float | str) -> int:
    if isinstance(end, str):
        return 0

    return -int(Decimal(str(end)).normalize().as_tuple().exponent)
