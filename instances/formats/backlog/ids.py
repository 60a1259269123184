"""A backlog's ids, as other cells refer to them and as messages list them."""

import re
from collections import Counter
from difflib import get_close_matches

from instances.files.sheets import Sheet
from instances.formats.backlog.roles import JIRA_KEY

_LIST_SEPARATOR = re.compile("[,;\n]")
_NAMED_IN_A_MESSAGE = 8

# What people write in place of an empty list. The dashes are a hyphen, an en and an em dash.
_NOTHING = {"", "-", "--", "\u2013", "\u2014", "0", "none", "n/a", "na", "no", "nil", "null"}


class Ids:
    """The column of ids. A reference may differ in case, where only one id then fits.

    Attributes:
        names: Each row's id.
        are_jira_keys: Whether the sheet is an export from Jira.
    """

    def __init__(self, sheet: Sheet, column: int) -> None:
        header = sheet.headers[column]
        self.names = sheet.distinct_texts(header)
        self.are_jira_keys = header == JIRA_KEY

        self._rows = {name: row for row, name in enumerate(self.names)}

        caseless = [name.casefold() for name in self.names]
        uses = Counter(caseless)
        self._caseless_rows = {name: row for row, name in enumerate(caseless) if uses[name] == 1}

    def row_of(self, name: str) -> int | None:
        if name in self._rows:
            return self._rows[name]

        if name.casefold() in self._caseless_rows:
            return self._caseless_rows[name.casefold()]

        return self._rows.get(name.removeprefix("#"))

    def split(self, cell: str) -> list[str]:
        """Ids are separated by spaces, commas or semicolons, unless the text is itself an id."""
        if self.row_of(cell) is not None:
            return [cell]

        names = []
        for piece in map(str.strip, _LIST_SEPARATOR.split(cell)):
            if self.row_of(piece) is not None:
                names.append(piece)
            else:
                names += piece.split()

        return names

    def linked(self, cell: str) -> list[str]:
        """As `split`, for a cell of links, where a dash or "none" stands for no link."""
        if cell.casefold() in _NOTHING and self.row_of(cell) is None:
            return []

        return self.split(cell)

    def unknown(self, name: str) -> str:
        """Say that an id is unknown, and suggest a near one. There are too many to list."""
        close = get_close_matches(name, self.names, n=1)
        if close:
            return f"unknown id {name!r}; did you mean {close[0]!r}?"

        return f"unknown id {name!r}"


def possible_names(cell: str) -> set[str]:
    """Whatever in a cell could be an id, without case, for use before the ids are known."""
    names = {cell}
    for piece in _LIST_SEPARATOR.split(cell):
        names.update([piece.strip(), *piece.split()])

    return {name.casefold() for name in names if name.casefold() not in _NOTHING}


def first_few(names: list[str]) -> str:
    """A list that is short enough for a message."""
    shown = ", ".join(names[:_NAMED_IN_A_MESSAGE])

    left_out = len(names) - _NAMED_IN_A_MESSAGE
    if left_out > 0:
        return f"{shown} and {left_out} more"

    return shown
