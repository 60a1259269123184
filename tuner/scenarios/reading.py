"""Telling a scenario file from a study file, and one tool's from the other's."""

import re
from pathlib import Path

from instances.files.text import read_text
from tuner.scenarios.irace import read_irace_scenario
from tuner.scenarios.irace_options import is_irace_scenario
from tuner.scenarios.smac import read_smac_scenario
from tuner.scenarios.smac_options import is_smac_scenario
from tuner.scenarios.study import study_of
from tuner.study.tuning import TuningStudy

_STUDY_KEY = re.compile(r"^[ \t]*\[*(target|space|class|method)[ \t]*[].=]", re.MULTILINE)


def read_scenario(file: str | Path) -> TuningStudy | None:
    """None where the file is no scenario."""
    path = Path(file)
    if path.suffix.lower() == ".toml" or not _is_regular(path):
        return None

    text = read_text(path)
    if _STUDY_KEY.search(text):
        return None

    if is_smac_scenario(text):
        return study_of(read_smac_scenario(path, text))
    if is_irace_scenario(text) or path.stem == "scenario":
        return study_of(read_irace_scenario(path, text))

    return None


def _is_regular(path: Path) -> bool:
    """A pipe can be read only once, which is left to the reader of study files."""
    try:
        return path.is_file()
    except OSError:
        return False
