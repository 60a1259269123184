"""Parsing an expression over parameters. Python's parser builds the tree, and nothing runs it."""

import ast
import math
import re
from collections.abc import Callable
from typing import Any

from instances.files.errors import InputError, unknown

ACTIVE = "active"  # the one function that takes a parameter itself, and not its value

# Each with the fewest and the most arguments that it takes.
FUNCTIONS: dict[str, tuple[Callable[..., Any], int, float]] = {
    "abs": (abs, 1, 1),
    "ceil": (math.ceil, 1, 1),
    "exp": (math.exp, 1, 1),
    "floor": (math.floor, 1, 1),
    "log": (math.log, 1, 2),
    "max": (max, 2, math.inf),
    "min": (min, 2, math.inf),
    "round": (round, 1, 2),
    "sqrt": (math.sqrt, 1, 1),
}

_MAX_LENGTH = 100_000
_MAX_DEPTH = 100

_TOKEN = re.compile(
    r"""
    (?P<text>"[^"]*"|'[^']*')
    | `(?P<quoted>[^`]+)`
    | (?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?        # a number, so that its e is no name
    | (?P<word>[^\W\d][\w.]*)(?P<call>\s*\()?
    | (?P<stray>[#&|^~]|!(?!=)|(?<![=!<>])=(?!=))
    """,
    re.VERBOSE,
)
_KEYWORDS = {"and": "and", "or": "or", "not": "not", "in": "in", "true": "True", "false": "False"}
_INSTEAD = {"&": "and", "|": "or", "!": "not", "^": "**", "=": "=="}

_ALLOWED = (
    *(ast.BoolOp, ast.And, ast.Or, ast.UnaryOp, ast.Not, ast.USub, ast.UAdd),
    *(ast.BinOp, ast.Add, ast.Sub, ast.Mult, ast.Div, ast.FloorDiv, ast.Mod, ast.Pow),
    *(ast.Compare, ast.Eq, ast.NotEq, ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.In, ast.NotIn),
    *(ast.Name, ast.Load, ast.Constant),
)


def parse(text: str) -> ast.expr:
    """The tree of a sound expression, in which each `Name` outside a call's head is a parameter."""
    if len(text) > _MAX_LENGTH:
        raise InputError(f"is longer than {_MAX_LENGTH:,} characters")

    source, names = _as_python(text)
    try:
        tree = ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        advice = "a name with other signs than letters, digits, _ and . goes in `backticks`"
        raise InputError(f"is not an expression ({advice})") from None

    _check(tree, depth=0)

    for node in ast.walk(tree):
        if isinstance(node, ast.Name):
            node.id = names.get(node.id, node.id)

    return tree


def operands(node: ast.AST) -> list[ast.AST]:
    """A node's children, without the head of a call."""
    if isinstance(node, ast.Call):
        return list(node.args)

    return list(ast.iter_child_nodes(node))


def _as_python(text: str) -> tuple[str, dict[str, str]]:
    """With a stand-in for each name, since a parameter may be called `lambda` or `2opt`."""
    names: dict[str, str] = {}

    def replace(token: re.Match[str]) -> str:
        if token["text"]:
            return repr(token["text"][1:-1])

        if sign := token["stray"]:
            advice = f"; write {_INSTEAD[sign]}" if sign in _INSTEAD else ""
            raise InputError(f"has the unknown sign {sign}{advice}")

        word = token["word"] or ""
        if word.lower() in _KEYWORDS:
            return _KEYWORDS[word.lower()] + (token["call"] or "")

        if token["call"]:
            if word not in FUNCTIONS and word != ACTIVE:
                raise InputError(unknown("function", word, [ACTIVE, *FUNCTIONS]))
            return token[0]

        if name := token["quoted"] or word:
            stand_in = f"_{len(names)}"
            names[stand_in] = name
            return f" {stand_in} "

        return token[0]

    source = _TOKEN.sub(replace, text)
    return source.replace("\n", " ").strip(), names


def _check(node: ast.AST, depth: int) -> None:
    if depth > _MAX_DEPTH:
        raise InputError(f"is nested more than {_MAX_DEPTH} deep")

    children = operands(node)
    if isinstance(node, ast.Call):
        _check_call(node)
    elif isinstance(node, ast.Compare):
        children = _compared(node)
    elif not isinstance(node, _ALLOWED) or getattr(node, "value", None) is Ellipsis:
        raise InputError("may hold only comparisons, arithmetic, and, or, not, and in [a, list]")

    for child in children:
        _check(child, depth + 1)


def _check_call(call: ast.Call) -> None:
    name = getattr(call.func, "id", "")
    if name == ACTIVE:
        if len(call.args) != 1 or not isinstance(call.args[0], ast.Name):
            raise InputError(f"{ACTIVE} takes one parameter's name")
        return

    if name not in FUNCTIONS:
        raise InputError("calls something that is no function")

    _, fewest, most = FUNCTIONS[name]
    if call.keywords or not fewest <= len(call.args) <= most:
        raise InputError(f"gives {name} the wrong number of arguments")


def _compared(comparison: ast.Compare) -> list[ast.AST]:
    """All that a comparison holds. A list may stand only at its end, after `in`."""
    parts: list[ast.AST] = [comparison.left, *comparison.ops]

    for operator, right in zip(comparison.ops, comparison.comparators, strict=True):
        if not isinstance(operator, ast.In | ast.NotIn):
            parts.append(right)
        elif isinstance(right, ast.List | ast.Tuple) and right is comparison.comparators[-1]:
            parts += right.elts
        else:
            raise InputError("needs a list after in, such as [1, 2]")

    return parts
