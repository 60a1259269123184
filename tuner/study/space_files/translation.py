"""Turning a file's conditions, rules and bounds into our own expressions, with R's meaning."""

import operator
import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from instances.files.errors import InputError, unknown
from tuner.space.expressions import Expression, are_equal
from tuner.space.values import Value, as_number, as_text
from tuner.study.space_files.r_syntax import Call, Literal, Name, Node, elements, names_in

# Each parameter's choices; None for a range.
Choices = Mapping[str, Sequence[str] | None]

_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_TRUNCATED = "(floor(max({0}, 0)) + ceil(min({0}, 0)))"

# By R's function and the number of its arguments.
_TEMPLATES = {
    **{(sign, 2): f"({{0}} {sign} {{1}})" for sign in ("+", "-", "*", "/", "==", "!=", *_ORDERS)},
    **{(name, 1): f"{name}({{0}})" for name in ("abs", "exp", "floor", "log", "round", "sqrt")},
    **{(name, 1): "{0}" for name in ("+", "c", "as.numeric", "as.double", "as.character")},
    ("!", 1): "(not {0})",
    ("-", 1): "(-{0})",
    ("^", 2): "({0} ** {1})",
    ("%%", 2): "({0} % {1})",
    ("%/%", 2): "({0} // {1})",
    ("as.integer", 1): _TRUNCATED,
    ("trunc", 1): _TRUNCATED,
    ("ceiling", 1): "ceil({0})",
    ("ceil", 1): "ceil({0})",
    ("log", 2): "log({0}, {1})",
    ("log2", 1): "log({0}, 2)",
    ("log10", 1): "log({0}, 10)",
    ("round", 2): "round({0}, {1})",
    ("xor", 2): "(({0} or {1}) and not ({0} and {1}))",
}
_JOINTS = {"&": " and ", "|": " or "}
_SHORT_TRUTHS = {"T": True, "F": False}

_PLAIN_NAME = re.compile(r"(?!(?:and|or|not|in|true|false)$)[a-z_][\w.]*", re.IGNORECASE)
_MAX_LENGTH = 100_000


def constant_value(node: Node) -> Value | None:
    """Of a literal, or of arithmetic on literals. None is NA."""
    if isinstance(node, Literal):
        return node.value

    return Expression(Translator({}, "").text(node)).value({}, {})


@dataclass(frozen=True)
class Translator:
    choices: Choices
    place: str  # for warnings
    is_irace: bool = False  # which holds choices as text, and compares them as text

    def text(self, node: Node) -> str:
        match node:
            case Literal(value):
                return _spelt(value)
            case Name(name):
                return self._name(name)
            case Call(function, arguments):
                text = self._call(function, arguments)

        if len(text) > _MAX_LENGTH:
            raise InputError("the expression is too long")

        return text

    def _name(self, name: str) -> str:
        if name in self.choices:
            return name if _PLAIN_NAME.fullmatch(name) else f"`{name}`"
        if name in _SHORT_TRUTHS:
            return _spelt(_SHORT_TRUTHS[name])

        raise InputError(unknown("parameter", name, self.choices))

    def _call(self, function: str, arguments: tuple[Node, ...]) -> str:
        match function, arguments:
            case "&" | "|", _:
                return _joined(function, [self.text(argument) for argument in arguments])
            case "all" | "any", (_, *_):
                parts = [self.text(element) for element in elements(Call("c", arguments))]
                return _joined("&" if function == "all" else "|", parts)
            case "%in%" | "is.element", (left, right):
                return self._membership(left, elements(right))
            case "is.na", (argument,):
                return f"(not {self._is_known(argument)})"
            case "==" | "!=", (Name(name), Literal(value)) | (Literal(value), Name(name)):
                return self._equality(name, function, value)
            case "min" | "max" | "pmin" | "pmax", _:
                parts = [self.text(element) for element in elements(Call("c", arguments))]
                return f"{function.removeprefix('p')}({', '.join(parts)})"
            case _, (Name(name), Literal(value)) if function in _ORDERS and value is not None:
                self._warn_of_text_order(name, function, value)

        template = _TEMPLATES.get((function, len(arguments)))
        if function in ("c", ":") and template is None:
            raise InputError("a vector may stand only after %in%, and a:b takes whole numbers")
        if template is None:
            raise InputError(f"this call of {function}() is not understood, and no R is evaluated")

        return template.format(*map(self.text, arguments))

    def _is_known(self, node: Node) -> str:
        names = dict.fromkeys(names_in(node))
        return _joined("&", [f"active({self._name(name)})" for name in names] or ["true"])

    def _equality(self, name: str, sign: str, value: Value | None) -> str:
        own = self._name(name)
        if value is None:
            raise InputError(f"a comparison with NA never holds; write is.na({name})")

        if possible := self._possible(name, [value]):
            return f"({own} {sign} {_spelt(possible[0])})"

        # These have the same answer for every value, and still none where it is inactive.
        return f"({own} != {own})" if sign == "==" else f"({own} == {own})"

    def _membership(self, left: Node, members: list[Node]) -> str:
        """Unlike a comparison, %in% is false for an inactive parameter, so its negation holds."""
        literals = [member.value for member in members if isinstance(member, Literal)]
        values = [value for value in literals if value is not None]
        if isinstance(left, Name):
            values = self._possible(left.name, values)

        is_known = self._is_known(left)
        ways = [f"({is_known} and {self.text(left)} in [{', '.join(map(_spelt, values))}])"]
        if None in literals:
            ways.append(f"(not {is_known})")

        for member in members:
            if not isinstance(member, Literal):
                equality = Call("==", (left, member))
                ways.append(f"({self._is_known(equality)} and {self.text(equality)})")

        return _joined("|", ways)

    def _possible(self, name: str, values: list[Value]) -> list[Value]:
        """Those that the parameter can take. Both tools let a file name others."""
        self._name(name)
        choices = self.choices.get(name)

        possible: list[Value] = []
        impossible = []
        for value in values:
            found = as_number(value) if choices is None else matching_choice(value, choices)
            if found is None:
                impossible.append(as_text(value))
            else:
                possible.append(found)

        if impossible:
            warnings.warn(
                f"{self.place}: {name} is compared with {', '.join(impossible):.80}, "
                "which it can never be",
                stacklevel=1,
            )

        return possible

    def _warn_of_text_order(self, name: str, sign: str, value: Value) -> None:
        choices = self.choices.get(name)
        if not self.is_irace or choices is None:
            return

        in_order = _ORDERS[sign]
        limit = as_number(value)
        for place, choice in enumerate(choices):
            number = as_number(choice)
            if number is not None and limit is not None:
                ours = in_order(number, limit)
            elif isinstance(value, str) and value in choices:
                ours = in_order(place, choices.index(value))
            else:
                continue

            if ours != in_order(choice, as_text(value)):
                warnings.warn(
                    f"{self.place}: {name} {sign} {value} is taken by size, where irace goes by "
                    f"the alphabet; the two differ for {name} = {choice}",
                    stacklevel=1,
                )
                return


def matching_choice(value: Value, choices: Sequence[str]) -> str | None:
    """The choice that spells a value, in whatever way: 1 finds "1.0", and true finds "TRUE"."""
    if isinstance(value, bool):
        return next((choice for choice in choices if choice.lower() == as_text(value)), None)

    if as_text(value) in choices:
        return as_text(value)

    number = as_number(value)
    if number is None:
        return None

    return next((choice for choice in choices if are_equal(choice, number)), None)


def _joined(sign: str, parts: list[str]) -> str:
    return parts[0] if len(parts) == 1 else f"({_JOINTS[sign].join(parts)})"


def _spelt(value: Value | None) -> str:
    if value is None:
        raise InputError("NA may stand only after %in%; write is.na(name)")

    if isinstance(value, str):
        return f'"{value}"' if "'" in value else f"'{value}'"

    return f"({value})" if value < 0 else as_text(value)
