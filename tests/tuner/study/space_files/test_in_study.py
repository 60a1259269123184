"""space = "FILE" in a study file."""

import pytest

from instances.files.errors import InputError
from tuner.api.tune import read_study

IRACE = 'mode "--mode=" c (0, 1, 2)\nx "-x " r (0, 1) | mode != 0\n'
PCS = "mode {0, 1, 2} [2]\nx [0, 1] [0.25]\nx | mode in {1, 2}\n"


@pytest.fixture
def study(tmp_path):
    def read(space, top="", tables="", argument="{params}"):
        (tmp_path / "space.txt").write_text(space)
        (tmp_path / "study.toml").write_text(
            f'runs = 50\nspace = "space.txt"\n{top}\n'
            f'[target]\ncommand = ["echo", "{argument}", "{{instance}}"]\n'
            f'[[class]]\nname = "all"\ntrain = ["a"]\ntest = ["b"]\n{tables}'
        )
        return read_study(tmp_path / "study.toml")

    return read


def default_line(study):
    return study.target.arguments(study.space.default, study.classes[0].train[0], 1, None)


def test_params_passes_a_pcs_file_by_name(study):
    assert default_line(study(PCS)) == ("echo", "-mode", "2", "-x", "0.25", "a")


def test_an_irace_file_is_centred_and_passed_by_its_switches(study):
    with pytest.warns(UserWarning, match="baseline is the centre"):
        assert default_line(study(IRACE)) == ("echo", "--mode=1", "-x", "0.5", "a")


def test_the_first_start_is_the_baseline_of_an_irace_file(study):
    with pytest.warns(UserWarning, match=r"baseline is the first \[\[start\]\]"):
        read = study(IRACE, tables="[[start]]\nmode = 0\n[[start]]\nmode = 2\nx = 1")

    assert read.space.default == {"mode": "0"}
    assert read.starts == [{"mode": "2", "x": 1.0}]


def test_the_studys_own_rules_add_to_the_file(study):
    space = study(PCS, top='forbid = ["x > 0.9"]', tables="[[forbidden]]\nmode = [0]").space

    assert not space.allows({"mode": "0"})
    assert not space.allows({"mode": "1", "x": 1.0})


def test_params_cannot_be_part_of_an_argument(study):
    with pytest.raises(InputError, match="an argument of its own"):
        study(PCS, argument="--all={params}")
