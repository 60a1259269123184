"""Expressions: their values, against Python's own where it has one, and their refusals."""

import itertools

import pytest

from instances import InputError
from tuner.space.categorical import Categorical
from tuner.space.expression_checks import check_names, check_truth
from tuner.space.expressions import Expression
from tuner.space.numeric import Integer, Real
from tuner.space.ordinal import Ordinal

PARAMETERS = {
    "a": Integer(1, low=-2, high=3),
    "b": Integer(1, low=1, high=3),
    "x": Real(0.1, low=0.0, high=1.0),
    "lambda": Real(0.2, low=0.0, high=1.0),
    "2-opt": Categorical("on", ["on", "off"]),
    "sp.level": Categorical("1", ["0", "1", "10"]),
    "fast": Categorical(True, [False, True]),
    "effort": Ordinal("mid", ["low", "mid", "high"]),
    "care": Ordinal("high", ["low", "mid", "high"]),
}
DEFAULTS = {name: parameter.default for name, parameter in PARAMETERS.items()}


def truth_of(text, params):
    expression = Expression(text)
    check_names(expression, list(PARAMETERS))
    check_truth(expression.tree, PARAMETERS)
    return expression.value(params, PARAMETERS)


@pytest.mark.parametrize(
    ("text", "in_python"),
    [
        ("a + b * 2 > 4", lambda a, b: a + b * 2 > 4),
        ("-a ** 2 < -b or not a == b", lambda a, b: -(a**2) < -b or a != b),
        ("0 <= a < b", lambda a, b: 0 <= a < b),
        ("a % b == 0 and a // b != 1", lambda a, b: a % b == 0 and a // b != 1),
        ("a in [-1, b] or b not in (1, 2)", lambda a, b: a in (-1, b) or b not in (1, 2)),
        ("max(abs(a), 2) / b >= ceil(sqrt(b))", lambda a, b: max(abs(a), 2) / b >= 1 + (b > 1)),
        ("(a > 0) + (b > 1) == 1", lambda a, b: (a > 0) != (b > 1)),
    ],
)
def test_it_agrees_with_python(text, in_python):
    for a, b in itertools.product(range(-2, 4), range(1, 4)):
        assert truth_of(text, {"a": a, "b": b}) == in_python(a, b)


@pytest.mark.parametrize(
    "text",
    [
        "`2-opt` == 'on' and fast",
        "fast == true and not(x > 1e-1)",
        "x + lambda == 0.3",
        "sp.level == 1 and sp.level < 2 and sp.level != '10'",
        "'low' < effort < 'high'",
        "effort < care",
    ],
)
def test_names_text_levels_and_decimals_mean_what_their_author_does(text):
    assert truth_of(text, DEFAULTS) is True


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("a > 1", None),
        ("not a > 1", None),
        ("a not in [1]", None),
        ("a > 1 or b > 1", True),
        ("a > 1 and b > 1", None),
        ("a > 1 and b > 2", False),
        ("not active(a) and active(b)", True),
        ("1 / (b - 2) > 0", None),
        ("b ** 99999 > 0", None),
    ],
)
def test_what_depends_on_an_inactive_parameter_is_unknown(text, truth):
    assert truth_of(text, {"b": 2}) is truth


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("efort == 'low'", "did you mean 'effort'"),
        ("effort == low", "text goes in 'quotes'"),
        ("effort == 'lwo'", "'lwo' is outside its levels"),
        ("`2-opt` > 1", "2-opt is not a number"),
        ("2-opt == 'on'", "backticks"),
        ("a = 1", "write =="),
        ("a > 1 && b > 1", "write and"),
        ("a ^ 2 > 1", r"write \*\*"),
        ("a + b", "is not true or false"),
        ("a in 3", "needs a list"),
        ("a >", "is not an expression"),
        ("", "is not an expression"),
        ("sum(a) > 1", "unknown function 'sum'"),
        ("min(a) > 1", "wrong number of arguments"),
        ("(a)(1) > 1", "no function"),
        ("[a][0] > 1", "may hold only"),
        ("-" * 200 + "a > 1", "nested more than"),
    ],
)
def test_an_unsound_expression_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        truth_of(text, DEFAULTS)
