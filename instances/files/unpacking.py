"""A file's bytes: unpacked if it is gzipped, and never more than the limit."""

import gzip
import io
import zlib
from pathlib import Path

from instances.files.errors import InputError, check_count, past_limit

MAX_FILE_BYTES = 2**30

_GZIP_START = b"\x1f\x8b"
_BLOCK_BYTES = 2**22


def read_bytes(path: str | Path) -> bytes:
    file = Path(path)

    try:
        check_count(str(path), "bytes", file.stat().st_size, MAX_FILE_BYTES)
        with file.open("rb") as stream:
            data = _read_within_limit(str(path), stream, "bytes")  # a pipe states no size
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None

    if data.startswith(_GZIP_START):
        return _unpacked(str(path), data)

    return data


def check_unpacked_size(name: str, size: int) -> None:
    check_count(name, "bytes unpacked", size, MAX_FILE_BYTES)


def _unpacked(name: str, data: bytes) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            return _read_within_limit(name, stream, "bytes unpacked")
    except EOFError:
        raise InputError(f"{name}: is a gzip file that is cut short; copy it again") from None
    except (gzip.BadGzipFile, zlib.error):
        raise InputError(f"{name}: is a damaged gzip file; copy or pack it again") from None


def _read_within_limit(name: str, stream: io.BufferedIOBase, what: str) -> bytes:
    data = io.BytesIO()

    while block := stream.read(_BLOCK_BYTES):
        data.write(block)
        if data.tell() > MAX_FILE_BYTES:
            raise past_limit(name, what, MAX_FILE_BYTES)

    return data.getvalue()
