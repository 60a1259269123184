"""The manual's tables of the shipped parameters, from the rows in studies/results."""

import argparse

import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks.harness import print_markdown
from benchmarks.shipping import STUDIES, gains_at_a_minute
from tuner.execution.folders import open_for_reading
from tuner.search.insight import Insight
from tuner.search.records import ClassRecord, class_records
from tuner.wording import ABSENT, p_value, percent

_SLIGHT = 0.02  # of all the parameters' effects


def print_parameters(method: str) -> None:
    with open_for_reading(STUDIES / f"tuned-{method}") as store:
        records = class_records(store)
    runs = pd.read_csv(STUDIES / f"tuned-{method}/runs.csv")
    iterations = runs[runs.phase == "test"].pivot_table("iterations", "class", "label", "median")
    at_a_minute = gains_at_a_minute(method)
    names, rows = list(records[0].space.parameters), []
    for record in records:
        assert record.winner is not None
        test, params = record.winner.test, record.winner.params
        values = [
            f"{params[name]:.3g}" if isinstance(params[name], float) else params[name]
            for name in names
        ]
        interval = " to ".join(percent(end, signed=True) for end in test.gain_interval or ())
        gain = ["the default stays", ABSENT]
        if not record.winner.is_default:
            gain = [f"{percent(test.gain, signed=True)} ({interval})", p_value(test.p_adjusted)]
        medians = ", ".join(
            f"{count:g}" for count in iterations.loc[record.name, ["default", "tuned"]].dropna()
        )
        late = percent(at_a_minute[record.name], signed=True)
        rows.append([record.name, *values, *gain, late, medians, _slight_parameters(record)])
    header = ["gain (95 % interval)", "adjusted p", "at 60 s", "iterations", "no effect"]
    print_markdown(["class", *(f"`{name}`" for name in names), *header], rows)


def _slight_parameters(record: ClassRecord) -> str:
    effects = Insight(record).effects()
    slight = [f"`{name}`" for name, effect in effects.items() if effect.importance < _SLIGHT]
    return "all" if len(slight) == len(effects) else ", ".join(slight)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("method", choices=["cmsa", "guided"])
    with threadpool_limits(1):
        print_parameters(parser.parse_args().method)
