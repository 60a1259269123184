"""What follows from a method's solver: whether work can be counted, and what goes unread."""

from collections.abc import Collection, Mapping

from cmsa.methods import method_named, resolve
from cmsa.parameters import FLOW
from instances.files.errors import InputError
from tuner.space.values import Value


def check_countable(method: str, params: Mapping[str, Value]) -> None:
    """Refuse a limit in work for a method with these parameters on top of its defaults."""
    method_named(method).check_countable(resolve(method, params))


def is_countable(method: str, params: Mapping[str, Value]) -> bool:
    resolved = resolve(method, params)

    try:
        method_named(method).check_countable(resolved)
    except InputError:
        return False

    return True


def takes(method: str, own: Mapping[str, Value], given: Mapping[str, Value]) -> bool:
    """Whether a method with its `own` parameters reads the `given` ones, and stays on flow.

    Of their values only the solver counts, so that a bad one is refused by a method that has it.
    """
    parameters = method_named(method).parameters
    open_names = parameters.declarations.keys() - parameters.fixed.keys()
    if not open_names.issuperset(given):
        return False

    params = dict(own)
    if "solver" in given:
        params["solver"] = given["solver"]

    try:
        solver = resolve(method, params).get("solver")
    except InputError:
        return False

    leaves_flow = own.get("solver") == FLOW and solver != FLOW
    return not leaves_flow and not unread_warnings(method, given, [solver])


def unread_warnings(
    method: str, given: Collection[str], solvers: Collection[Value | None]
) -> list[str]:
    """A warning for each of the `given` parameters that none of the `solvers` reads."""
    parameters = method_named(method).parameters
    named = " or ".join(map(str, solvers))

    return [
        f"{method}: {name} has no effect with solver={named}"
        for name in given
        if not any(parameters.is_read(name, solver) for solver in solvers)
    ]
