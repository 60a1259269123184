"""A real Dask scheduler and its workers, on loopback."""

import json
import os
import subprocess
import sys

import pytest
from distributed import Client

from instances import write_xuan
from tests.processes import all_gone, descendants, wait_until
from tests.studies import FUNCTION_MODULE, FUNCTION_STUDY, rows_of
from tuner import InputError, generate, measure, tune

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

# A run notes the process that supervises it, and how many runs are under way.
WITNESS_MODULE = """
import os, pathlib, time

HERE = pathlib.Path(__file__).parent

def run(params, instance, seed):
    mark = HERE / f"running-{os.getpid()}"
    mark.touch()
    time.sleep(0.05)
    with open(HERE / "witness.log", "a") as log:
        print(os.getppid(), len(list(HERE.glob("running-*"))), file=log)
    mark.unlink()
    return 1 + (params["x"] - 0.3) ** 2
"""


class Cluster:
    """Its processes start in a folder of their own, as if on other machines."""

    def __init__(self, folder):
        self._folder = folder
        self._contact = folder / "scheduler.json"
        self.workers = []
        self.scheduler = self._start("scheduler", "--port=0")

    @property
    def address(self):
        wait_until(lambda: self._contact.exists() and self._contact.read_text().endswith("}"))
        return json.loads(self._contact.read_text())["address"]

    def grow(self, count):
        """Add so many workers of one thread, and wait until they have joined."""
        self.workers += [self._start("worker", "--nthreads=1", "--no-nanny") for _ in range(count)]
        with Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(len(self.workers), timeout=120)

    def kill(self):
        for process in (self.scheduler, *self.workers):
            process.kill()
            process.wait()

    def _start(self, *arguments):
        line = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        line += ["--scheduler-file", str(self._contact)]
        return subprocess.Popen(line, cwd=self._folder, stderr=subprocess.DEVNULL)


@pytest.fixture
def cluster(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("PAUSE", "0.03")
    cluster = Cluster(tmp_path_factory.mktemp("elsewhere"))
    yield cluster
    cluster.kill()


@pytest.fixture
def study(tmp_path):
    (tmp_path / "target.py").write_text(FUNCTION_MODULE)
    (tmp_path / "study.toml").write_text(FUNCTION_STUDY)
    return tmp_path / "study.toml"


def witnessed(folder):
    """Each run's supervising process, and the most runs that were under way at once."""
    lines = [line.split() for line in (folder / "witness.log").read_text().splitlines()]
    (folder / "witness.log").unlink()
    return [int(pid) for pid, _ in lines], max(int(count) for _, count in lines)


def test_runs_go_to_workers_alone_as_one_grows_to_four_and_jobs_limits_them(
    cluster, study, tmp_path
):
    (tmp_path / "target.py").write_text(WITNESS_MODULE)
    cluster.grow(1)

    def grow_midway(progress):
        if progress.done >= 5 and len(cluster.workers) == 1:
            cluster.grow(3)

    tune(study, tmp_path / "grown", scheduler=cluster.address, on_progress=grow_midway)

    supervisors, _ = witnessed(tmp_path)
    assert os.getpid() not in supervisors
    assert set(supervisors) == {worker.pid for worker in cluster.workers}

    addresses = {row["worker"] for row in rows_of(tmp_path / "grown")}
    assert len(addresses) == 4
    assert all(address.startswith("tcp://127.0.0.1:") for address in addresses)

    tune(study, tmp_path / "limited", scheduler=cluster.address, jobs=2)

    supervisors, most_at_once = witnessed(tmp_path)
    assert os.getpid() not in supervisors
    assert most_at_once == 2


def test_a_study_survives_a_killed_worker_and_equals_a_local_one(cluster, study, tmp_path):
    cluster.grow(2)
    victim = cluster.workers[1]
    orphans = []

    def kill_one_midway(progress):
        if progress.done >= 20 and not orphans and (children := descendants(victim.pid)):
            orphans.extend(children)
            victim.kill()

    tune(study, tmp_path / "remote", scheduler=cluster.address, on_progress=kill_one_midway)
    tune(study, tmp_path / "local")

    assert orphans
    wait_until(lambda: all_gone(orphans))

    remote = rows_of(tmp_path / "remote")
    assert all(row.pop("worker") for row in remote)
    assert remote == rows_of(tmp_path / "local")


def test_our_methods_need_no_shared_disk(cluster, tmp_path):
    cluster.grow(1)
    file = tmp_path / "instance.txt"
    write_xuan(generate("a30-20-5"), file)
    (tmp_path / "m.toml").write_text(
        '[[method]]\nmethod="exact"\n[[class]]\nname="c"\nratio=1\ntime=60\ninstances="*.txt"'
    )

    # The first call comes before any run.
    folder = measure(
        tmp_path / "m.toml",
        tmp_path / "m",
        scheduler=cluster.address,
        on_progress=lambda _: file.unlink(missing_ok=True),
    )

    (row,) = rows_of(folder)
    assert int(row["score"]) == generate("a30-20-5").weights.sum()
    assert row["worker"].startswith("tcp://127.0.0.1:")


def test_a_lost_scheduler_is_named_and_the_study_resumes(cluster, study, tmp_path, monkeypatch):
    monkeypatch.setattr("tuner.execution.cluster._CONNECT_SECONDS", 3)
    cluster.grow(1)

    def kill_midway(progress):
        if progress.done >= 10:
            cluster.kill()

    with pytest.raises(InputError, match=r"scheduler=.*the cluster failed.*stored runs are kept"):
        tune(study, tmp_path / "out", scheduler=cluster.address, on_progress=kill_midway)

    monkeypatch.setenv("PAUSE", "0")
    tune(study, tmp_path / "out")

    is_remote = [bool(row["worker"]) for row in rows_of(tmp_path / "out")]
    assert 10 <= sum(is_remote) < len(is_remote)
