import pytest

from instances import load


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a scratch file, and return its path."""

    def write(content, name="backlog.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(save):
    """Load content from a file whose name does not tell its format."""
    return lambda content: load(save(content, "in.txt"))
