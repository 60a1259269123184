"""Refusing a limit in work where the search is left to a backend that cannot be counted."""

from cmsa.parameters import Params
from instances.files.errors import InputError


def check_solver_is_counted(method: str, params: Params, countable: tuple[str, ...]) -> None:
    solver = params["solver"]
    if solver not in countable:
        advice = f"set solver={countable[0]}, or limit it by time"
        raise InputError(f"{method}: the work of solver={solver} cannot be counted; {advice}")
