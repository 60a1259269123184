"""Which solvers a method's parameters reach, and what follows: whether work can be counted, and what goes unread."""

from collections.abc import Collection, Mapping

from cmsa.parameters import Value, check_countable, defaults_of, resolve, unread_params
from instances.errors import InputError
from tuner.study.space import Space
from tuner.study.targets import Target


def is_countable(method: str, params: Mapping[str, Value]) -> bool:
    """Whether a method can run under a limit in work, with these parameters on top of its defaults."""
    resolved = resolve(method, params)

    try:
        check_countable(method, resolved)
    except InputError:
        return False

    return True


def reachable_solvers(target: Target, space: Space) -> list[Value]:
    """Every value of `solver` that a tuning study of one of our methods could run with."""
    untuned = (target.defaults | target.params)["solver"]
    dimension = space.dimensions.get("solver")
    if dimension is None:
        return [untuned]

    solvers = [choice for choice in dimension.choices if space.allows({"solver": choice})]
    if dimension.when:
        solvers.append(untuned)  # where the condition fails

    return solvers


def unread_warnings(method: str, given: Collection[str], solvers: Collection[Value]) -> list[str]:
    """A warning for each of the `given` parameters that none of the `solvers` reads."""
    unread = set(given)
    for solver in solvers:
        every_param = resolve(method, defaults_of(method) | {"solver": solver})
        unread.intersection_update(unread_params(method, every_param))

    named = " or ".join(map(str, solvers))
    return [f"{method}: {name} has no effect with solver={named}" for name in given if name in unread]
