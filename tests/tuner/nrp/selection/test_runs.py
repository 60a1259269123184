"""Our own runs.csv, after a spreadsheet has saved it."""

from tuner.nrp.selection.runs import nrp_portfolio
from tuner.selection.tables.runs import read_runs

HEADER = "phase;instance;time;label;method;param_sweeps;feature_n;feature_m;feature_k;feature_ratio;feature_requests;score;seconds"


def test_a_parameters_column_decides_its_separators(tmp_path):
    rows = [HEADER]
    for number in range(1, 31):
        for label, sweeps in (("short", "1.200"), ("long", "2.000,0")):
            rows.append(f"measure;i{number};2;{label};guided;{sweeps};{number};9;3;0,5;4;70;1,5")

    path = tmp_path / "runs.csv"
    path.write_text("\n".join(rows))

    settings = nrp_portfolio(read_runs(path), minimize=False).settings

    assert settings["short"].variants[0]["sweeps"] == 1200
    assert settings["long"].variants[0]["sweeps"] == 2000
