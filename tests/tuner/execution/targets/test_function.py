"""The limits of a Python function, which the supervisor keeps."""

import pytest

from instances.files.tables import Table
from tuner.execution.targets.function import FunctionTarget
from tuner.study.sources import Source
from tuner.study.target import RunContext

MODULE = """
import time

def run(params, instance, seed):
    hoard = b"x" * params.get("bytes", 0)
    time.sleep(params.get("sleep", 0))
    end = time.process_time() + params.get("burn", 0)
    while time.process_time() < end:
        pass
    return len(instance)
"""


@pytest.fixture
def outcome_of(tmp_path):
    (tmp_path / "solver.py").write_text(MODULE)
    source = Source("a", "", "a", arguments=("-n", "3"))

    def run(params, cap=None, **keys):
        target = FunctionTarget.read(Table({"python": "solver:run", **keys}, "target"), tmp_path)
        return target.run(source, params, 1, RunContext(lambda: False, "test_function", cap))

    return run


def test_it_gets_an_instance_with_its_arguments(outcome_of):
    assert outcome_of({}).score == len("a -n 3")


def test_its_runtime_is_its_cpu_time(outcome_of):
    outcome = outcome_of({"burn": 0.1, "sleep": 0.3}, objective="runtime", timeout=60)

    assert 0.1 <= outcome.score < 0.3


def test_it_is_stopped_at_its_cap_and_at_its_memory(outcome_of):
    capped = outcome_of({"burn": 600}, 0.1, objective="runtime", timeout=60)
    hoarding = outcome_of({"bytes": 3 * 10**8, "sleep": 600}, memory="200MB")

    assert (capped.stop, capped.score) == ("capped", 0.1)
    assert (hoarding.stop, hoarding.score) == ("memory", None)
