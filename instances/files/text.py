"""Reading and writing text files as people really save them."""

import codecs
import os
import re
import warnings
from collections.abc import Iterator
from pathlib import Path

from instances.files.errors import InputError
from instances.files.unpacking import read_bytes

BYTE_ORDER_MARK = "\ufeff"

_DOS_END_OF_FILE = "\x1a"
_SNIFFED_BYTES = 200
_BLOCK_CHARACTERS = 2**20

_TAR_MARKS = (b"ustar\0", b"ustar  \0")
_TAR_MARK_OFFSET = 257

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: str | Path) -> str:
    """A file's text with plain line ends, whatever its encoding."""
    return decoded(path, read_bytes(path))


def decoded(path: str | Path, data: bytes) -> str:
    """As `read_text`, for bytes that have been read already."""
    if data.startswith(_TAR_MARKS, _TAR_MARK_OFFSET):
        raise InputError(f"{path}: is a tar archive; unpack it, and name a file from it")

    text = _in_its_encoding(path, data)
    text = text.lstrip(BYTE_ORDER_MARK).rstrip(_DOS_END_OF_FILE)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def blocks_of(text: str, separators: str) -> Iterator[str]:
    """A long text in pieces, each of which ends with one of the separators or with the text."""
    boundary = re.compile(f"[{re.escape(separators)}]")

    start = 0
    while start < len(text):
        found = boundary.search(text, start + _BLOCK_CHARACTERS)
        end = found.end() if found else len(text)

        yield text[start:end]
        start = end


def write_text(path: str | Path, text: str) -> None:
    """Write a whole file or leave the old one as it was."""
    file = Path(path)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name}.{os.getpid()}.part")

    try:
        if file.exists() and not file.is_file():
            # A device or a pipe must not be replaced.
            file.write_text(text, encoding="utf-8", newline="")
        else:
            _replace_by_draft(target, draft, text)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def _in_its_encoding(path: str | Path, data: bytes) -> str:
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue

        if "\0" in text:
            continue

        if encoding == "cp1252":
            warnings.warn(f"{path}: is not UTF-8, so it is read as Windows-1252", stacklevel=1)

        return text

    cause = "holds NUL bytes, so it is not a text file" if b"\0" in data else "is not a text file"
    raise InputError(f"{path}: {cause}; save it as plain text in UTF-8")


def _likely_encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKED_ENCODINGS:
        if data.startswith(mark):
            return [encoding]

    # In UTF-16, every other byte of Latin text is zero. Which ones tells the byte order.
    head = data[:_SNIFFED_BYTES]
    if head.count(0) <= len(head) // 4:
        return ["utf-8", "cp1252"]

    even_zeros = head[::2].count(0)
    odd_zeros = head[1::2].count(0)
    return ["utf-16-le" if odd_zeros > even_zeros else "utf-16-be"]


def _replace_by_draft(target: Path, draft: Path, text: str) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)

    try:
        draft.write_text(text, encoding="utf-8", newline="")
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
