"""A folder keeps the shipped winners and selector that it began with, so they must stay shipped."""

import shutil
import tomllib
from functools import cache

import pytest

from tests.conftest import ROOT
from tests.promises.stored import (
    RELEASED,
    notes_of,
    progress_on_resuming,
    read_csv,
    read_json,
    runs_of,
)
from tuner import Selector, replicate
from tuner.nrp.winners import read_winners

DATA = ROOT / "tuner/data"
STUDIES = ROOT / "studies"

STORES = [*STUDIES.glob("results/*/runs.sqlite"), *RELEASED.glob("*/runs.sqlite")]
FOLDERS = sorted(store.parent for store in STORES)

ADVICE = "copy the file that it began with to tuner/data/former"


@cache
def shipped_fingerprints():
    files = [DATA / "selector.json", *DATA.glob("former/selector-*.json")]
    return {Selector.load(file).fingerprint for file in files}


def own_winner_files(folder):
    """Those that a measurement's study file names by their path."""
    files = []
    for study in (STUDIES / f"{folder.name}.toml", folder / "study.toml"):
        if study.exists():
            for method in tomllib.loads(study.read_text(encoding="utf-8"))["method"]:
                params = method.get("params")
                if isinstance(params, str) and params != "tuned":
                    files.append(study.parent / params)

    return files


def entrant_from(file, overrides):
    """The method and the parameters by class, as a definition holds them."""
    best = read_json(file)

    params = {}
    for name, winner in best["classes"].items():
        params[name] = best.get("fixed", {}) | winner["params"] | overrides

    return best["method"], params


def has_params_by_class(entrant):
    return any(isinstance(value, dict) for value in entrant["params"].values())


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: str(folder.relative_to(ROOT)))
def test_a_committed_folders_winners_and_selector_are_todays_or_former(folder):
    definition = notes_of(folder)["definition"]

    for label, entrant in definition.get("method", {}).items():
        if entrant["selector"] is not None:
            assert entrant["selector"] in shipped_fingerprints(), f"{label}: {ADVICE}"

        if has_params_by_class(entrant):
            files = [*DATA.glob("best*.json"), *DATA.glob("former/best-*.json")]
            files += own_winner_files(folder)

            known = [entrant_from(file, {}) for file in files]
            known += [(each.method, each.params) for each in map(read_winners, files)]
            if "solver" in definition:  # a counted replication may put its solver on top
                known += [entrant_from(file, {"solver": definition["solver"]}) for file in files]

            assert (entrant["method"], entrant["params"]) in known, f"{label}: {ADVICE}"


def test_the_committed_replication_resumes_with_no_run(tmp_path):
    committed = STUDIES / "results/replication"
    shutil.copy(committed / "runs.sqlite", tmp_path)

    progress = progress_on_resuming(replicate, out=tmp_path, only="a20000-*")

    assert progress == (12, 12)
    assert len(runs_of(tmp_path)) == len(read_csv(tmp_path / "runs.csv")) == 288
