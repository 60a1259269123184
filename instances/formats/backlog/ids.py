"""A backlog's ids, as other cells refer to them and as messages list them."""

import re
from collections import Counter
from difflib import get_close_matches

from instances.files.sheets import Sheet
from instances.formats.backlog.roles import JIRA_KEY

_LIST_SEPARATOR = re.compile("[,;\n]")
_NAMED_IN_A_MESSAGE = 8

# Jira gives an issue both a key and a number, and names a parent by its number.
_JIRA_NAMES = (JIRA_KEY, "issue id")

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

        self._aliases = _aliases(sheet, column)
        self._bars_separate = not any("|" in name for name in self.names)

    def row_of(self, name: str) -> int | None:
        if name in self._rows:
            return self._rows[name]

        if name.casefold() in self._caseless_rows:
            return self._caseless_rows[name.casefold()]

        if name in self._aliases:
            return self._aliases[name]

        return self._rows.get(name.removeprefix("#"))

    def split(self, cell: str) -> list[str]:
        """Spaces, commas, semicolons or bars part the ids, unless the text is itself an id."""
        if self.row_of(cell) is not None:
            return [cell]

        if self._bars_separate:
            cell = cell.replace("|", ",")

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
    pieces = _LIST_SEPARATOR.split(cell) + _LIST_SEPARATOR.split(cell.replace("|", ","))
    for piece in pieces:
        names.update([piece.strip(), *piece.split()])

    return {name.casefold() for name in names if name.casefold() not in _NOTHING}


def first_few(names: list[str]) -> str:
    """A list that is short enough for a message."""
    shown = ", ".join(names[:_NAMED_IN_A_MESSAGE])

    left_out = len(names) - _NAMED_IN_A_MESSAGE
    if left_out > 0:
        return f"{shown} and {left_out} more"

    return shown


def _aliases(sheet: Sheet, id_column: int) -> dict[str, int]:
    """The row of each name that Jira has for an issue, beside its id here."""
    aliases: dict[str, int] = {}
    for column, header in enumerate(sheet.headers):
        if header in _JIRA_NAMES and column != id_column:
            aliases |= {cells[column]: row for row, cells in enumerate(sheet.rows) if cells[column]}

    return aliases
