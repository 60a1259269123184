"""Refusing an expression that does not suit its parameters, and so could never mean anything."""

import ast
from collections.abc import Mapping
from itertools import pairwise

from instances.files.errors import InputError, unknown
from tuner.space.categorical import Categorical
from tuner.space.expressions import Expression, are_equal, levels_compared
from tuner.space.parameter import Parameter
from tuner.space.syntax import ACTIVE
from tuner.space.values import Value, as_number, as_text

Parameters = Mapping[str, Parameter]


def check_names(expression: Expression, known: list[str]) -> None:
    for name in expression.names:
        if name not in known:
            advice = "text goes in 'quotes', and a name with other signs in `backticks`"
            raise InputError(f"{unknown('parameter', name, known)} ({advice})")


def check_truth(node: ast.expr, parameters: Parameters) -> None:
    """The node must be true or false."""
    match node:
        case ast.BoolOp(_, parts):
            for part in parts:
                check_truth(part, parameters)
        case ast.UnaryOp(ast.Not(), part):
            check_truth(part, parameters)
        case ast.Compare(first, signs, others):
            for sign, (left, right) in zip(signs, pairwise([first, *others]), strict=True):
                _check_comparison(sign, left, right, parameters)
        case _ if not _is_flag(node, parameters):
            raise InputError(f"{ast.unparse(node)} is not true or false; compare it with a value")


def check_number(node: ast.expr, parameters: Parameters) -> None:
    """The node must be a number. True counts as 1."""
    match node:
        case ast.Name() | ast.Constant():
            if any(as_number(value) is None for value in _samples(node, parameters)):
                raise InputError(f"{ast.unparse(node)} is not a number")
        case ast.BinOp(left, _, right):
            check_number(left, parameters)
            check_number(right, parameters)
        case ast.UnaryOp(ast.USub() | ast.UAdd(), part):
            check_number(part, parameters)
        case ast.Call(ast.Name(function), arguments) if function != ACTIVE:
            for argument in arguments:
                check_number(argument, parameters)
        case _:
            check_truth(node, parameters)


def _check_comparison(
    sign: ast.cmpop, left: ast.expr, right: ast.expr, parameters: Parameters
) -> None:
    if isinstance(right, ast.List | ast.Tuple):
        for member in right.elts:
            _check_equality(left, member, parameters)
    elif isinstance(sign, ast.Eq | ast.NotEq):
        _check_equality(left, right, parameters)
    elif levels_compared(left, right, parameters) is None:
        check_number(left, parameters)
        check_number(right, parameters)


def _check_equality(left: ast.expr, right: ast.expr, parameters: Parameters) -> None:
    for one, other in ((left, right), (right, left)):
        if not isinstance(one, ast.Name | ast.Constant):
            check_number(one, parameters)
        elif isinstance(one, ast.Name) and isinstance(other, ast.Constant):
            (value,) = _samples(other, parameters)
            _check_is_possible(one.id, parameters[one.id], value)


def _check_is_possible(name: str, parameter: Parameter, value: Value) -> None:
    if isinstance(parameter, Categorical):
        is_possible = any(are_equal(choice, value) for choice in parameter.choices)
    else:
        is_possible = as_number(value) is not None

    if not is_possible:
        raise InputError(f"{name} = {as_text(value)!r} is outside {parameter.describe()}")


def _is_flag(node: ast.expr, parameters: Parameters) -> bool:
    if isinstance(node, ast.Name | ast.Constant):
        return all(isinstance(value, bool) for value in _samples(node, parameters))

    return isinstance(node, ast.Call) and ast.unparse(node.func) == ACTIVE


def _samples(node: ast.Name | ast.Constant, parameters: Parameters) -> list[Value]:
    """Values that stand for all that the node can be."""
    if isinstance(node, ast.Name):
        return list(parameters[node.id].extremes)

    return [node.value if isinstance(node.value, Value) else str(node.value)]
