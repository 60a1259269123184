"""What every method must do. A method that is added to the list is tested here too."""

import pickle

import pytest
from hypothesis import given, settings

from cmsa.limits.reports import Limits
from cmsa.methods import METHODS, run_method
from instances import InputError, generate
from tests.brute_force import optimum, tiny_problems
from tests.cmsa.greedy import Greedy
from tests.runs import assert_sound

pytestmark = pytest.mark.parametrize("method", [*METHODS, Greedy()], ids=lambda each: each.name)

HARD = generate("b300-220-220")


def solved(method, instance, budget, limits, seed=1, **given):
    reports = []
    params = method.parameters.resolve(given)
    stop = run_method(instance, budget, method, params, limits, seed, reports.append)
    return stop, reports


def untimed(reports):
    return [(each.value, each.bound, each.iterations, each.work) for each in reports]


def countable_params(method):
    """The first setting under which the method says that its work is counted."""
    solver = method.parameters.declarations.get("solver")
    settings = [{"solver": choice} for choice in solver.choices] if solver else [{}]

    for setting in settings:
        try:
            method.check_countable(method.parameters.resolve(setting))
        except InputError:
            continue

        return setting

    pytest.skip("its work cannot be counted")


def test_it_has_a_name_of_its_own_and_reaches_another_process(method):
    others = [other.name for other in METHODS if other is not method]
    copy = pickle.loads(pickle.dumps(method))

    assert method.name not in [*others, "auto"]
    assert (copy.name, copy.parameters.defaults) == (method.name, method.parameters.defaults)


def test_its_defaults_are_valid_and_may_come_as_text(method):
    defaults = method.parameters.defaults
    as_text = {name: str(value) for name, value in defaults.items()}

    assert repr(method.parameters.resolve(as_text)) == repr(defaults)


def test_a_bad_parameter_is_refused_in_its_name(method):
    for name in [*method.parameters.declarations, "no_such_name"]:
        with pytest.raises(InputError, match=f"^{method.name}: .*{name}"):
            method.parameters.resolve({name: "-1"})


@settings(max_examples=25)
@given(tiny_problems())
def test_all_that_it_reports_is_feasible_and_true(method, problem):
    stop, reports = solved(method, *problem, Limits(60, iterations=2))

    assert_sound(*problem, reports, optimum(*problem))
    assert (stop == "optimal") == (reports[-1].value == reports[-1].bound)


def test_it_stops_when_its_time_is_up(method):
    stop, reports = solved(method, HARD, HARD.budget_for(0.3), Limits(1e-9))

    assert stop in ("time", "no_solution")
    assert reports[-1].iterations <= 1


def test_under_work_it_repeats_and_stops_near_the_limit(method):
    params = countable_params(method)
    limits = Limits.of_work(0.02)

    stop, first = solved(method, HARD, HARD.budget_for(0.3), limits, **params)
    _, second = solved(method, HARD, HARD.budget_for(0.3), limits, **params)

    assert untimed(first) == untimed(second)
    assert stop == "work"
    assert first[-1].value > 0
    assert 0.02 <= first[-1].work < 0.06
