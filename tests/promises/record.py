"""Makes what is in released/, with a release's own code. It never replaces a file.

    git worktree add ../release 6270ed0
    PYTHONPATH=../release python tests/promises/record.py 6270ed0

A new release that stores or prints something new gets a function here. The stores of tune-method
and measure (commit 6270ed0) and of replication-early (commit 199c6be) were made without it.
"""

import argparse
import contextlib
import csv
import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from dataclasses import asdict
from functools import partial
from pathlib import Path

import pandas as pd

import tuner
from tuner.cli.parser import build_parser

RELEASED = Path(__file__).absolute().parent / "released"
CHECKOUT = Path(tuner.__file__).parents[1]

OWN_QUERIES = [
    {"n": 2000, "m": 400, "k": 400, "ratio": 0.3, "time": 2},
    {"n": 100_000, "m": 90_000, "k": 80_000, "ratio": 0.7, "time": 2},
]
TABLE_QUERIES = [{"size": 2, "density": 0.5}, {"size": 22, "density": None}, {"size": 90}]


def record_6270ed0():
    store("tune-method")
    store("measure")
    store("replication-early")
    store("tune-function", partial(tuner.tune, "tune-function/study.toml"), stop_after=24)
    store("tune-command", partial(tuner.tune, "tune-command/study.toml"), stop_after=24)
    store("replication", partial(tuner.replicate, ["c30-14-4"], time=0.3), stop_after=5)

    # Its race is over and its target is deterministic, so every release must end it alike.
    tuner.tune("tune-command/study.toml", "tune-command", jobs=1)
    keep("tune-command/best.json", "tune-command/best-at-the-end.json")

    write_scores()
    table = {"features": "selectors/features.csv", "minimize": True}
    selector("table", tuner.train("selectors/scores.csv", **table), TABLE_QUERIES)
    selector("own", tuner.train(clearest_shipped_runs()), OWN_QUERIES)

    table["minimize"] = False  # one method then wins everywhere
    selector("fallback", tuner.train("selectors/scores.csv", **table), TABLE_QUERIES)


def record_f9fd7d4():
    store("tune-work", partial(tuner.tune, "tune-work/study.toml"), stop_after=19)
    store("measure-paced", partial(tuner.measure, "measure-paced/study.toml"))
    store("replication-work", partial(tuner.replicate, ["c30-14-4"], work=0.005))


def record_258c6a4():
    store("tune-many", partial(tuner.tune, "tune-many/study.toml"), stop_after=40)


def keep(name, kept_name=None):
    """Copy a file from the scratch folder, unless it has been kept already."""
    kept = RELEASED / (kept_name or name)
    kept.parent.mkdir(exist_ok=True)
    if not kept.exists():
        shutil.copy(name, kept)


def store(name, run=None, stop_after=None):
    """Keep a folder's store and tables. The study is stopped as by Ctrl-C after so many runs."""

    def interrupt(progress):
        if stop_after is not None and progress.done >= stop_after:
            raise KeyboardInterrupt

    folder = Path(name)
    if not (folder / "runs.sqlite").exists():
        with contextlib.suppress(KeyboardInterrupt):
            run(folder, jobs=1, on_progress=interrupt)

    tuner.report(folder)
    for file_name in ("runs.sqlite", "runs.csv", "best.json"):
        if (folder / file_name).exists():
            keep(folder / file_name)


def write_scores():
    """A generic table: `near` is lowest on small instances, `far` on large ones, `slow` never."""
    scores = ["instance,method,score"]
    features = ["instance,size,density"]
    folds = ["instance,fold"]

    for size in range(1, 25):
        scores += [f"i{size},near,{size}", f"i{size},far,{26 - size}", f"i{size},slow,60"]
        features.append(f"i{size},{size},{size % 5 / 5 or ''}")
        folds.append(f"i{size},{size % 2}")

    for name, lines in (("scores", scores), ("features", features), ("folds", folds)):
        Path(f"selectors/{name}.csv").write_text("\n".join(lines) + "\n")
        keep(f"selectors/{name}.csv")


def clearest_shipped_runs():
    """Those of `exact` and `tuned` on the few cases where either leads by most."""
    runs = pd.read_csv(CHECKOUT / "studies/results/selector/runs.csv")
    runs = runs[runs.label.isin(["exact", "tuned"])]
    scores = runs.pivot_table("score", "instance", "label")
    ranked = (scores.exact / scores.tuned).dropna().sort_values(kind="stable").index

    runs[runs.instance.isin([*ranked[:15], *ranked[-15:]])].to_csv("own.csv", index=False)
    return "own.csv"


def selector(name, trained, queries):
    """Keep a selector, and its answers once loaded again."""
    trained.save(f"selectors/{name}.json")
    keep(f"selectors/{name}.json")

    loaded = tuner.Selector.load(RELEASED / f"selectors/{name}.json")
    answers = {
        "fingerprint": loaded.fingerprint,
        "answers": [{"features": each} | asdict(loaded.choose(each)) for each in queries],
    }
    Path(f"selectors/{name}-answers.json").write_text(json.dumps(answers, indent=1) + "\n")
    keep(f"selectors/{name}-answers.json")


def command_line(release):
    """Keep the parser's flags, and what each of the release's lines printed and wrote."""
    lines = Path(f"command-line/{release}.txt").read_text().splitlines()
    recorded = [json.dumps(outcome_of(line)) for line in lines]

    flags = json.dumps(flags_by_command())
    text = f'{{"flags": {flags},\n"lines": [\n' + ",\n".join(recorded) + "\n]}\n"
    Path(f"command-line/{release}.json").write_text(text)
    keep(f"command-line/{release}.json")


def flags_by_command():
    actions = build_parser()._actions
    (commands,) = (each for each in actions if isinstance(each, argparse._SubParsersAction))

    flags = {}
    for name, parser in commands.choices.items():
        flags[name] = sorted(parser._option_string_actions.keys() - {"-h", "--help"})

    return flags


def outcome_of(line):
    before = set(Path().rglob("*"))
    command = [sys.executable, "-m", "tuner", *shlex.split(line)]
    printed = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout

    written = {}
    for path in sorted(set(Path().rglob("*")) - before):
        if path.suffix == ".csv" and path.parent.name != "tables":
            written[str(path)] = next(csv.reader(path.read_text().splitlines()))
        elif path.suffix in (".txt", ".svg", ".json", ".html", ".db", ".sqlite"):
            written[str(path)] = None

    document = json.loads(printed) if "--json" in line else None
    if isinstance(document, list):
        document = document[:1]

    return {"line": line, "document": document, "columns_by_file": written}


@contextlib.contextmanager
def scratch_copy():
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(RELEASED, scratch, dirs_exist_ok=True)
        with contextlib.chdir(scratch):
            yield


def main(release):
    os.environ["PYTHONPATH"] = str(CHECKOUT.absolute())

    with scratch_copy():
        globals()[f"record_{release}"]()

    with scratch_copy():
        command_line(release)


if __name__ == "__main__":
    main(sys.argv[1])
