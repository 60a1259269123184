"""Parsing the little of R that irace's files use. Nothing here runs it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from instances.files.errors import InputError
from tuner.space.values import Value


@dataclass(frozen=True)
class Literal:
    value: Value | None  # None is NA or NULL


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Call:
    """As in R, an operator is a function too."""

    function: str
    arguments: tuple["Node", ...]


Node = Literal | Name | Call


@dataclass(frozen=True)
class Token:
    kind: str  # a group of _TOKEN
    text: str
    line: int


_TOKEN = re.compile(
    r"""
    [^\S\n]+ | \#.*
    | (?P<text>"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')
    | (?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?L?)
    | (?P<name>`[^`\n]+`|[\w.]+)
    | (?P<sign><-|[<>=!]=|&&|\|\||\*\*|%[^%\s]*%|\n|.)
    """,
    re.VERBOSE,
)
_CONSTANTS = {"TRUE": True, "FALSE": False, "NA": None, "NULL": None}
_SYNONYMS = {"&&": "&", "||": "|", "**": "^"}

# How tightly each operator binds, from R's ?Syntax.
_PREFIXES = {"!": 3, "-": 9, "+": 9}
_INFIXES = {
    "|": 1,
    "&": 2,
    **dict.fromkeys(("==", "!=", "<", "<=", ">", ">="), 4),
    **dict.fromkeys(("+", "-"), 5),
    **dict.fromkeys(("*", "/"), 6),
    **dict.fromkeys(("%in%", "%%", "%/%"), 7),
    ":": 8,
    "^": 10,
}
_MAX_DEPTH = 90
_MAX_SEQUENCE = 10_000


def tokens_in(text: str) -> Iterator[Token]:
    """Without spaces and comments. A line's end is a sign."""
    line = 1
    for match in _TOKEN.finditer(text):
        if match.lastgroup:
            yield Token(match.lastgroup, _SYNONYMS.get(match[0], match[0]), line)

        line += match[0].count("\n")


def parse(text: str) -> Node:
    return parse_tokens(list(tokens_in(text)))


def parse_tokens(tokens: Sequence[Token]) -> Node:
    """They must be one whole expression."""
    parser = _Parser(tokens)
    node = parser.expression(binding=0, depth=0)
    parser.expect("")
    return node


def elements(node: Node) -> list[Node]:
    """Of a vector such as c(1, 3:5). Anything else is a vector of one."""
    match node:
        case Call("c", arguments):
            return [element for argument in arguments for element in elements(argument)]
        case Call(":", (Literal(int(first)), Literal(int(last)))):
            if abs(last - first) >= _MAX_SEQUENCE:
                raise InputError(f"{first}:{last} has more than {_MAX_SEQUENCE:,} elements")

            step = 1 if first <= last else -1
            return [Literal(number) for number in range(first, last + step, step)]

    return [node]


def names_in(node: Node) -> list[str]:
    if isinstance(node, Call):
        return [name for argument in node.arguments for name in names_in(argument)]

    return [node.name] if isinstance(node, Name) else []


class _Parser:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self._left = [token for token in reversed(tokens) if token.text != "\n"]

    def expression(self, binding: int, depth: int) -> Node:
        """As far as its operators bind more tightly than `binding`."""
        if depth > _MAX_DEPTH:
            raise InputError(f"the expression is nested more than {_MAX_DEPTH} deep")

        node = self._operand(depth + 1)

        while _INFIXES.get(self._next, 0) > binding:
            sign = self._left.pop().text
            groups_from_right = sign == "^"
            right = self.expression(_INFIXES[sign] - groups_from_right, depth + 1)

            if sign in ("&", "|") and isinstance(node, Call) and node.function == sign:
                node = Call(sign, (*node.arguments, right))
            else:
                depth += 1
                node = Call(sign, (node, right))

        return node

    def expect(self, text: str) -> None:
        """The empty text is the end."""
        if not self._takes(text):
            raise self._surprise()

    @property
    def _next(self) -> str:
        return self._left[-1].text if self._left else ""

    def _takes(self, text: str) -> bool:
        if self._next != text:
            return False

        del self._left[-1:]
        return True

    def _surprise(self) -> InputError:
        if not self._left:
            return InputError("the expression ends too early")

        return InputError(f"the expression has an unexpected {self._next!r:.40}")

    def _operand(self, depth: int) -> Node:
        if self._takes("("):
            node = self.expression(0, depth)
            self.expect(")")
            return node

        if self._next in _PREFIXES:
            sign = self._left.pop().text
            return _prefixed(sign, self.expression(_PREFIXES[sign], depth))

        if not self._left or self._left[-1].kind == "sign":
            raise self._surprise()

        token = self._left.pop()
        if token.kind == "name" and self._takes("("):
            return Call(token.text, self._arguments(depth))

        return _leaf(token)

    def _arguments(self, depth: int) -> tuple[Node, ...]:
        arguments: list[Node] = []
        while not self._takes(")"):
            if arguments:
                self.expect(",")
            arguments.append(self.expression(0, depth))

        return tuple(arguments)


def _prefixed(sign: str, operand: Node) -> Node:
    match sign, operand:
        case "-", Literal(int(number) | float(number)):
            return Literal(-number)

    return Call(sign, (operand,))


def _leaf(token: Token) -> Node:
    if token.kind == "text":
        return Literal(re.sub(r"""\\([\\"'])""", r"\1", token.text[1:-1]))

    if token.kind == "number":
        digits = token.text.removesuffix("L")
        is_whole = digits.isdecimal() and len(digits) < 20
        return Literal(int(digits) if is_whole else float(digits))

    if token.text in _CONSTANTS:
        return Literal(_CONSTANTS[token.text])

    return Name(token.text.strip("`"))
