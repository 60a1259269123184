"""One line for each kind of fault in a study file."""

import pytest

from tests.conftest import ROOT

STUDY = (ROOT / "tests/tuner/study/sound-study.toml").read_text()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("runs =", "run =", "unknown key 'run'; did you mean 'runs'"),
        ("age_max =", "agemax =", "space: unknown key 'agemax'; did you mean 'age_max'"),
        ("default = 5", "default = 99", "space, n_a: the default 99 is outside its range"),
        ("low = 0,", "low = -1,", "space, age_max: cmsa: age_max must be a whole number from 0"),
        ("low = 0,", "low = 0.0,", "takes whole numbers"),
        ('"requirements",', '"requirement",', "did you mean 'requirements'"),
        ("ratio = 0.3", "ratio = 3", "class 'a-0.3': the budget ratio must be between 0 and 1"),
        ("ratio = 0.3", "", "class 'a-0.3': a1000-750-200:1: has no budget"),
        ("a1000-750-200:1..8", "data/*.txt", "class 'a-0.3', train: 'data/*.txt' matches no file"),
        (
            "a1000-750-200:101..112",
            "z1000-750-200:8..9",
            "z1000-750-200:8 is in both train and test",
        ),
        ("b1000-750-750:101..112", "a1000-750-200:2", "class 'a-0.3' trains on a1000-750-200:2"),
        ('"a1000-750-200:101..112"', '"a9-9-1", "b9-9-1:1"', "are the same instance"),
        ("runs = 130", "runs = 9", "that takes 16"),
        ("runs = 130", 'runs = "many"', "runs must be a whole number"),
        ("[target]", "[target", "is not valid TOML"),
        ("[target]", "[[forbidden]]\nn_a = 5\n[target]", "is forbidden"),
    ],
)
def test_bad_studies_are_refused_before_anything_is_written(refused, tmp_path, old, new, message):
    (tmp_path / "study.toml").write_text(STUDY.replace(old, new))
    line = refused("tune", "study.toml")
    assert "study.toml" in line and message in line
    assert not (tmp_path / "results").exists()
