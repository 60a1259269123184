"""Expressions over parameters, for conditions, forbidden rules and bounds.

The logic has three values, as in R and SQL. An inactive parameter is unknown (None), and so is all
that depends on it: `x > 1 or y > 1` holds if y = 2, but `not x > 1` does not. A division by zero
is unknown too.
"""

import ast
import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

from tuner.space.ordinal import Ordinal
from tuner.space.parameter import Parameter
from tuner.space.syntax import ACTIVE, FUNCTIONS, operands, parse
from tuner.space.values import Params, Value, as_number

_SIGNIFICANT_DIGITS = 14  # so that 0.1 + 0.2 > 0.3 is false, as its author means

_OPERATORS: dict[type[ast.AST], Callable[..., Any]] = {
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.Pow: math.pow,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}


@dataclass(frozen=True)
class Expression:
    """Its text is parsed on first use, which raises an InputError if it is unsound."""

    text: str

    @cached_property
    def tree(self) -> ast.expr:
        return parse(self.text)

    @cached_property
    def names(self) -> list[str]:
        """The parameters that it mentions."""
        return list(dict.fromkeys(_names_in(self.tree)))

    def value(self, params: Params, parameters: Mapping[str, Parameter]) -> Value | None:
        """For the active `params`; None where it is unknown."""
        return _Evaluation(params, parameters).value(self.tree)


def are_equal(left: Value, right: Value) -> bool:
    """Text that spells a number equals that number, since irace and SMAC keep choices as text."""
    if isinstance(left, str) == isinstance(right, str):
        return left == right

    return as_number(left) == as_number(right)


def levels_compared(
    left: ast.expr, right: ast.expr, parameters: Mapping[str, Parameter]
) -> list[Value] | None:
    """An ordinal's levels, where these two are compared by their places among them."""
    for one, other in ((left, right), (right, left)):
        ordinal = parameters[one.id] if isinstance(one, ast.Name) else None
        if not isinstance(ordinal, Ordinal):
            continue

        if isinstance(other, ast.Constant) and isinstance(other.value, str):
            return ordinal.choices if other.value in ordinal.choices else None

        is_in_words = any(as_number(level) is None for level in ordinal.choices)
        twin = parameters[other.id] if isinstance(other, ast.Name) else None
        if is_in_words and isinstance(twin, Ordinal) and twin.choices == ordinal.choices:
            return ordinal.choices

    return None


class _Evaluation:
    def __init__(self, params: Params, parameters: Mapping[str, Parameter]) -> None:
        self._params = params
        self._parameters = parameters

    def value(self, node: ast.AST) -> Any:
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name):
                return self._params.get(name)
            case ast.BoolOp(ast.And(), parts):
                return _all(self.value(part) for part in parts)
            case ast.BoolOp(ast.Or(), parts):
                return _any(self.value(part) for part in parts)
            case ast.UnaryOp(ast.Not(), part):
                return _not(self.value(part))
            case ast.Compare(first, signs, others):
                links = zip(signs, pairwise([first, *others]), strict=True)
                return _all(self._compare(sign, *pair) for sign, pair in links)
            case ast.UnaryOp(sign, part):
                return self._calculate(_OPERATORS[type(sign)], [part])
            case ast.BinOp(left, sign, right):
                return self._calculate(_OPERATORS[type(sign)], [left, right])
            case ast.Call(ast.Name(function), [ast.Name(name)]) if function == ACTIVE:
                return name in self._params
            case ast.Call(ast.Name(function), arguments):
                return self._calculate(FUNCTIONS[function][0], arguments)

        raise AssertionError(f"the parser let {node} through")

    def _compare(self, sign: ast.cmpop, left: ast.expr, right: ast.expr) -> bool | None:
        match sign, right:
            case ast.In(), ast.List(members) | ast.Tuple(members):
                return _any(self._are_equal(left, member) for member in members)
            case ast.NotIn(), _:
                return _not(self._compare(ast.In(), left, right))
            case ast.Eq(), _:
                return self._are_equal(left, right)
            case ast.NotEq(), _:
                return _not(self._are_equal(left, right))

        in_order = _OPERATORS[type(sign)]
        levels = levels_compared(left, right, self._parameters)
        if levels is None:
            return self._calculate(in_order, [left, right])

        values = [self.value(left), self.value(right)]
        return None if None in values else in_order(*map(levels.index, values))

    def _are_equal(self, left: ast.expr, right: ast.expr) -> bool | None:
        values = [self.value(left), self.value(right)]
        return None if None in values else are_equal(*values)

    def _calculate(self, function: Callable[..., Any], arguments: Iterable[ast.expr]) -> Any:
        values = [self.value(argument) for argument in arguments]
        numbers = [None if value is None else as_number(value) for value in values]
        if None in numbers:
            return None

        try:
            result = function(*numbers)
        except (ArithmeticError, TypeError, ValueError):
            return None

        if isinstance(result, float):
            return float(f"{result:.{_SIGNIFICANT_DIGITS}g}")

        return result


def _names_in(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Name):
        yield node.id

    for child in operands(node):
        yield from _names_in(child)


def _not(truth: Any) -> bool | None:
    return None if truth is None else not truth


def _any(truths: Iterable[Any]) -> bool | None:
    result: bool | None = False
    for truth in truths:
        if truth:
            return True
        if truth is None:
            result = None

    return result


def _all(truths: Iterable[Any]) -> bool | None:
    return _not(_any(map(_not, truths)))
