"""Backends that hang or crash, Ctrl-C, and the parent's death."""

import json
import signal

import pytest

from tests.processes import all_gone, descendants, start, wait_until
from tuner import solve
from tuner.execution.idle import close_idle_supervisors

SOLVE = ("solve", "b8000-6000-6000", "--ratio=0.3", "--method=cmsa_s", "--time=600", "--json")


@pytest.mark.parametrize(
    ("blow", "stop"), [(signal.SIGSTOP, "killed"), (signal.SIGSEGV, "crashed")]
)
def test_a_solver_that_hangs_or_crashes_still_gives_its_best(blow, stop):
    close_idle_supervisors()
    struck = []

    def strike(progress):
        if progress.value and not struck:
            struck.extend(
                child for child in descendants() if "child import main" in " ".join(child.cmdline())
            )
            struck[0].send_signal(blow)

    result = solve("b8000-6000-6000", ratio=0.3, method="cmsa_s", time=1, on_progress=strike)
    assert (result.stop, result.status) == (stop, "feasible")
    assert result.value > 0 and result.cost <= result.budget
    wait_until(lambda: all_gone(struck))
    assert solve("a20-15-4", ratio=0.5, method="exact").status == "optimal"


@pytest.mark.parametrize("blow", [signal.SIGINT, signal.SIGKILL])
def test_no_process_outlives_the_command_and_ctrl_c_gives_the_best_so_far(tmp_path, blow):
    with start(tmp_path, *SOLVE) as process:
        seen = ""
        while "value" not in seen:
            seen += process.stderr.read(1)
        children = descendants(process.pid)
        busy = max(children, key=lambda child: child.cpu_times().user)
        spent = busy.cpu_times().user
        wait_until(lambda: busy.cpu_times().user > spent + 0.5)
        process.send_signal(blow)
        out, err = process.communicate()
    wait_until(lambda: all_gone(children))
    if blow == signal.SIGINT:
        answer = json.loads(out)
        assert (process.returncode, answer["stop"], "Traceback" in err) == (
            130,
            "interrupted",
            False,
        )
        assert answer["value"] > 0
