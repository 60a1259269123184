"""Finding a CSV file's header, and with it the delimiter."""

import csv
from collections.abc import Collection
from dataclasses import dataclass

_DELIMITERS = ",;\t|"

# The header may stand this far down, below a title.
_SEARCHED_LINES = 30
_SEARCHED_CHARACTERS = 2**20

# The csv module refuses long cells by default. Its limit holds for every reader.
csv.field_size_limit(2**30)


@dataclass(frozen=True)
class Header:
    lines_above: int
    delimiter: str


def fold(title: str) -> str:
    """A column's title as it is compared: whatever its case and spacing."""
    return " ".join(title.split()).casefold()


def find_header(text: str, landmarks: Collection[str]) -> Header | None:
    """The first line and delimiter that show the most landmarks, which are expected titles."""
    wanted = {fold(landmark) for landmark in landmarks}
    lines = text[:_SEARCHED_CHARACTERS].split("\n", _SEARCHED_LINES)

    best = None
    best_fit = (0, 0)
    for lines_above, line in enumerate(lines[:_SEARCHED_LINES]):
        for delimiter in _DELIMITERS:
            titles = _folded_titles(line, delimiter)
            matches = len(wanted.intersection(titles))
            filled = sum(map(bool, titles))

            # Of two lines that match equally, one with several titles is the likelier header.
            fit = (matches, min(filled, 2))
            if matches and fit > best_fit:
                best = Header(lines_above, delimiter)
                best_fit = fit

    return best


def _folded_titles(line: str, delimiter: str) -> list[str]:
    reader = csv.reader([line], delimiter=delimiter, skipinitialspace=True)
    return [fold(cell) for cell in next(reader, [])]
