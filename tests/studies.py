"""Small study files, and reading what they give."""

import csv

from tests.conftest import ROOT

FUNCTION_MODULE = """
import os, sys, time

def run(params, instance, seed):
    with open("calls.log", "a") as log:
        print(sorted(params.items()), instance, seed, file=log)
    time.sleep(float(os.environ.get("PAUSE", 0)))
    return (1 + int(instance[-1])) * (1 + (params["x"] - 0.3) ** 2)

def unruly(params, instance, seed):
    print("<script>said</script>", flush=True)
    if params["mode"] == "crash":
        os.abort()
    if params["mode"] == "hang":
        time.sleep(600)
    return {"nan": float("nan"), "silent": None, "fine": 2.0, "best": 1.0}[params["mode"]]

if __name__ == "__main__":
    assert sys.argv[1] == "it's; $(text)"
    print("cost:", unruly({"mode": sys.argv[2]}, "", 0))
"""
FUNCTION_STUDY = """
runs = 50
test_seeds = 2
[target]
python = "target:run"
direction = "minimize"
[space]
x = { low = 0.0, high = 1.0, default = 1.0 }
[[class]]
name = "=only <b>$"
train = ["i:1..3"]
test = ["i:4..9"]
"""
TUNE = """
runs = 24
[target]
method = "cmsa"
work = 0.01
params = { solver = "flow", core_size = 0 }
[space]
n_a = { low = 1, high = 30, log = true, default = 20 }
[[class]]
name = "b"
ratio = 0.7
train = ["b400-300-300:1..3"]
test = ["b400-300-300:4..9"]
"""
MEASURE = """
[target]
work = 0.02
[[method]]
method = "guided"
[[method]]
label = "paper"
method = "cmsa_s"
params = { solver = "flow" }
[[class]]
name = "listed"
instances = ["b300-220-220:1..2"]
ratio = 0.3
[[sample]]
points = 3
n = [20, 200]
work = [0.01, 0.04]
"""


def written(folder, text, *changes):
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)

    (folder / "study.toml").write_text(text)
    return folder / "study.toml"


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def rows_of(folder):
    """All of runs.csv but the wall's seconds."""
    rows = csv.DictReader((folder / "runs.csv").read_text().splitlines())
    return [row | {"seconds": ""} for row in rows]


def documented_example(page, heading):
    """The first Python under a heading of the docs."""
    section = (ROOT / "docs" / page).read_text().partition(f"\n## {heading}\n")[2]
    return section.partition("```python\n")[2].partition("```")[0]
