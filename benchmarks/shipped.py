"""The manual's tables of the shipped parameters and selector, from the rows in studies/results."""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks.harness import print_markdown
from benchmarks.shipping import STUDIES, gains_at_a_minute
from tuner import train
from tuner.execution.store import open_for_reading
from tuner.search.insight import Insight
from tuner.search.records import ClassRecord, class_records
from tuner.wording import ABSENT, p_value, percent

_SLIGHT = 0.02  # of all the parameters' effects
_SIZE_BANDS = (300, 1000, 3000, 10_000, 30_000)


def print_parameters(method: str) -> None:
    with open_for_reading(STUDIES / f"tuned-{method}") as store:
        records = class_records(store)
    runs = pd.read_csv(STUDIES / f"tuned-{method}/runs.csv")
    iterations = runs[runs.phase == "test"].pivot_table("iterations", "class", "label", "median")
    at_a_minute = gains_at_a_minute(method)
    names, rows = list(records[0].space.dimensions), []
    for record in records:
        assert record.winner is not None
        test, params = record.winner.test, record.winner.params
        values = [f"{params[name]:.3g}" if isinstance(params[name], float) else params[name] for name in names]
        interval = " to ".join(percent(end, signed=True) for end in test.gain_interval or ())
        gain = ["the default stays", ABSENT]
        if not record.winner.is_default:
            gain = [f"{percent(test.gain, signed=True)} ({interval})", p_value(test.p_adjusted)]
        medians = ", ".join(f"{count:g}" for count in iterations.loc[record.name, ["default", "tuned"]].dropna())
        late = percent(at_a_minute[record.name], signed=True)
        rows.append([record.name, *values, *gain, late, medians, _slight_parameters(record)])
    header = ["gain (95 % interval)", "adjusted p", "at 60 s", "iterations", "no effect"]
    print_markdown(["class", *(f"`{name}`" for name in names), *header], rows)


def _slight_parameters(record: ClassRecord) -> str:
    effects = Insight(record).effects()
    slight = [f"`{name}`" for name, effect in effects.items() if effect.importance < _SLIGHT]
    return "all" if len(slight) == len(effects) else ", ".join(slight)


def print_selector() -> None:
    path, rows = STUDIES / "selector/runs.csv", []
    sizes = pd.read_csv(path).groupby("instance").feature_n.first()
    with tempfile.TemporaryDirectory() as scratch:
        by_size = Path(scratch) / "folds.csv"
        pd.DataFrame({"fold": np.digitize(sizes, _SIZE_BANDS)}, sizes.index).to_csv(by_size)
        for held_out, folds in (("a random tenth", None), ("a band of sizes", by_size)):
            for methods, one in zip(
                ("all six", "the paper's three"), train(path, folds=folds).assessments, strict=True
            ):
                interval = " to ".join(map(percent, one.gap_closed_interval or ()))
                closed = ABSENT if one.gap_closed is None else f"{percent(one.gap_closed)} ({interval})"
                regrets = map(percent, (one.best_single_regret, one.selector_regret))
                rows.append([methods, held_out, f"`{one.best_single}`", *regrets, closed])
    header = ["methods", "held out", "best single", "its regret", "the model's", "gap closed (95 % interval)"]
    print_markdown(header, sorted(rows))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["cmsa", "guided", "selector"])
    table = parser.parse_args().table
    with threadpool_limits(1):
        if table == "selector":
            print_selector()
        else:
            print_parameters(table)
