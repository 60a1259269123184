"""Record all that must repeat, so that a change to the inside can be shown to alter nothing.

    python -m benchmarks.snapshot results/before
    python -m benchmarks.snapshot results/after solves selector
    diff -r results/before results/after

It uses the command line alone, so a copy of this file runs on an earlier commit too.
"""

import argparse
import contextlib
import csv
import io
import json
import math
import random
import shlex
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

from tuner.cli.main import main as run_command

ROOT = Path(__file__).parents[1]
_TIMED = ("seconds", "pace", "trace")  # these follow the machine

_FUNCTION = """
import math
import random


def score(params, instance, seed):
    if params["depth"] > 37 and params["move"] == "jump":
        return math.nan

    noise = random.Random(f"{instance} {seed} {sorted(params.items())}").gauss(0, 0.1)
    distance = math.log(params["rate"] / 0.03) ** 2 / 9 + abs(params["depth"] - 12) / 20
    heat = abs(params.get("heat", 5.0) - 2) / 5
    return len(instance) * (3 + distance + heat + (params["move"] != "swap") + noise)
"""

_FUNCTION_STUDY = """
runs = 700
test_seeds = 2
target = { python = "bowl:score", direction = "minimize", params = { held = 1 } }
forbidden = [{ move = "shift", anneal = true }]

[space]
rate = { low = 0.0001, high = 1.0, log = true, default = 0.5 }
depth = { low = 1, high = 40, default = 30 }
move = { choices = ["swap", "shift", "jump"], default = "jump" }
anneal = { choices = [false, true], default = false }
heat = { low = 0.0, high = 10.0, default = 5.0, when = { anneal = true } }

[[class]]
name = "few"
train = ["few:1..4"]
test = ["few:101..108"]

[[class]]
name = "many"
ratio = 0.5
train = ["many:1..14"]
test = ["many:101..112"]
"""

_METHOD_STUDY = """
runs = 40
target = { method = "cmsa", work = 0.03, params = { solver = "flow" } }
space = { n_a = { low = 1, high = 50, log = true }, age_max = { low = 0, high = 10 } }
class = [{ name = "f", ratio = 0.2, train = ["f400-360-360:1..4"], test = ["f400-360-360:11..16"] }]
"""

_MEASUREMENT = """
method = [{ method = "guided" }, { method = "cmsa_s", params = { solver = "flow" } }]
class = [{ name = "listed", instances = ["b300-225-225:1..2"], budget = 400, work = [0.02, 0.05] }]
sample = [{ points = 4, n = [100, 600], work = [0.02, 0.1] }]
"""

_SOLVED = ("a3000-2250-600", "f2000-1800-1800", "c800-200-160", "s200-150-0,requests=1..40")
_METHODS = (
    "guided",
    "guided --set solver=cp-sat --threads 2",
    "exact --set solver=flow",
    "cmsa_s --set solver=flow",
    "cmsa_r --set solver=flow --set passes=0",
)


def record_solves(out: Path) -> None:
    lines = []
    for instance in _SOLVED:
        for ratio in (0.3, 0.7):
            solve = f"solve {instance} --ratio {ratio} --work 0.6 --json"
            lines += [f"{solve} --method {method}" for method in _METHODS]

    for method in ("exact", "cmsa_r", "cmsa_s", "cmsa --set mip_size=20 --set solver=highs"):
        lines.append(f"solve f150-135-135 --ratio 0.4 --iterations 2 --json --method {method}")

    shutil.copy(ROOT / "examples/backlog.csv", "backlog.csv")
    lines.append("solve backlog.csv --budget 60 --work 1 --json")
    lines.append("front b40-30-30 --time 600 --json")

    with (out / "solves.txt").open("w") as file:
        for line in lines:
            result = json.loads(_printed(line))
            steps = [point[1:] for point in result.get("trace", [])]
            print(line, json.dumps(_untimed(result) | {"steps": steps}), file=file)


def record_studies(out: Path) -> None:
    Path("bowl.py").write_text(_FUNCTION)
    Path("function.toml").write_text(_FUNCTION_STUDY)
    Path("method.toml").write_text(_METHOD_STUDY)
    Path("measurement.toml").write_text(_MEASUREMENT)

    for name, line in {
        "function": "tune function.toml",
        "method": "tune method.toml",
        "measurement": "measure measurement.toml",
        "replication": "replicate c300-75-60 f200-180-180 --work 0.05",
    }.items():
        printed = _printed(f"{line} --out {name}")
        _keep_outputs(Path(name), out / name)
        (out / name / "printed.txt").write_text(printed)


def record_reports(out: Path) -> None:
    for store in sorted(ROOT.glob("studies/results/*/runs.sqlite")):
        folder = Path(store.parent.name)
        folder.mkdir()
        shutil.copy(store, folder)

        _printed(f"report {folder}")
        _keep_outputs(folder, out / folder)


def record_selector(out: Path) -> None:
    shutil.copy(ROOT / "studies/results/selector-fresh/runs.csv", "ours.csv")
    _write_planted_table()

    lines = [
        "train ours.csv --out ours.json --json",
        "train scores.csv --features features.csv --minimize --out planted.json --json",
        "select --features features.csv --model planted.json --json",
        "select --features features.csv --model planted.json --among low,high",
        "methods",
    ]
    for sizes in ("--n 500 --m 400 --k 100", "--n 400000 --m 30000 --k 30000", "c900-200-100"):
        for options in ("--work 2", "--among exact,cmsa_r,cmsa_s", "--among cmsa_r,exact"):
            lines.append(f"select {sizes} --ratio 0.3 {options} --json")
        lines.append(f"select {sizes} --ratio 0.7 --time 2 --model ours.json")

    (out / "selector.txt").write_text("".join(f"{line}\n{_printed(line)}" for line in lines))
    shutil.copy("ours.json", out)
    shutil.copy("planted.json", out)


def _write_planted_table() -> None:
    """Each of three methods has its own region, and some runs and features are missing."""
    rng = random.Random(1)
    scores = ["instance,method,score"]
    features = ["instance,size,density"]

    for instance in range(80):
        size = rng.random()
        density = "" if instance % 9 == 0 else rng.random()
        features.append(f"i{instance},{math.exp(8 * size)},{density}")

        for method, home in (("low", 0.1), ("mid", 0.5), ("high", 0.9)):
            if rng.random() < 0.95:
                scores.append(f"i{instance},{method},{abs(size - home) + rng.gauss(0, 0.05)}")

    Path("scores.csv").write_text("\n".join(scores))
    Path("features.csv").write_text("\n".join(features))


def _printed(line: str) -> str:
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        status = run_command(shlex.split(line))

    if status != 0:
        raise SystemExit(f"cmsa-tuner {line} failed")

    return printed.getvalue()


def _untimed(record: dict[str, object]) -> dict[str, object]:
    return {name: value for name, value in record.items() if name not in _TIMED}


def _keep_outputs(folder: Path, kept: Path) -> None:
    """All that derives from the store, but study.db, which holds the time of day."""
    shutil.copytree(folder, kept, ignore=shutil.ignore_patterns("runs.*", "study.db", "lock"))

    with (folder / "runs.csv").open(encoding="utf-8-sig") as file:
        rows = [json.dumps(_untimed(dict(row))) for row in csv.DictReader(file)]

    (kept / "runs.txt").write_text("\n".join(rows))


PARTS: dict[str, Callable[[Path], None]] = {
    "solves": record_solves,
    "studies": record_studies,
    "reports": record_reports,
    "selector": record_selector,
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Record all that must repeat.")
    parser.add_argument("out", type=Path, help="the folder to write")
    parser.add_argument("parts", nargs="*", help=f"only some of {', '.join(PARTS)}")
    options = parser.parse_args()

    for part in options.parts or PARTS:
        out = options.out.absolute() / part
        out.mkdir(parents=True)

        with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
            PARTS[part](out)


if __name__ == "__main__":
    main()
