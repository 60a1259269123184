"""Noticing that Numba compiles a kernel, and does not load it from its cache."""

from collections.abc import Callable
from contextlib import AbstractContextManager

from numba.core import event


class _FirstCompile(event.Listener):
    def __init__(self, on_compile: Callable[[], None]) -> None:
        self._on_compile = on_compile
        self._has_told = False

    def on_start(self, _: event.Event) -> None:
        if not self._has_told:
            self._has_told = True
            self._on_compile()

    def on_end(self, _: event.Event) -> None:
        pass


def watching_compiles(on_compile: Callable[[], None]) -> AbstractContextManager[object]:
    """A context in which the first kernel that must be compiled calls `on_compile`."""
    return event.install_listener("numba:compile", _FirstCompile(on_compile))
