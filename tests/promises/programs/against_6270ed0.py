"""A program written against release 6270ed0. It must run, unchanged, under every later one.

It uses each public name, argument and attribute of that release, and writes to the current
folder. Where a call is slow, its other spelling gets bad input: an InputError, and not a
TypeError, shows that the arguments were taken.
"""

import contextlib
import csv
import json
import math
import warnings
from dataclasses import asdict, replace
from pathlib import Path

import numpy as np

import instances
import tuner
from instances import InputError, Instance, Solution, find_faults, generate, load, write_xuan
from tuner import (
    Choice,
    Front,
    Result,
    Selector,
    TuningResult,
    front,
    measure,
    replicate,
    report,
    select,
    solve,
    train,
    tune,
)

SMALL = "c30-14-4"  # its optimum at a ratio of 0.3 is 297
SMALL_FINGERPRINT = "3c74a1ae3d2ee8122df8fe8dbf95c3df6a773b474ffcb09d12ac251b90ab1dd4"
TABLE_FINGERPRINT = "dba9fb42e1a7054ff75a68cf35c3739d7b24cb486605d6fb5a19c7301e16a087"

BACKLOG = """\
id,title,Effort,value,requires,excludes
B,Booking,2.5,9,A,
A,Accounts,4,,,
C,Cash,1,3.5,,D
D,Cards,,5,B,
"""

WINNERS = {
    "format": 1,
    "method": "cmsa",
    "fixed": {"age_max": 1},
    "classes": {"c-0.3": {"params": {"n_a": 7}}, "c-0.7": {"params": {"n_a": 9}}},
}

# With two choices, every search finds the better one.
TUNING = """\
name = "doubling"
runs = 20
target = { python = "doubling:run" }
space = { factor = { choices = [1, 2], default = 1 } }
class = [{ name = "all", train = ["n:1..2"], test = ["n:11..16"] }]
"""

DOUBLING = """\
def run(params, instance, seed):
    return params["factor"] * int(instance[2:])
"""

MEASUREMENT = """\
name = "pair"
method = [{ method = "exact" }, { label = "wide", method = "cmsa", params = { n_a = 40 } }]
class = [{ name = "tiny", instances = ["c8-4-2:1..2"], ratio = 1.0, time = 5 }]
"""


def write(name, text):
    Path(name).write_text(text)
    return name


def rows_of(path):
    with Path(path).open(newline="") as file:
        return list(csv.DictReader(file))


@contextlib.contextmanager
def refused(cause):
    try:
        yield
    except InputError as error:
        assert cause in str(error), error
    else:
        raise AssertionError(f"not refused: {cause}")


def runs_planned(function, *arguments, **options):
    """Start a study, and stop it before its first run."""
    totals = []

    def interrupt(progress):
        totals.append(progress.total)
        raise KeyboardInterrupt

    with contextlib.suppress(KeyboardInterrupt):
        function(*arguments, **options, on_progress=interrupt)

    return totals[0]


def backlog():
    write("backlog.csv", BACKLOG)
    write("customers.csv", "id,value,requests\nhotel,7,B D\n")
    return load(
        "backlog.csv", customers="customers.csv", columns={"cost": "Effort"}, default_cost=2
    )


def names():
    shared = {"InputError", "Instance", "generate", "load"}
    classes = {"Choice", "Front", "Result", "Selector", "TuningResult"}
    functions = {"front", "measure", "replicate", "report", "select", "solve", "train", "tune"}

    assert set(tuner.__all__) >= shared | classes | functions
    assert set(dir(tuner)) >= shared | classes | functions
    assert set(instances.__all__) >= shared | {"Solution", "find_faults", "write_xuan"}
    assert all(getattr(tuner, name) is getattr(instances, name) for name in shared)

    error = InputError("bad")
    assert isinstance(error, ValueError)
    assert (str(error), error.args) == ("bad", ("bad",))


def instances_by_hand():
    lists = {
        "costs": [3, 4, 5],
        "weights": [10, 7],
        "requests": [[1], [2]],
        "prerequisites": [(0, 1)],
        "exclusions": [(1, 2)],
    }
    instance = Instance.from_lists(**lists)

    assert (instance.n, instance.m, instance.k, instance.total_cost) == (3, 2, 1, 12)
    assert (instance.name, instance.budget) == ("instance", None)
    assert instance.costs.tolist() == [3, 4, 5]
    assert instance.weights.tolist() == [10, 7]
    assert instance.requests.tolist() == [[0, 1], [1, 2]]
    assert instance.prerequisites.tolist() == [[0, 1]]
    assert instance.exclusions.tolist() == [[1, 2]]
    assert not instance.costs.flags.writeable
    assert Instance.from_lists(*lists.values()).fingerprint == instance.fingerprint
    assert Instance.from_lists([1], [1], [[0]]).k == 0

    arrays = {name: getattr(instance, name) for name in lists}
    by_keyword = Instance(**arrays, budget=8, name="own", labels=instance.labels)
    by_position = Instance(*arrays.values(), 8, "own", instance.labels)
    for own in (by_keyword, by_position):
        assert (own.name, own.budget, own.budget_for()) == ("own", 8, 8)
        assert own.fingerprint == instance.fingerprint

    assert len(Instance(*list(arrays.values())[:4]).exclusions) == 0
    assert instance.budget_for(0.375) == instance.budget_for(ratio=0.375) == 5
    assert instance.budget_for(None, 7.9) == instance.budget_for(budget=7.9) == 7
    with refused("no budget"):
        instance.budget_for()


def solutions_by_hand():
    instance = Instance.from_lists([3, 4, 5], [10, 7], [[1], [2]], [(0, 1)])
    sound = Solution(np.array([0]), np.array([0, 1]), 10, 7)
    boastful = Solution(customers=np.array([0]), requirements=np.array([0, 1]), value=11, cost=7)

    assert (sound.customers.tolist(), sound.requirements.tolist()) == ([0], [0, 1])
    assert (sound.value, sound.cost) == (10, 7)
    assert find_faults(instance, 7, sound) == []
    assert find_faults(instance, 6, sound) == ["the cost 7 is over the budget 6"]
    assert find_faults(instance=instance, budget=7, solution=boastful) == ["the value should be 10"]


def generated_and_written():
    instance = generate(SMALL)

    assert (instance.name, instance.n, instance.m, instance.k) == (SMALL, 30, 14, 4)
    assert instance.fingerprint == SMALL_FINGERPRINT
    assert generate(name=f"{SMALL}:1").fingerprint == instance.fingerprint
    assert generate(f"{SMALL}:2,costs=3..3").total_cost == 90

    assert write_xuan(instance, "first.txt") is None
    write_xuan(instance=instance, path=Path("second.txt"))
    for source in (SMALL, "first.txt", Path("second.txt")):
        assert load(source).fingerprint == load(source=source).fingerprint == instance.fingerprint


def labels_of_a_backlog():
    labels = backlog().labels
    first_two = np.array([0, 1])

    assert labels.requirement_ids == ("B", "A", "C", "D")
    assert labels.customer_ids == ("B", "C", "D", "hotel")
    assert labels.titles == ("Booking", "Accounts", "Cash", "Cards")
    assert labels.build_ranks[1] < labels.build_ranks[0] < labels.build_ranks[3]
    assert (labels.cost_scale, labels.value_scale) == (10, 10)
    assert labels.requirements(first_two) == labels.requirements(indices=first_two) == ["A", "B"]
    assert labels.customers(first_two) == labels.customers(indices=first_two) == ["B", "C"]
    assert labels.in_build_order(first_two).tolist() == [1, 0]
    assert labels.in_build_order(indices=first_two).tolist() == [1, 0]
    assert labels.cost(25) == labels.cost(amount=25) == 2.5
    assert labels.value(35) == labels.value(amount=35) == 3.5


def solving():
    seen = []
    result = solve(
        instance=backlog(),
        budget=9,
        method="exact",
        params={"solver": "scip"},
        time=30,
        seed=4,
        threads=1,
        on_progress=seen.append,
    )

    fields = {
        "value": 21,
        "cost": 8.5,
        "budget": 9,
        "bound": 21,
        "gap": 0.0,
        "status": "optimal",
        "stop": "optimal",
        "method": "exact",
        "params": result.params,
        "seconds": result.seconds,
        "iterations": 1,
        "seed": 4,
        "customers": ["B", "D", "hotel"],
        "requirements": ["A", "B", "D"],
        "trace": result.trace,
    }
    assert isinstance(result, Result)
    assert {name: getattr(result, name) for name in fields} == fields
    assert result.to_dict().items() >= fields.items()
    assert json.loads(json.dumps(result.to_dict()))["trace"][-1][1:] == [21, 21]
    assert result.params["solver"] == "scip"
    assert result.seconds >= 0
    assert isinstance(result.output, str)

    assert isinstance(result.solution, Solution)
    assert (result.solution.value, result.solution.cost) == (210, 85)
    assert find_faults(backlog(), 90, result.solution) == []

    for progress in (seen[-1], result.trace[-1]):
        seconds, value, bound = progress
        assert (progress.seconds, progress.value, progress.bound) == (seconds, value, bound)
        assert (value, bound, progress.gap) == (21, 21, 0.0)
        assert progress._asdict() == {"seconds": seconds, "value": 21, "bound": 21}

    fields |= {"solution": result.solution, "output": ""}
    assert Result(*fields.values()) == Result(**fields)
    assert replace(result, value=1).value == 1


def solving_with_each_method():
    cmsa = {"n_a": 3, "age_max": 1, "mip_share": 0.5, "mip_size": 100}
    annealing = {"heat_start": 0.5, "heat_end": 0.02, "leeway": 2.0, "sweeps": 50}
    settings = [
        ("exact", {"solver": "highs"}),
        ("exact", {"solver": "cp-sat"}),
        ("cmsa", cmsa | {"component": "requirements"}),
        ("cmsa_r", cmsa),
        ("cmsa_s", cmsa),
        ("guided", cmsa | annealing | {"proof_size": 10}),
    ]

    for method, params in settings:
        result = solve(SMALL, ratio=0.3, method=method, params=params, iterations=1)

        assert (result.method, result.budget, result.seed) == (method, 53, 1)
        assert result.params.items() >= params.items()
        assert 0 < result.value <= 297


def solving_with_tuned_or_selected_methods():
    write_xuan(generate(SMALL), "small.txt")
    write("winners.json", json.dumps(WINNERS))

    own = solve(
        Path("small.txt"), ratio=0.3, tuned="winners.json", class_name="c-0.7", iterations=1
    )
    assert (own.method, own.params["n_a"], own.params["age_max"]) == ("cmsa", 9, 1)
    assert solve(SMALL, ratio=0.3, tuned="tuned", iterations=1).method == "cmsa"
    assert solve(SMALL, ratio=0.3, tuned="tuned", method="guided", iterations=1).method == "guided"

    chosen = select(SMALL, ratio=0.3).method
    assert solve(SMALL, ratio=0.3, iterations=1).method == chosen
    assert (
        solve(SMALL, ratio=0.3, method="auto", model=Selector.load(), iterations=1).method == chosen
    )

    with refused("annealing"):
        solve(SMALL, ratio=0.3, method="annealing")


def fronts():
    seen = []
    found = front(
        backlog(), time=30, seed=2, on_progress=lambda seconds, count: seen.append((seconds, count))
    )

    fields = {
        "points": found.points,
        "hypervolume": 61.75,
        "bound_hypervolume": 61.75,
        "share": 1.0,
        "complete": True,
        "total_cost": 9.5,
        "stop": "complete",
        "seconds": found.seconds,
    }
    assert isinstance(found, Front)
    assert {name: getattr(found, name) for name in fields} == fields
    assert Front(*fields.values()) == Front(**fields)
    assert seen[-1][0] >= 0 and seen[-1][1] == 5

    points = [(point.cost, point.value) for point in found.points]
    assert points == [(0, 0), (1, 3.5), (6.5, 9), (7.5, 12.5), (8.5, 21)]
    assert (found.points[2].customers, found.points[2].requirements) == (["B"], ["A", "B"])

    document = json.loads(json.dumps(found.to_dict()))
    cash = {"cost": 1, "value": 3.5, "customers": ["C"], "requirements": ["C"]}
    assert document.keys() >= fields.keys()
    assert document["points"][1].items() >= cash.items()

    found.write_csv("first.csv")
    found.write_csv(path=Path("second.csv"))
    booking = {"cost": "6.5", "value": "9", "customers": "B", "requirements": "A B"}
    assert rows_of("first.csv")[2].items() >= booking.items()
    assert rows_of("second.csv") == rows_of("first.csv")

    assert front(instance="c8-4-2").complete


def tuning():
    write("doubling.py", DOUBLING)
    seen = []

    result = tune(write("tuning.toml", TUNING), jobs=1, scheduler=None, on_progress=seen.append)

    assert isinstance(result, TuningResult)
    assert result.folder == Path("results/doubling")
    assert TuningResult(result.folder, result.classes) == result
    assert TuningResult(folder=result.folder, classes=result.classes) == result

    winner = result.classes["all"]
    assert (winner.params, winner.is_default) == ({"factor": 2}, False)

    test = winner.test
    assert (test.tuned, test.default, test.pairs) == (27, 13.5, 6)
    assert (test.wins, test.losses, test.failures) == (6, 0, 0)
    assert (test.p_value, test.p_adjusted, test.verdict) == (2 / 64, 2 / 64, "better")
    assert np.allclose([test.gain, *test.gain_interval], 1)
    assert test.gain_basis == "default"
    assert asdict(winner)["test"]["wins"] == 6

    assert (seen[0].done, seen[0].activity, seen[0].seconds_left) == (0, "searching", None)
    assert (seen[-2].activity, seen[-2].seconds_left >= 0) == ("testing", True)
    assert (seen[-1].done, seen[-1].activity) == (seen[-1].total, "done")

    assert runs_planned(tune, "tuning.toml", "by-position") == 32
    assert runs_planned(tune, study=Path("tuning.toml"), out=Path("by-keyword")) == 32
    assert Path("by-position/runs.sqlite").exists() and Path("by-keyword/runs.sqlite").exists()

    assert report("by-position") == Path("by-position/report.html")
    assert "doubling" in Path("by-position/report.html").read_text(encoding="utf-8")
    with refused("nowhere"):
        report(folder=Path("nowhere"))


def measuring_and_training_on_it():
    seen = []

    folder = measure(
        write("pair.toml", MEASUREMENT), "measured", jobs=1, scheduler=None, on_progress=seen.append
    )

    assert folder == Path("measured")
    assert [(each.done, each.total) for each in seen] == [(done, 4) for done in range(5)]
    assert (seen[0].activity, seen[0].seconds_left, seen[-1].seconds_left) == ("running", None, 0)
    for row in rows_of(folder / "runs.csv"):
        assert int(row["score"]) == generate(row["instance"]).weights.sum()

    assert runs_planned(measure, study=Path("pair.toml"), out=None) == 4
    assert Path("results/pair/runs.sqlite").exists()

    selector = train(folder / "runs.csv")
    assert selector.is_nrp
    assert selector.feature_names == ["n", "m", "k", "ratio", "time", "requests"]

    selector.save("own.json")
    for model in (selector, "own.json", Path("own.json")):
        choice = select(SMALL, ratio=0.3, among=["wide"], model=model)
        assert (choice.label, choice.method, choice.params["n_a"]) == ("wide", "cmsa", 40)


def replicating():
    write("winners.json", json.dumps(WINNERS))
    seen = []

    folder = replicate(
        ["c8-4-2", "a9-4-2"],
        "replicated",
        only="c*",
        methods=["exact", "tuned"],
        runs=2,
        time=0.05,
        tuned="winners.json",
        quick=False,
        full=False,
        jobs=1,
        scheduler=None,
        on_progress=seen.append,
    )

    rows = rows_of(folder / "runs.csv")
    assert folder == Path("replicated")
    assert (seen[-1].done, seen[-1].total, len(rows)) == (8, 8, 8)
    assert {(row["instance"], row["time"]) for row in rows} == {("c8-4-2", "0.05")}
    assert {row["param_n_a"] for row in rows if row["label"] == "tuned"} == {"7", "9"}

    five = ["exact", "cmsa_r", "cmsa_s", "tuned", "auto"]  # a later release may run more by default
    planned = runs_planned(replicate, instances=[SMALL], out="full", full=True, methods=five)
    assert planned == 2 * (10 + 4 * 30)
    assert runs_planned(replicate, only="a20000-*", methods=["exact"], quick=True) == 2
    assert Path("results/replication-quick/runs.sqlite").exists()


def training_on_a_table():
    scores = ["instance,method,score"]
    features = ["instance,size"]
    folds = ["instance,fold"]
    for index in range(16):
        size = 1 if index < 9 else 9
        scores += [f"i{index},near,{size}", f"i{index},far,{10 - size}"]
        features.append(f"i{index},{size}")
        folds.append(f"i{index},{index % 2}")

    selector = train(
        runs=write("scores.csv", "\n".join(scores)),
        features=write("features.csv", "\n".join(features)),
        folds=write("folds.csv", "\n".join(folds)),
        minimize=True,
    )

    assert isinstance(selector, Selector)
    assert (selector.feature_names, selector.is_nrp) == (["size"], False)
    assert selector.fingerprint == TABLE_FINGERPRINT

    found = selector.assessment
    assert selector.assessments == [found]
    assert (found.methods, found.best_single) == (["far", "near"], "near")
    assert (found.cases, found.instances, found.folds) == (16, 16, 2)
    assert (found.selector_regret, found.best_single_regret, found.oracle_regret) == (0, 3.5, 0)
    assert (found.gap_closed, found.gap_closed_interval) == (1, [1, 1])
    assert found.beats_best_single is True
    assert found.family_regrets[found.family] == 0

    selector.save("first.json")
    selector.save(path=Path("second.json"))
    for loaded in (Selector.load("first.json"), Selector.load(path=Path("second.json"))):
        assert (loaded.fingerprint, loaded.assessment) == (selector.fingerprint, found)

    choice = selector.choose({"size": 10})
    assert (choice.method, choice.label, choice.params) == ("far", "far", {})
    assert [entry["method"] for entry in choice.ranking] == ["far", "near"]
    assert choice.ranking[0]["regret"] < choice.ranking[1]["regret"]
    assert choice.is_fallback is False
    assert choice.warnings == ["size = 10 lies outside what was measured (1 to 9)"]

    assert selector.choose({"size": 1}, ["far", "near"]).method == "near"
    assert selector.choose(features={"size": None}, among=["far"]).method == "far"


def selecting():
    by_sizes = select(n=2000, m=1500, k=400, ratio=0.3, time=2)
    by_instance = select(instance=generate("a2000-1500-400"), budget=3000, time=2, model=None)

    for choice in (by_sizes, by_instance):
        assert isinstance(choice, Choice)
        assert choice.ranking[0]["method"] == choice.label
        assert math.isfinite(choice.ranking[0]["regret"])
        assert choice.warnings == []

    fields = {"method": "cmsa", "params": {}, "label": "wide", "ranking": [], "is_fallback": True}
    assert Choice(*fields.values(), []) == Choice(**fields, warnings=[]) == Choice(**fields)
    assert asdict(Choice(**fields)).items() >= fields.items()

    with refused("missing"):
        select(None, n=2000, ratio=0.3)


def main():
    names()
    instances_by_hand()
    solutions_by_hand()
    generated_and_written()
    labels_of_a_backlog()

    solving()
    solving_with_each_method()
    solving_with_tuned_or_selected_methods()
    fronts()

    replicating()
    measuring_and_training_on_it()
    tuning()
    training_on_a_table()
    selecting()


if __name__ == "__main__":
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        main()
