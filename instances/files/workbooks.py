"""An .xlsx workbook's sheets, as rows of text."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import Any
from zipfile import ZipFile

from instances.files.cells import BrokenCell, StoredDate, StoredNumber, cleaned
from instances.files.errors import InputError
from instances.files.workbook_parts import (
    Marks,
    check_archive,
    check_row_number,
    read_marks,
    sheet_place,
)

Grid = list[list[str]]

# The header may stand this far down, below a title.
HEAD_ROWS = 30

# A spreadsheet shows no more digits than these. The rest is noise, as in 0.30000000000000004.
_SHOWN_DIGITS = 15

_CARRIAGE_RETURN = re.compile("(\r|_x000D_)\n?")
_NO_RESULT = "is a formula with no saved result; open the file in a spreadsheet and save it"


@dataclass(frozen=True)
class Workbook:
    """It holds the file's bytes, so it can be sent to a worker."""

    name: str
    data: bytes = field(repr=False)

    @cached_property
    def heads(self) -> dict[str, Grid]:
        """The first rows of each sheet that is not hidden, by its title."""
        heads = {}
        with self._opened() as (_, book):
            for sheet in book.worksheets:
                if sheet.sheet_state == "visible":
                    heads[sheet.title] = list(islice(self._rows(sheet), HEAD_ROWS))

        return heads

    def read(self, title: str) -> tuple[Grid, Marks]:
        """All of a sheet's rows, and what their text does not show."""
        with self._opened() as (archive, book):
            grid = list(self._rows(book[title]))
            marks = read_marks(archive, title)
            _show_bare_formulas(grid, marks)

        return grid, marks

    @contextmanager
    def _opened(self) -> Iterator[tuple[ZipFile, Any]]:
        from openpyxl import load_workbook  # start-up time

        # It warns of styles and extensions that it would lose if it saved the file.
        warnings.filterwarnings("ignore", module=r"openpyxl\.")

        try:
            with ZipFile(io.BytesIO(self.data)) as archive:
                check_archive(self.name, archive)

                stream = io.BytesIO(self.data)
                book = load_workbook(stream, read_only=True, data_only=True, keep_links=False)
                with closing(book):
                    yield archive, book
        except (InputError, MemoryError):
            raise
        except Exception as error:  # damage surfaces as almost any kind of error
            cause = "is a workbook that is damaged or cut short; save it again, as .xlsx or CSV"
            raise InputError(f"{self.name}: {cause}") from error

    def _rows(self, sheet: Any) -> Iterator[list[str]]:
        place = sheet_place(self.name, sheet.title)

        # Some programs store too small a size, which would cut the table short.
        sheet.reset_dimensions()

        for number, cells in enumerate(sheet.iter_rows(), 1):
            check_row_number(place, number)

            texts = [_as_text(cell.value, is_error=cell.data_type == "e") for cell in cells]
            while texts and not texts[-1]:
                texts.pop()

            yield texts


def _as_text(value: object, is_error: bool) -> str:
    if value is None:
        return ""

    if is_error:
        return BrokenCell.because(str(value), "is a formula's error; mend the formula")

    if isinstance(value, str):
        return cleaned(_CARRIAGE_RETURN.sub("\n", value))

    if isinstance(value, bool):
        return str(value).lower()

    if isinstance(value, int):
        return StoredNumber(value)

    if isinstance(value, float):
        shown = Decimal(f"{value:.{_SHOWN_DIGITS}g}")
        return StoredNumber(f"{shown:f}")

    if isinstance(value, datetime.datetime) and value.time() == datetime.time.min:
        return StoredDate(value.date())

    return StoredDate(value)


def _show_bare_formulas(grid: Grid, marks: Marks) -> None:
    """Without this, a formula that was never calculated would pass for an empty cell or for 0."""
    from openpyxl.utils.cell import coordinate_to_tuple  # start-up time

    for reference, formula in marks.bare_formulas.items():
        row, column = coordinate_to_tuple(reference)

        cells = grid[row - 1]
        cells += [""] * (column - len(cells))
        cells[column - 1] = BrokenCell.because(formula, _NO_RESULT)
