"""DataFrames in place of a selector's files."""

import numpy as np
import pandas as pd
import pytest

from tests.conftest import ROOT
from tuner import InputError, train
from tuner.nrp.selection.files import fingerprint_of
from tuner.nrp.selection.runs import nrp_portfolio
from tuner.selection.tables.frames import sheet_of
from tuner.selection.tables.runs import read_runs

RUNS = pd.DataFrame({"instance": [1, 1, 2, 2], "method": list("abab"), "score": [1.125, 2, 4, 3]})
FEATURES = pd.DataFrame({"instance": [1.0, 2.0], "size": [10, np.nan], "is_dense": [True, False]})
FOLDS = pd.DataFrame({"instance": ["1", "2"], "fold": [1, 2]})


def test_frames_train_the_selector_that_their_files_do(tmp_path):
    RUNS.to_csv(tmp_path / "runs.csv", index=False)
    (tmp_path / "features.csv").write_text("instance,size,is_dense\n1,10,1\n2,,0\n")

    of_frames = train(RUNS, features=FEATURES.set_index("instance"), folds=FOLDS)
    of_files = train(tmp_path / "runs.csv", features=tmp_path / "features.csv")

    assert of_frames.fingerprint == of_files.fingerprint
    assert (of_frames.assessment.best_single, of_frames.assessment.folds) == ("a", 2)


def test_our_own_runs_survive_pandas():
    path = ROOT / "tests/promises/released/measure/runs.csv"

    of_frame = nrp_portfolio(read_runs(sheet_of(pd.read_csv(path), "runs")), minimize=False)
    of_file = nrp_portfolio(read_runs(path), minimize=False)

    assert fingerprint_of(of_frame.scenario) == fingerprint_of(of_file.scenario)
    assert of_frame.settings == of_file.settings


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"runs": RUNS[:0]}, "`runs`: has no rows"),
        ({"runs": RUNS.drop(columns="score")}, "`runs`, header: has no column 'score'"),
        ({"runs": RUNS.replace(4, np.inf)}, "`runs`, row 2: the score 'inf' is not a number"),
        ({"runs": RUNS.replace("b", None)}, "`runs`, row 1: the method is empty"),
        ({"features": FEATURES[:1]}, "row 2: the instance '2' has no features in `features`"),
        ({"features": FEATURES.assign(instance=1)}, "`features`, row 1: duplicate instance '1'"),
        ({"folds": FOLDS[:1]}, "`folds`: the instance '2' has no fold"),
    ],
)
def test_frames_meet_the_checks_of_files(tables, message):
    with pytest.raises(InputError, match=message):
        train(**{"runs": RUNS, "features": FEATURES} | tables)
