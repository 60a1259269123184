"""A program that uses what release f9fd7d4 added. It must run, unchanged, under every later one.

It writes to the current folder.
"""

import contextlib
import warnings
from dataclasses import asdict
from pathlib import Path

import tuner
from tuner import InputError, Result, Selector, SolverError, replicate, select, solve

SMALL = "c30-14-4"  # its optimum at a ratio of 0.3 is 297

FLOW = {
    "solver": "flow",
    "passes": 3,
    "cut_size": 10,
    "bonus": 0.5,
    "core_size": 0,
    "core_nodes": 5,
}


def solver_error():
    assert "SolverError" in tuner.__all__
    assert issubclass(SolverError, RuntimeError)
    assert not issubclass(SolverError, InputError)
    assert str(SolverError("never started")) == "never started"


def counted_solving():
    seen = []
    options = {"ratio": 0.3, "method": "cmsa", "params": FLOW, "time": None, "work": 0.01}

    result = solve(SMALL, **options, on_progress=seen.append)
    again = solve(SMALL, **options)

    assert (result.stop, result.repeatable, result.pace) == ("work", True, None)
    assert result.params.items() >= FLOW.items()
    assert 0 < result.value <= 297
    assert 0.005 < result.work < 0.02
    assert (again.work, again.requirements) == (result.work, result.requirements)

    added = {"work": result.work, "pace": None, "repeatable": True}
    assert result.to_dict().items() >= added.items()

    seconds, value, bound = seen[-1]
    assert (seconds >= 0, value, bound) == (True, result.value, result.bound)
    assert 0 < seen[-1].work == seen[-1].spent <= result.work
    assert result.trace[-1].work == result.trace[-1].spent


def timed_solving():
    result = solve(SMALL, ratio=0.3, method="exact", time=30, work=None)

    assert (result.value, result.work, result.repeatable) == (297, None, False)
    assert result.pace > 0
    assert (result.trace[-1].work, result.trace[-1].spent) == (None, result.trace[-1].seconds)


def results_by_hand():
    earlier_fields = [None] * 17

    by_position = Result(*earlier_fields, 2.0, 1.1, True)

    assert by_position == Result(*earlier_fields, work=2.0, pace=1.1, repeatable=True)
    assert asdict(Result(*earlier_fields)).items() >= {"work": None, "repeatable": False}.items()


def counted_selecting():
    features = {"n": 2000, "m": 1500, "k": 400, "ratio": 0.3, "time": 2}
    selector = Selector.load()

    def labels(choice):
        return [entry["method"] for entry in choice.ranking]

    counted = select(n=2000, m=1500, k=400, ratio=0.3, time=None, work=2)

    assert labels(counted) == labels(selector.choose(features, countable=True))
    assert "exact" not in labels(counted)
    assert "exact" in labels(selector.choose(features, countable=False))


def counted_replicating():
    totals = []

    def interrupt(progress):
        totals.append(progress.total)
        raise KeyboardInterrupt

    with contextlib.suppress(KeyboardInterrupt):
        replicate([SMALL], work=0.01, on_progress=interrupt)

    assert totals == [10]
    assert Path("results/replication-work/runs.sqlite").exists()


def main():
    solver_error()
    counted_solving()
    timed_solving()
    results_by_hand()
    counted_selecting()
    counted_replicating()


if __name__ == "__main__":
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        main()
