"""A table's cells are text. These kinds of text remember what a workbook stored."""

from typing import Self

from instances.files.formulas import unescaped

_INVISIBLE = "\ufeff\u200b"  # a byte-order mark and a zero-width space


class StoredNumber(str):
    """A number that was stored as one. Its point is a decimal point, whatever the locale."""


class StoredDate(str):
    """A date or a time, which is often what a spreadsheet made of a typed 1.5 or 1/2."""


class BrokenCell(str):
    """A cell that has no value. Its `cause` ends a sentence that begins with the cell."""

    cause: str

    @classmethod
    def because(cls, text: str, cause: str) -> Self:
        cell = cls(text)
        cell.cause = cause
        return cell


def cleaned(text: str) -> str:
    return unescaped(text.strip().strip(_INVISIBLE))
