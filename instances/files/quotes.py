"""Telling a cell of several lines from a stray quote that has swallowed the rows below it."""

import csv
import re

from instances.files.decimals import is_number


def seems_to_hold_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines reads as rows of the table. A pasted sample may do so too."""
    spanning = [column for column, cell in enumerate(cells) if "\n" in cell]
    return any(_holds_rows(cells, column, delimiter) for column in spanning)


def closes_within_a_cell(lines: list[str], delimiter: str) -> bool:
    """As the inch mark does in `Fit 7" tablets`. In valid CSV, a closing quote ends its cell."""
    padded_quote = re.compile(f'" +(?={re.escape(delimiter)}|$)')
    unpadded = [padded_quote.sub('"', line) for line in lines]

    try:
        list(csv.reader(unpadded, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return True

    return False


def _holds_rows(cells: list[str], column: int, delimiter: str) -> bool:
    """A stray quote that is closed by `Screen 7"` makes valid CSV, so only the content tells.

    The cell then starts with the rest of one row and ends with the start of another, and both have
    numbers on the same side of it as the row that was read. Prose does not.
    """
    numeric = [position for position, cell in enumerate(cells) if is_number(cell.strip())]
    before = [position for position in numeric if position < column]
    after = [position for position in numeric if position > column]

    first, *middle, last = [_pieces(line, delimiter) for line in cells[column].split("\n")]
    if after and not _has_number(first[1:]):
        return False

    whole_rows = [pieces for pieces in middle if any(pieces)]
    if whole_rows and all(_is_like(cells, pieces) for pieces in whole_rows):
        return True

    if not numeric or len(first) <= len(after) or len(last) != column + 1:
        return False

    return not before or _has_number([last[position] for position in before])


def _is_like(cells: list[str], pieces: list[str]) -> bool:
    """Whether the pieces of a line could be a row of the same table as these cells."""
    return len(pieces) >= len(cells) and _has_number(pieces)


def _pieces(line: str, delimiter: str) -> list[str]:
    return [piece.strip() for piece in line.split(delimiter)]


def _has_number(pieces: list[str]) -> bool:
    return any(map(is_number, pieces))
