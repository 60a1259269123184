"""A temporary folder for the compiled kernels, where Numba can write none of its own."""

import atexit
import os
import subprocess
import sys
import tempfile
import threading
from functools import cache
from pathlib import Path

import cmsa

_VARIABLE = "NUMBA_CACHE_DIR"

# The janitor's input closes however we die. Without a word from us, it lets the children be
# killed first.
_JANITOR = 'read _ || sleep 1; rm -rf -- "$0"'

_lock = threading.Lock()  # a study's workers start at once, and must share one folder


def cache_environment() -> dict[str, str]:
    """What a child needs so that Numba can cache; nothing where one of its own folders will do."""
    if _has_lasting_cache():
        return {}

    with _lock:
        return {_VARIABLE: _temporary_folder(os.getpid())}


def compiling_notice() -> str:
    """What to tell the user where the kernels are not in the cache."""
    notice = "compiling the solvers, which takes up to a minute"
    if _has_lasting_cache():
        return f"{notice}; later runs start at once"

    return (
        f"{notice}; no cache folder can be written, "
        f"so set {_VARIABLE} to one that can, or every command compiles again"
    )


def _has_lasting_cache() -> bool:
    """Whether Numba can write to one of the folders that it tries."""
    return any(_is_writable(folder) for folder in _numba_folders())


def _numba_folders() -> list[Path]:
    """In the order of Numba's "Notes on caching"."""
    folders = []
    if chosen := os.environ.get(_VARIABLE):
        folders.append(Path(chosen))

    folders.append(Path(cmsa.__file__).parent / "__pycache__")

    # Path.home() raises for a user without a home, as in some containers.
    home = Path(os.path.expanduser("~"))  # noqa: PTH111
    if sys.platform == "darwin":
        user_cache = home / "Library" / "Caches"
    else:
        user_cache = Path(os.environ.get("XDG_CACHE_HOME", home / ".cache"))

    return [*folders, user_cache / "numba"]


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False

    return True


@cache
def _temporary_folder(owner: int) -> str:
    """One for each owning process, and removed with it.

    Numba runs what it finds there, so nobody else may write it.
    """
    folder = tempfile.mkdtemp(prefix="cmsa-tuner-")
    janitor = subprocess.Popen(
        ["/bin/sh", "-c", _JANITOR, folder], stdin=subprocess.PIPE, process_group=0
    )

    def remove() -> None:
        if os.getpid() == owner:  # a forked process inherits this handler
            janitor.communicate(b"\n")

    atexit.register(remove)
    return folder
