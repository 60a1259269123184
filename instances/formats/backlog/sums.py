"""Totals and subtotals among a sheet's rows. They are neither items nor customers."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from instances.files.errors import InputError
from instances.files.headers import fold
from instances.files.sheets import Sheet
from instances.formats.backlog.cells import first_filled, with_only_amounts
from instances.formats.backlog.ids import possible_names

_WORD = (
    r"(?:(?:grand|sub|sous|overall|running)[ -]?)?(?:totals?|sum|totale|totaal)"
    r"|(?:zwischen|gesamt|end)?summe|(?:ins)?gesamt|gesamtergebnis|suma(?: total)?|somme|somma"
    r"|soma|summa|razem|итого|всего|合計|合计|小計|小计|\u03c3|∑"
)
_LABEL = re.compile(rf"\W*(?:{_WORD}|average|avg|mean|median|durchschnitt)\W*")
_SUM_WORD = re.compile(rf"(?<!\w)(?:{_WORD})(?!\w)")

# Such as "Sprint 1 total", "Total Q3" or "Total (3 items)". An item could be named so too.
_QUALIFIED_LABEL = re.compile(rf".+ (?:{_WORD}):?|(?:{_WORD}):? (?:\S+|(?:for|of) .+|.*[\d(].*)")

# Such as "2 items".
_COUNT = re.compile(r"\(?\d+(?: [^\W\d]+){1,2}\)?")

# Small estimates add up by chance, as 5, 8 and 13 do. A row that is not named as a sum draws a
# warning only if this many numbers add up to it; fewer will do if it lacks a title.
_TELLING_TERMS = 6
_TELLING_TERMS_WITHOUT_TITLE = 4

Amounts = tuple[Decimal | None, ...]


@dataclass(frozen=True)
class Layout:
    """The columns that tell a sum from an item."""

    id: int
    titles: list[int]
    amounts: list[int]
    links: list[int]


class _Tally:
    """The running sums of the columns of amounts."""

    def __init__(self, width: int) -> None:
        self.row_count = 0
        self._sums = [Decimal(0)] * width

    def add(self, amounts: Amounts) -> None:
        self.row_count += 1
        for column, amount in enumerate(amounts):
            if amount is not None:
                self._sums[column] += amount

    def terms_of(self, amounts: Amounts) -> int:
        """How many numbers add up to these amounts; 0 unless each amount is its column's sum."""
        terms = 0
        for amount, total in zip(amounts, self._sums, strict=True):
            if not amount:
                continue
            if amount != total:
                return 0

            terms += self.row_count

        return terms


class _Rows:
    """What each row's text shows."""

    def __init__(self, sheet: Sheet, layout: Layout, references: Sequence[str]) -> None:
        self._rows = sheet.rows
        self._layout = layout
        self._references = references

    def texts(self, row: int) -> list[str]:
        """The id and title, where filled. Without either, a label may stand in any column."""
        cells = self._rows[row]
        texts = [cells[self._layout.id], first_filled(cells, self._layout.titles)]

        if not any(texts):
            texts = [cell for cell in cells if _is_label(cell)][:1]

        return [text for text in texts if text]

    def is_linked(self, row: int) -> bool:
        """Whether the row names items, or is named. A sum does neither."""
        cells = self._rows[row]
        for column in self._layout.links:
            if possible_names(cells[column]) and not _COUNT.fullmatch(cells[column]):
                return True

        return cells[self._layout.id].casefold() in self._named

    @cached_property
    def _named(self) -> set[str]:
        link_cells = [cells[column] for cells in self._rows for column in self._layout.links]
        return set().union(*map(possible_names, {*link_cells, *self._references}))


def without_sums(sheet: Sheet, layout: Layout, references: Sequence[str] = ()) -> Sheet:
    """Skip each sum with a warning. An id in one of the cells `references` is never a sum."""
    rows = _Rows(sheet, layout, references)
    width = len(layout.amounts)
    whole = _Tally(width)
    section = _Tally(width)  # since the last sum

    table = _amounts(sheet, layout.amounts)
    largest = tuple(max(filter(None, column), default=None) for column in zip(*table, strict=True))

    kept = []
    for row, amounts in enumerate(table):
        # A second row that repeats the numbers of the first is no sign of a sum.
        terms = max(section.terms_of(amounts), whole.terms_of(amounts))
        adds_up = terms > 0 and whole.row_count > 1

        texts = rows.texts(row)

        if _looks_like_sum(texts, adds_up) and not rows.is_linked(row):
            label = f" {texts[0]!r}" if texts else ""
            _warn(sheet, row, f"ignoring the row{label}, which looks like a sum")
            section = _Tally(width)
            continue

        kept.append(row)

        is_borne_out = terms > 0 and any(map(has_sum_word, texts))
        is_doubtful = is_borne_out or _might_be_sum(texts, terms, amounts == largest, layout)

        if is_doubtful and not rows.is_linked(row):
            doubt = f"keeping the row {texts[0]!r}, which may be a sum; if it is, delete it"
            _warn(sheet, row, doubt)

            # If it is a sum, counting it would hide the sums below.
            if is_borne_out:
                section = _Tally(width)
                continue

        whole.add(amounts)
        section.add(amounts)

    if not kept:
        raise InputError(f"{sheet.name}: has no rows but sums")

    return replace(
        sheet,
        rows=[sheet.rows[row] for row in kept],
        lines=[sheet.lines[row] for row in kept],
    )


def has_sum_word(text: str) -> bool:
    """Whether a word such as "total" stands anywhere in the text."""
    return _SUM_WORD.search(fold(text)) is not None


def _warn(sheet: Sheet, row: int, message: str) -> None:
    warnings.warn(f"{sheet.place(row)}: {message}", stacklevel=1)


def _amounts(sheet: Sheet, columns: list[int]) -> list[Amounts]:
    """The numbers that can be read. Bad ones are refused later, if their rows stay."""
    readable = replace(sheet, rows=[with_only_amounts(cells, columns) for cells in sheet.rows])

    by_column: list[list[Decimal | None]] = []
    for column in columns:
        try:
            by_column.append(readable.numbers_in(column))
        except InputError:
            by_column.append([None] * len(sheet.rows))

    return list(zip(*by_column, strict=True)) or [()] * len(sheet.rows)


def _looks_like_sum(texts: list[str], adds_up: bool) -> bool:
    """A label alone is enough. Beside other words, the numbers must bear it out."""
    other_words = [text for text in texts if not _is_label(text)]
    if len(other_words) < len(texts):
        return adds_up or all(_COUNT.fullmatch(text) for text in other_words)

    return adds_up and (not texts or _is_qualified_label(texts[0]))


def _might_be_sum(texts: list[str], terms: int, is_largest: bool, layout: Layout) -> bool:
    if not texts:
        return False
    if is_largest and _is_label(texts[0]):
        return True

    if layout.titles and _is_qualified_label(texts[0]):
        return True

    lacks_title = bool(layout.titles) and len(texts) == 1
    if lacks_title:
        return terms >= _TELLING_TERMS_WITHOUT_TITLE

    # A real item with the id TOTAL has a title of its own, but few are titled just so.
    return _is_label(texts[-1]) or terms >= _TELLING_TERMS


def _is_label(text: str) -> bool:
    return _LABEL.fullmatch(fold(text)) is not None


def _is_qualified_label(text: str) -> bool:
    folded = fold(text)

    # Most ids are one word, and the pattern is slow.
    return " " in folded and _QUALIFIED_LABEL.fullmatch(folded) is not None
