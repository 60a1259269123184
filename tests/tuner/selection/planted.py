"""Tables and scenarios with a rule planted in them."""

import csv

import numpy as np

from tuner.selection.scenario import Scenario


def planted_score(x, method, rng):
    """The method "low" scores about 10 more where x is under 0.5, and "high" elsewhere."""
    winner = "low" if x < 0.5 else "high"
    bonus = 10 if method == winner else 0

    return bonus + rng.normal()


def write_tables(folder, score, count=90, seed=1, gaps=0.0):
    """Two methods, run twice on each instance, and three features of which the first may matter.

    The result is the arguments of `train`.
    """
    rng = np.random.default_rng(seed)
    features = {f"i{number}": row for number, row in enumerate(rng.random((count, 3)))}

    feature_rows = [["instance", "x", "y", "z"]]
    for instance, values in features.items():
        cells = ["" if rng.random() < gaps else value for value in values]
        feature_rows.append([instance, *cells])

    run_rows = [["instance", "method", "score"]]
    for instance, values in features.items():
        for method in ("low", "high", "low", "high"):
            if rng.random() >= 3 * gaps:
                run_rows.append([instance, method, score(values[0], method, rng)])

    return {
        "runs": _write_csv(folder / "runs.csv", run_rows),
        "features": _write_csv(folder / "features.csv", feature_rows),
    }


def scenario_of(features, losses):
    """With an instance for each case. The features are f0, f1, ... and the methods m0, m1, ..."""
    features = np.array(features, dtype=float)
    losses = np.array(losses, dtype=float)

    return Scenario(
        instances=[f"i{row}" for row in range(len(features))],
        feature_names=[f"f{column}" for column in range(features.shape[1])],
        features=features,
        methods=[f"m{column}" for column in range(losses.shape[1])],
        scores=losses,
        minimize=True,
    )


def _write_csv(path, rows):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)

    return path
