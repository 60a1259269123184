"""The end of what a process prints, kept in memory however much that is."""

import os
import selectors
import threading

_KEPT_BYTES = 4000
_CHUNK_BYTES = 2**16
_MAX_WAITING_CHUNKS = 32  # more than a pipe holds, so that a busy writer cannot keep us reading


class OutputTail:
    """Give `inlet` to the process, and then call `follow`."""

    def __init__(self) -> None:
        self._outlet, self.inlet = os.pipe()
        os.set_blocking(self._outlet, False)

        self._kept = b""
        self._is_open = True
        self._lock = threading.Lock()

    def follow(self) -> None:
        """Keep reading until every writer has gone."""
        os.close(self.inlet)
        threading.Thread(target=self._read_until_closed, daemon=True).start()

    def text(self) -> str:
        """The end of all that has been written since `clear`."""
        with self._lock:
            self._read_waiting()
            return self._kept.decode(errors="replace").replace("\0", "")

    def clear(self) -> None:
        with self._lock:
            self._read_waiting()
            self._kept = b""

    def _read_until_closed(self) -> None:
        with selectors.DefaultSelector() as selector:
            selector.register(self._outlet, selectors.EVENT_READ)

            while self._is_open:
                selector.select()
                with self._lock:
                    self._read_waiting()

        os.close(self._outlet)

    def _read_waiting(self) -> None:
        for _ in range(_MAX_WAITING_CHUNKS):
            if not self._is_open:
                return

            try:
                chunk = os.read(self._outlet, _CHUNK_BYTES)
            except BlockingIOError:
                return

            self._is_open = bool(chunk)
            self._kept = (self._kept + chunk)[-_KEPT_BYTES:]
