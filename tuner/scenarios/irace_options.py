"""The options of an irace scenario file. It is R, of which only assigned constants are read."""

import re
from collections.abc import Iterator
from pathlib import Path

from instances.files.errors import InputError, at, unknown
from tuner.scenarios.options import Option, Options
from tuner.space.values import Value
from tuner.study.space_files.r_syntax import (
    Call,
    Literal,
    Name,
    Node,
    Token,
    elements,
    parse_tokens,
    tokens_in,
)
from tuner.study.space_files.translation import constant_value

_READ = (
    *("parameterFile", "forbiddenFile", "digits", "configurationsFile"),
    *("trainInstancesDir", "trainInstancesFile", "instances"),
    *("testInstancesDir", "testInstancesFile", "testInstances"),
    *("targetRunner", "targetRunnerLauncher", "targetRunnerLauncherArgs", "targetCmdline"),
    *("execDir", "targetRunnerTimeout", "deterministic", "seed", "parallel"),
    *("maxExperiments", "minExperiments", "maxTime", "minMeasurableTime"),
    *("capping", "boundMax", "boundDigits", "boundPar"),
)

# They steer irace's own search and logs.
_IGNORED = (
    *("scenarioFile", "logFile", "recoveryFile", "quiet", "debugLevel", "loadBalancing", "mpi"),
    *("sampleInstances", "testNbElites", "testIterationElites", "postselection"),
    *("testType", "firstTest", "eachTest", "confidence", "budgetEstimation"),
    *("softRestart", "softRestartThreshold", "elitist", "elitistNewInstances", "elitistLimit"),
    *("cappingAfterFirstTest", "cappingType", "boundType", "boundAsTimeout"),
    *("nbIterations", "nbExperimentsPerIteration", "minNbSurvival", "nbConfigurations", "mu"),
    *("targetRunnerRetries", "targetRunnerData"),
)

# Each with why, unless it is left at irace's default.
_REFUSED = {
    "targetEvaluator": "the runner itself must print each run's cost",
    "targetRunnerParallel": "it is an R function; use parallel",
    "repairConfiguration": "it is an R function; forbid what it would repair",
    "blockSize": "instances are raced one by one, and not in blocks",
    "batchmode": "the runner itself must print each run's cost",
    "aclib": "give the AClib scenario file in place of this one",
    "parameters": "it is an R object; use parameterFile",
    "initConfigurations": "it is an R object; use configurationsFile",
    "forbiddenExps": "it is an R object; use [forbidden] in the parameter file",
}
_REFUSED_DEFAULTS = {"blockSize": 1, "batchmode": 0, "aclib": 0}

_KNOWN = (*_READ, *_IGNORED, *_REFUSED)
_ASSIGNED = re.compile(r"^[ \t]*(\w+)[ \t]*(?:=|<-)", re.MULTILINE)
_ARROWS = ("=", "<-")
_NESTING = {"(": 1, "{": 1, "[": 1, ")": -1, "}": -1, "]": -1}


def is_irace_scenario(text: str) -> bool:
    names = set(_ASSIGNED.findall(text))
    return not names.isdisjoint(set(_KNOWN) - {"seed"})  # a study file has a seed too


def read_irace_options(path: Path, text: str) -> Options:
    """It refuses what would change the meaning, and lists what is ignored."""
    given: dict[str, Option] = {}

    for statement in _statements(text):
        with at(f"{path}, line {statement[0].line}"):
            option = _read_assignment(statement, given)
        given[option.name] = option

    options = Options(path, given)
    options.warn_of_ignored(name for name in given if name in _IGNORED)
    return options


def _statements(text: str) -> Iterator[list[Token]]:
    """As in R, one goes on past its line inside brackets, or after an operator."""
    statement: list[Token] = []
    depth = 0

    for token in tokens_in(text):
        depth += _NESTING.get(token.text, 0)
        if token.text not in ("\n", ";"):
            statement.append(token)
        elif statement and depth <= 0 and _may_end(statement[-1]):
            yield statement
            statement = []

    if statement:
        yield statement


def _may_end(token: Token) -> bool:
    return token.kind != "sign" or token.text in _NESTING


def _read_assignment(statement: list[Token], earlier: dict[str, Option]) -> Option:
    head, *rest = statement
    name = head.text
    if head.kind != "name" or not rest or rest[0].text not in _ARROWS:
        code = "".join(token.text for token in statement)
        raise InputError(f"expected option = value, since no R is evaluated: {code!r:.60}")

    is_own_variable = name.startswith(".")
    if name not in _KNOWN and not is_own_variable:
        raise InputError(unknown("option", name, _KNOWN))

    tokens = rest[1:]
    if name in _REFUSED:
        _check_is_left_alone(name, tokens)
    if tokens and tokens[0].text in ("function", "\\"):
        raise InputError(f"{name} is an R function, and no R is evaluated; name a program instead")

    try:
        return Option(name, head.line, _values(tokens, earlier))
    except InputError as error:
        if name in _IGNORED:
            return Option(name, head.line, ())

        raise InputError(f"{name} must be a constant: {error}") from None


def _check_is_left_alone(name: str, tokens: list[Token]) -> None:
    try:
        values = _values(tokens, {})
        if values in ((), (_REFUSED_DEFAULTS.get(name),), ("0",)):
            return
    except InputError:
        pass  # it is R code

    raise InputError(f"{name} is not supported: {_REFUSED[name]}")


def _values(tokens: list[Token], earlier: dict[str, Option]) -> tuple[Value, ...]:
    node = _with_values(parse_tokens(tokens), earlier)
    values = [constant_value(element) for element in elements(node)]
    return tuple(value for value in values if value is not None and value != "")


def _with_values(node: Node, earlier: dict[str, Option]) -> Node:
    """With each variable replaced by what was assigned to it."""
    match node:
        case Call(function, arguments):
            return Call(function, tuple(_with_values(each, earlier) for each in arguments))
        case Name(name) if name in earlier:
            literals = tuple(map(Literal, earlier[name].values))
            return literals[0] if len(literals) == 1 else Call("c", literals)
        case Name(name) if name not in ("T", "F"):
            raise InputError(f"{name} has no value, and text goes in quotes")

    return node
