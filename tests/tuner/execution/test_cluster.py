"""A real Dask scheduler and two workers on loopback."""

import json
import subprocess
import sys

from instances import write_xuan
from tests.processes import all_gone, descendants, wait_until
from tests.studies import FUNCTION_MODULE, FUNCTION_STUDY, rows_of
from tuner import generate, measure, tune


def test_a_study_survives_a_killed_worker_and_equals_a_local_one(tmp_path, monkeypatch):
    (tmp_path / "target.py").write_text(FUNCTION_MODULE)
    (tmp_path / "study.toml").write_text(FUNCTION_STUDY)
    (tmp_path / "elsewhere").mkdir()
    contact = tmp_path / "scheduler.json"
    common = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        str(contact),
    ]

    def dask(*arguments):
        line = [sys.executable, "-m", "dask", *arguments, *common]
        return subprocess.Popen(line, cwd=tmp_path / "elsewhere", stderr=subprocess.DEVNULL)

    monkeypatch.setenv("PAUSE", "0.03")
    processes = [
        dask("scheduler", "--port=0"),
        *(dask("worker", "--nthreads=1", "--no-nanny") for _ in range(2)),
    ]
    orphans = []

    def kill_one_midway(progress):
        if progress.done >= 20 and not orphans and (children := descendants(processes[1].pid)):
            orphans.extend(children)
            processes[1].kill()

    try:
        wait_until(lambda: contact.exists() and contact.read_text().strip().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        remote = tune(
            tmp_path / "study.toml",
            tmp_path / "remote",
            scheduler=address,
            on_progress=kill_one_midway,
        )
        assert orphans
        wait_until(lambda: all_gone(orphans))
        assert rows_of(remote.folder) == rows_of(
            tune(tmp_path / "study.toml", tmp_path / "local").folder
        )

        # Our own methods need no shared disk: the file is gone before any run starts.
        write_xuan(generate("a30-20-5"), file := tmp_path / "instance.txt")
        (tmp_path / "m.toml").write_text(
            '[[method]]\nmethod="exact"\n[[class]]\nname="c"\nratio=1\ntime=60\ninstances="*.txt"'
        )
        folder = measure(
            tmp_path / "m.toml",
            tmp_path / "m",
            scheduler=address,
            on_progress=lambda _: file.unlink(True),
        )
        assert int(rows_of(folder)[0]["score"]) == generate("a30-20-5").weights.sum()
    finally:
        for process in processes:
            process.kill()
            process.wait()
