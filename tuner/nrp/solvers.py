"""What follows from a method's solver: whether work can be counted, and what goes unread."""

from collections.abc import Collection, Mapping

from cmsa.methods import method_named, resolve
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
