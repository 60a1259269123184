"""The methods and their parameters: each one's type, range, default and help stand here alone."""

from collections.abc import Mapping
from dataclasses import Field, dataclass, field, fields
from typing import Any, cast

from instances.errors import InputError, unknown

Value = int | float | str | bool
Params = dict[str, Value]

BACKENDS = ("scip", "highs", "cp-sat")
FLOW = "flow"
SOLVERS = (*BACKENDS, FLOW)


def _number(default: float, low: float, high: float, description: str, solvers: tuple[str, ...] = SOLVERS) -> Any:
    """`solvers` are those that read it."""
    return field(default=default, metadata={"low": low, "high": high, "help": description, "solvers": solvers})


def _choice(choices: tuple[str, ...], description: str) -> Any:
    return field(default=choices[0], metadata={"choices": choices, "help": description, "solvers": SOLVERS})


def _flow_number(default: float, low: float, high: float, description: str) -> Any:
    return _number(default, low, high, f"flow: {description}", solvers=(FLOW,))


def _n_a(default: int) -> Any:
    return _number(default, 1, 100_000, "constructions in each iteration")


def _age_max(default: int) -> Any:
    return _number(default, 0, 100_000, "iterations for which an unused component stays in the pool")


def _mip_share(default: float) -> Any:
    return _number(default, 0.0001, 1.0, "share of the time limit that one sub-instance's MIP may take")


@dataclass(frozen=True)
class ExactParams:
    solver: str = _choice(SOLVERS, "a MIP backend, or flow: the LP by minimum cut, and SCIP on the core")
    passes: int = _flow_number(5, 0, 10**4, "levelling passes before each cut; 0 turns levelling off")
    cut_size: int = _flow_number(1000, 0, 10**7, "customers nearest the budget that the cuts decide; 0 is all")
    bonus: float = _flow_number(1.0, 0.0, 100.0, "most bonus on the last release's weights; 0 turns it off")
    core_size: int = _flow_number(200, 0, 10**7, "most undecided customers for SCIP after a rounding; 0 is none")
    core_nodes: int = _flow_number(200, 1, 10**9, "most nodes for SCIP after a rounding")


@dataclass(frozen=True)
class CmsaParams(ExactParams):
    n_a: int = _n_a(5)
    age_max: int = _age_max(2)
    component: str = _choice(("customers", "requirements"), "what the pool holds")
    mip_share: float = _mip_share(1.0)
    mip_size: int = _number(
        0, 0, 10**7, "most free customers in a MIP, fewer while it is slow; 0 turns size control off", solvers=BACKENDS
    )


@dataclass(frozen=True)
class GuidedParams:
    solver: str = _choice(BACKENDS, "MIP backend")
    n_a: int = _n_a(2)
    age_max: int = _age_max(1)
    mip_share: float = _mip_share(0.15)
    mip_size: int = _number(1500, 1, 10**7, "free customers in a MIP at first, then adapted")
    heat_start: float = _number(0.6, 0.0001, 100.0, "first temperature, as a share of the mean weight")
    heat_end: float = _number(0.01, 0.0001, 100.0, "last temperature, as a share of the mean weight")
    leeway: float = _number(
        1.5, 0.01, 1000.0, "how far annealing strays from the budget, in a customer's worth of cost"
    )
    sweeps: int = _number(3000, 1, 10**8, "most sweeps in one construction; the first ones are shorter")
    proof_size: int = _number(3000, 0, 10**7, "most undecided customers for which the whole MIP is tried")


@dataclass(frozen=True)
class Method:
    params: type[ExactParams] | type[GuidedParams]
    fixed: Mapping[str, Value] = field(default_factory=dict)


METHODS = {
    "exact": Method(ExactParams),
    "cmsa": Method(CmsaParams),
    "cmsa_r": Method(CmsaParams, {"component": "requirements"}),
    "cmsa_s": Method(CmsaParams, {"component": "customers"}),
    "guided": Method(GuidedParams),
}


def declarations(method: str) -> dict[str, Field[Any]]:
    if method not in METHODS:
        raise InputError(unknown("method", method, METHODS))
    return {declared.name: declared for declared in fields(METHODS[method].params)}


def defaults_of(method: str) -> Params:
    """Every parameter that a method declares, whichever solver reads it."""
    defaults: Params = {name: cast(Value, declared.default) for name, declared in declarations(method).items()}
    return defaults | dict(METHODS[method].fixed)


def resolve(method: str, given: Mapping[str, object]) -> Params:
    """A method's parameters: the given ones checked, and those others that its solver reads at their defaults.

    Stored runs are keyed by these, so a parameter of one solver must not appear in another's runs unasked.
    """
    checked = {name: check_value(method, name, value) for name, value in given.items()}
    params = defaults_of(method) | checked
    unread = unread_params(method, params)
    return {name: value for name, value in params.items() if name in checked or name not in unread}


def unread_params(method: str, params: Mapping[str, Value]) -> list[str]:
    """Those of the resolved `params` that belong to another solver, and so have no effect."""
    declared = declarations(method)
    solver = params["solver"]
    return [name for name in params if solver not in declared[name].metadata["solvers"]]


def check_countable(method: str, params: Mapping[str, Value]) -> None:
    """Refuse a limit in work where the resolved `params` leave the search to a backend that cannot be counted."""
    countable = ("scip", "cp-sat") if METHODS[method].params is GuidedParams else (FLOW,)
    if params["solver"] not in countable:
        advice = f"set solver={countable[0]}, or limit it by time"
        raise InputError(f"{method}: the work of solver={params['solver']} cannot be counted; {advice}")


def check_value(method: str, name: str, value: object) -> Value:
    """The value in the parameter's own type; a number may come as text."""
    known = declarations(method)
    if name not in known:
        raise InputError(f"{method}: {unknown('parameter', name, known)}")
    rules, kind = known[name].metadata, type(known[name].default)
    if "choices" in rules:
        choice = str(value).lower()
        if choice == FLOW and name == "solver" and FLOW not in rules["choices"]:
            raise InputError(f"{method}: has no solver flow; for that, choose the method exact, cmsa, cmsa_r or cmsa_s")
        if choice not in rules["choices"]:
            raise InputError(f"{method}: {unknown(name, value, rules['choices'])}")
        if choice != METHODS[method].fixed.get(name, choice):
            raise InputError(
                f"{method}: its {name} is {METHODS[method].fixed[name]!r}; use the method cmsa to change it"
            )
        return choice
    try:
        number = float(str(value))
    except ValueError:
        number = float("nan")
    if not rules["low"] <= number <= rules["high"] or (kind is int and number % 1):
        expected = "a whole number" if kind is int else "a number"
        raise InputError(f"{method}: {name} must be {expected} from {rules['low']} to {rules['high']}, not {value!r}")
    return int(number) if kind is int else number
