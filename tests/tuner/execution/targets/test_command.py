"""A command's line, and how its runs end."""

import sys
from pathlib import Path

import psutil
import pytest

from instances import InputError
from instances.files.tables import Table
from tests.processes import all_gone, start, wait_until
from tuner.execution.targets.command import CommandTarget
from tuner.space.categorical import Categorical
from tuner.space.numeric import Integer
from tuner.space.space import Space
from tuner.study.sources import Source
from tuner.study.target import RunContext

SOURCE = Source("a b", "", "a b")
BRANCHED = Space(
    {"2opt": Categorical("on", ["on", "off"]), "a:b": Integer(1, low=1, high=2)},
    conditions={"a:b": {"2opt": ["on"]}},
)

BURN = "import time\nwhile time.process_time() < {}: pass"

# It leaves a process in a session of its own, whose parent is gone, and notes its id.
DAEMON = "import subprocess as s; print(s.Popen(['sleep', '600'], start_new_session=True).pid, file=open('pid', 'w'))"
only_on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux adopts orphans")


def target_of(folder, *command, **keys):
    return CommandTarget.read(Table({"command": list(command), **keys}, "target"), folder)


def outcome_of(folder, script, cap=None, **keys):
    """Of a shell script, in which $0 is Python."""
    target = target_of(folder, "sh", "-c", script, sys.executable, **keys)
    target = target.fitted_to(Space({}), "study")
    return target.run(SOURCE, {}, 1, RunContext(lambda: False, "test", cap))


def test_placeholders_are_filled_and_what_is_inactive_or_empty_is_left_out(tmp_path):
    target = target_of(
        tmp_path,
        *("echo", "-i={instance}", "--fast={fast}", "--heat={heat}", ["--cool", "{heat}"]),
        *(["--depth", "{depth}"], "{extra}", ["--name", "{extra}"], "", "{{{seed}}}", "{print $1}"),
    )
    source = Source("a", "", "a b", arguments=("--limit", "3"))

    arguments = target.arguments({"fast": True, "depth": 2, "extra": ""}, source, 4, None)

    assert arguments == (
        *("echo", "-i=a b", "--limit", "3", "--fast=true"),
        *("--depth", "2", "", "{4}", "{print $1}"),
    )


def test_any_name_is_a_placeholder_and_a_loose_flag_goes_with_its_value(tmp_path):
    with pytest.warns(UserWarning, match=r'write \["--ab", "\{a:b\}"\]'):
        target = target_of(tmp_path, "echo", "-o", "{2opt}", "--ab", "{a:b}", "-v", ["{a:b}"])
        target = target.fitted_to(BRANCHED, "study")

    def line(params):
        return " ".join(target.arguments(params, SOURCE, 1, None))

    assert line({"2opt": "on", "a:b": 2}) == "echo -o on --ab 2 -v 2"
    assert line({"2opt": "off"}) == "echo -o off -v"


@pytest.mark.filterwarnings("ignore:.*is left out with")
def test_a_flag_also_goes_with_a_value_that_is_empty_or_in_other_text(tmp_path):
    space = Space(
        {
            "mode": Categorical("", ["", "a"]),
            "fast": Categorical("", ["", "--fast"]),
            "heat": Integer(1, low=1, high=2),
        },
        conditions={"heat": {"mode": ["a"]}},
    )
    target = target_of(tmp_path, "echo", "--mode", "{mode}", "--heat", "h={heat}", "-v", "{fast}")

    arguments = target.fitted_to(space, "study").arguments(space.default, SOURCE, 1, None)

    assert arguments == ("echo", "-v")


def test_a_cap_is_told_in_whole_seconds_where_the_cutoff_is_whole(tmp_path):
    outcome = outcome_of(tmp_path, "echo {timeout}", 0.5, objective="runtime", timeout=9)

    assert (outcome.printed, outcome.stop) == ("1\n", "finished")


@pytest.mark.parametrize(
    ("argument", "name", "message"),
    [
        ("{dept}", "depth", "unknown placeholder 'dept'; did you mean 'depth'"),
        ("{seed}", "depth", "never uses the parameter {depth}"),
        ("{seed}", "seed", "space, seed: is a name that the command's own placeholder has"),
        ("{timeout}", "depth", "needs a timeout"),
    ],
)
def test_a_space_that_does_not_fit_the_line_is_refused(tmp_path, argument, name, message):
    space = Space({name: Integer(1, low=1, high=2)})

    with pytest.raises(InputError, match=message):
        target_of(tmp_path, "echo", argument).fitted_to(space, "study")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"score": "("}, "not a regular expression"),
        ({"score": "(a)(b)"}, "has 2 groups"),
        ({"decimal": ";"}, "decimal must be"),
        ({"memory": 2000}, "such as"),
        ({"objective": "runtme"}, "did you mean 'runtime'"),
        ({"objective": "runtime"}, "needs timeout"),
        ({"objective": "runtime", "timeout": 1, "direction": "maximize"}, "is minimised"),
        ({"objective": "runtime", "timeout": 1, "score": "x"}, "does not apply"),
        ({"penalty": 10}, "only with objective"),
    ],
)
def test_a_bad_key_is_refused(tmp_path, keys, message):
    with pytest.raises(InputError, match=message):
        target_of(tmp_path, "echo", **keys)


def test_only_the_listed_exit_statuses_succeed(tmp_path):
    script = r"printf '\033[1m7\033[0m'; exit 10"

    failed = outcome_of(tmp_path, script)

    assert (failed.stop, failed.score) == ("crashed", None)
    assert "exit status 10" in failed.output
    assert outcome_of(tmp_path, script, success=[0, 10, 20]).score == 7


def test_the_score_is_found_before_any_amount_of_output_and_only_a_tail_is_kept(tmp_path):
    script = "echo cost 12; yes 'v 1 2 3' | head -c 30000000; yes no | head -c 30000000 >&2"

    outcome = outcome_of(tmp_path, script, score=r"cost (\S+)")

    assert (outcome.score, len(outcome.printed)) == (12, 4000)


def test_a_runs_output_is_its_own(tmp_path):
    outcome_of(tmp_path, "echo 'a longer line from the run before' >&2; echo 1")

    outcome = outcome_of(tmp_path, "echo mine >&2")

    assert outcome.output == "mine\nits standard output has no number"


@only_on_linux
@pytest.mark.parametrize(("rest", "stop"), [("echo 1", "finished"), ("sleep 600", "timeout")])
def test_a_run_leaves_no_descendant(tmp_path, rest, stop):
    outcome = outcome_of(tmp_path, f'"$0" -c "{DAEMON}"; {rest}', timeout=2)

    assert outcome.stop == stop
    wait_until(lambda: is_gone(tmp_path / "pid"), seconds=20)


@only_on_linux
def test_a_killed_study_leaves_no_descendant(tmp_path):
    (tmp_path / "solver.sh").write_text(f'{sys.executable} -c "{DAEMON}"; touch ready; sleep 600')
    (tmp_path / "study.toml").write_text(
        'runs = 4\ntarget = { command = ["sh", "solver.sh", "{x}"] }\n'
        "space = { x = { low = 0, high = 9, default = 1 } }\n"
        'class = [{ name = "c", train = ["a"], test = ["b"] }]'
    )

    with start(tmp_path, "tune", "study.toml", "--jobs=1") as study:
        wait_until((tmp_path / "ready").exists)
        assert not is_gone(tmp_path / "pid")
        study.kill()

    wait_until(lambda: is_gone(tmp_path / "pid"), seconds=20)


def is_gone(pid_file: Path):
    try:
        return all_gone([psutil.Process(int(pid_file.read_text()))])
    except psutil.NoSuchProcess:
        return True


def test_a_run_that_passes_its_memory_fails(tmp_path):
    script = '"$0" -c "import time; hoard = b\'x\' * 10**8; time.sleep({}); print(1)"'

    assert outcome_of(tmp_path, script.format(600), memory="50MB").stop == "memory"
    assert outcome_of(tmp_path, script.format(0.3), memory="1 GiB").score == 1


@only_on_linux
def test_memory_that_forks_share_counts_once(tmp_path):
    forks = "import os, time; hoard = b'x' * 10**8; os.fork(); os.fork(); time.sleep(0.5)"

    assert outcome_of(tmp_path, f'"$0" -c "{forks}"; echo 1', memory="250MB").score == 1


def test_a_runtime_is_the_cpu_time_of_all_children_and_no_sleep(tmp_path):
    burn = f'"$0" -S -c "{BURN.format(0.2)}"'

    outcome = outcome_of(
        tmp_path, f"{burn} & {burn}; wait; sleep 0.5", objective="runtime", timeout=60
    )

    assert 0.4 <= outcome.score < 0.8


@pytest.mark.parametrize(("cap", "ending"), [(None, ("timeout", 2.0)), (0.1, ("capped", 0.1))])
def test_a_run_is_stopped_at_its_cap_or_penalised_at_the_cutoff(tmp_path, cap, ending):
    script = f'"$0" -S -c "{BURN.format(600)}"'

    outcome = outcome_of(tmp_path, script, cap, objective="runtime", timeout=0.2)

    assert (outcome.stop, outcome.score) == ending


def test_a_solver_that_gives_up_at_the_timeout_it_is_told_has_not_solved(tmp_path):
    outcome = outcome_of(
        tmp_path, "echo {timeout}; sleep {timeout}", 0.05, objective="runtime", timeout=9.5
    )

    assert (outcome.printed, outcome.stop) == ("0.05\n", "capped")
