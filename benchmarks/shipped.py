"""The manual's tables of the shipped parameters, from the rows in studies/results."""

import argparse

import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks.harness import print_markdown
from benchmarks.shipping import SOURCES, confirmed_gains, tuning_folder, tuning_records
from tuner.search.analysis.class_analysis import ClassAnalysis
from tuner.search.records import ClassRecord
from tuner.search.verdict import Winner
from tuner.space.values import Value
from tuner.wording import ABSENT, p_value, percent

_SLIGHT_IMPORTANCE = 0.02
_RESULT_COLUMNS = ["gain (95 % interval)", "adjusted p", "confirmed", "iterations", "no effect"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("method", choices=list(SOURCES))
    method = parser.parse_args().method

    with threadpool_limits(1):
        for study in SOURCES[method]:
            print_parameters(study)


def print_parameters(study: str) -> None:
    records = tuning_records(study)
    names = list(records[0].space.parameters)
    iterations = _median_iterations(study)
    gains = confirmed_gains(study)

    rows = []
    for record in records:
        winner = record.winner
        assert winner is not None

        row = [
            record.name,
            *(_value_cell(winner.params[name]) for name in names),
            *_gain_cells(winner),
            percent(gains[record.name], signed=True) if record.name in gains else ABSENT,
            ", ".join(f"{count:g}" for count in iterations.loc[record.name].dropna()),
            _slight_parameters(record),
        ]
        rows.append(row)

    print_markdown(["class", *(f"`{name}`" for name in names), *_RESULT_COLUMNS], rows)


def _median_iterations(study: str) -> pd.DataFrame:
    """Of each class's test runs: the default's, then the winner's."""
    runs = pd.read_csv(tuning_folder(study) / "runs.csv")
    test_runs = runs[runs.phase == "test"]

    medians = test_runs.pivot_table("iterations", "class", "label", aggfunc="median")
    return medians[["default", "tuned"]]


def _value_cell(value: Value) -> str:
    return f"{value:.3g}" if isinstance(value, float) else str(value)


def _gain_cells(winner: Winner) -> list[str]:
    """The gain with its interval, and the adjusted p-value."""
    if winner.is_default:
        return ["the default stays", ABSENT]

    test = winner.test
    interval = " to ".join(percent(end, signed=True) for end in test.gain_interval or ())
    return [f"{percent(test.gain, signed=True)} ({interval})", p_value(test.p_adjusted)]


def _slight_parameters(record: ClassRecord) -> str:
    effects = ClassAnalysis(record).effects()
    slight = [name for name, effect in effects.items() if effect.importance < _SLIGHT_IMPORTANCE]
    if len(slight) == len(effects):
        return "all"

    return ", ".join(f"`{name}`" for name in slight)


if __name__ == "__main__":
    main()
