import shutil

import pytest

from tests.promises.stored import RELEASED


@pytest.fixture
def released(tmp_path, monkeypatch):
    """Work in a copy of all that the releases stored."""
    shutil.copytree(RELEASED, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
