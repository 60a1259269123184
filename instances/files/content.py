"""What a file holds, told from its bytes: text or a workbook."""

from pathlib import Path

from instances.files.errors import InputError
from instances.files.text import decoded
from instances.files.unpacking import read_bytes
from instances.files.workbooks import Workbook

Content = str | Workbook

_ZIP_START = b"PK\x03\x04"

# Office keeps both its old formats and its encrypted files in a "compound file".
_COMPOUND_FILE_START = b"\xd0\xcf\x11\xe0"
_ENCRYPTED_STREAM = "EncryptedPackage".encode("utf-16-le")


def read_content(path: str | Path) -> Content:
    data = read_bytes(path)

    if data.startswith(_ZIP_START):
        return Workbook(str(path), data)

    if not data.startswith(_COMPOUND_FILE_START):
        return decoded(path, data)

    if _ENCRYPTED_STREAM in data:
        raise InputError(f"{path}: is protected by a password; save a copy without one")

    raise InputError(f"{path}: is in an old Office format, such as .xls; save it as .xlsx or CSV")
