"""A selector's file."""

import pytest

from tuner import InputError, Selector
from tuner.nrp.shipped import SELECTOR_FILE, former_selector_files


@pytest.mark.parametrize("path", [SELECTOR_FILE, *former_selector_files()], ids=lambda p: p.name)
def test_a_shipped_selector_is_saved_as_it_was_read(tmp_path, path):
    Selector.load(path).save(tmp_path / "s.json")

    assert (tmp_path / "s.json").read_bytes() == path.read_bytes()


def test_a_fingerprint_that_stored_replications_hold_never_changes():
    selector = Selector.load(SELECTOR_FILE.parent / "former/selector-1.json")

    assert (
        selector.fingerprint == "0af33004d8baa7d68ae77a070c624510fc55af46aba10a21af8743ece5591af6"
    )


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:-20], "damaged or not JSON"),
        (lambda text: text.replace('"format": 2', '"format": 3'), "from a newer cmsa-tuner"),
        (lambda text: text.replace('"scores": [[', '"scores": [[1, '), "is damaged"),
        (lambda text: text.replace('"family": "', '"family": "x'), "assessments do not fit"),
        (lambda text: text.replace('"columns": [', '"columns": [0, '), "trees are incomplete"),
        (lambda text: text.replace('"roots": [', '"roots": [-1, '), "trees are malformed"),
        (lambda text: text.replace('"forests": [', '"forests": [null, '), "trees do not fit"),
        (lambda text: text.replace('"roots": [0', f'"roots": [{10**30}'), "is damaged"),
        (lambda text: text.replace('"interval_tail": ', '"interval_tail": -'), "its interval_tail"),
        (lambda text: '{"format": 1}', "is not a selector"),
    ],
)
def test_bad_selector_files(tmp_path, damage, message):
    path = tmp_path / "s.json"
    path.write_text(damage(SELECTOR_FILE.read_text()))

    with pytest.raises(InputError, match=f"s.json.*{message}"):
        Selector.load(path)
