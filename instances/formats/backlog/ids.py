"""A backlog's ids, as other cells refer to them and as messages list them."""

import re
from collections import Counter
from difflib import get_close_matches

from instances.files.sheets import Sheet
from instances.formats.backlog.columns import JIRA_KEY

_LIST_SEPARATOR = re.compile("[,;\n]")
_NAMED_IN_A_MESSAGE = 8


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

        return self._caseless_rows.get(name.casefold())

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

    def unknown(self, name: str) -> str:
        """Say that an id is unknown, and suggest a near one. There are too many to list."""
        close = get_close_matches(name, self.names, n=1)
        if close:
            return f"unknown id {name!r}; did you mean {close[0]!r}?"

        return f"unknown id {name!r}"


def first_few(names: list[str]) -> str:
    """A list that is short enough for a message."""
    shown = ", ".join(names[:_NAMED_IN_A_MESSAGE])

    left_out = len(names) - _NAMED_IN_A_MESSAGE
    if left_out > 0:
        return f"{shown} and {left_out} more"

    return shown
