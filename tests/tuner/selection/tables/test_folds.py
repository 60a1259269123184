import pytest

from tuner.selection.tables.folds import read_folds


def folds_of(tmp_path, *names):
    path = tmp_path / "folds.csv"
    rows = [f"i{row},{name}" for row, name in enumerate(names)]
    path.write_text("\n".join(["instance,fold", *rows]), encoding="utf-8")

    return read_folds(path, [f"i{row}" for row in range(len(names))]).tolist()


def test_a_number_names_one_fold_however_it_is_spelt(tmp_path):
    assert folds_of(tmp_path, "1", "2", "1.0", "２") == [0, 1, 0, 1]


def test_a_word_among_numbered_folds_draws_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="line 4: other folds are numbered, and 'n/a' counts"):
        assert folds_of(tmp_path, "1", "2", "n/a") == [0, 1, 2]
