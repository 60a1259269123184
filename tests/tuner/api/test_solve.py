"""`solve` under a limit in work."""

import signal

import numpy as np
import pytest

from cmsa.limits import reports
from tests.processes import descendants
from tuner import InputError, Instance, replicate, solve
from tuner.execution.idle import close_idle_supervisors


def test_iterations_may_go_with_work():
    result = solve("b2000-1500-1500", ratio=0.3, method="guided", work=100, iterations=1)

    assert (result.stop, result.iterations, result.repeatable) == ("iterations", 1, True)


def test_a_run_that_meets_the_wall_deadline_is_not_repeatable(monkeypatch):
    close_idle_supervisors()
    monkeypatch.setattr(reports, "_GRACE_SECONDS", 1)
    monkeypatch.setattr(reports, "_MOST_SECONDS_PER_UNIT", 0)

    def freeze(_):
        for child in descendants():
            if "child import main" in " ".join(child.cmdline()):
                child.send_signal(signal.SIGSTOP)

    result = solve("b2000-1500-1500", ratio=0.3, method="guided", work=1000, on_progress=freeze)

    assert (result.stop, result.repeatable) == ("killed", False)


def test_both_limits_are_refused_in_python():
    with pytest.raises(InputError, match="`time` or `work`, not both"):
        solve("a9-9-1", ratio=0.3, time=60, work=1)
    with pytest.raises(InputError, match="`time` or `work`, not both"):
        replicate(time=1, work=1)


def test_a_result_has_indices_for_the_arrays_beside_the_ids_of_the_file():
    instance = Instance.from_lists([3, 4, 5], [10, 7], [[0, 1], [2]])

    result = solve(instance, budget=8, method="guided", work=0.01, seed=np.int64(1))

    assert (result.customers, result.requirements) == ([1], [1, 2])
    assert instance.weights[result.customer_indices].tolist() == [10]
    assert instance.costs[result.requirement_indices].tolist() == [3, 4]


@pytest.mark.filterwarnings("ignore:.*rules out")
@pytest.mark.parametrize(
    ("given", "method", "solver"),
    [
        ({"sweeps": 50}, "guided", "scip"),
        ({"component": "requirements"}, "cmsa", "flow"),
        ({"solver": "highs"}, "guided", "highs"),
    ],
)
def test_auto_takes_a_method_that_reads_the_given_parameters(given, method, solver):
    result = solve("a2000-1500-400", ratio=0.3, time=2, iterations=1, params=given)

    assert (result.method, result.params["solver"]) == (method, solver)
    assert result.params.items() >= given.items()


def test_auto_warns_where_the_given_parameters_cost_value():
    with pytest.warns(UserWarning, match="solver=flow rules out guided, whose expected regret"):
        solve("a2000-1500-400", ratio=0.3, time=2, iterations=1, params={"solver": "flow"})


@pytest.mark.filterwarnings("ignore:.*rules out")
@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"sweps": 50}, "unknown parameter 'sweps'"),
        ({"mip_size": 0}, "guided: mip_size"),
        ({"core_size": -1}, ": core_size"),
        ({"component": "foo"}, "cmsa: .*'foo'"),
    ],
)
def test_auto_refuses_a_bad_parameter_for_its_true_cause(given, message):
    with pytest.raises(InputError, match=message):
        solve("a2000-1500-400", ratio=0.3, time=2, params=given)
