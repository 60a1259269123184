"""The links between a backlog's rows, and the order of building that follows from them."""

import re
import warnings
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from instances.files.sheets import Sheet
from instances.formats.backlog.ids import Ids, first_few
from instances.formats.backlog.roles import LINK_ROLES, Columns, Role

Pairs = list[tuple[int, int]]

# Titles that mark an export from Azure DevOps or Linear, and the form of a tracker's ids.
_EXPORT_HEADERS = {"work item type", "area path", "iteration path", "cycle number", "parent issue"}
_TRACKER_KEY = re.compile(r"[A-Z][A-Z0-9]*-\d+")


@dataclass(frozen=True)
class Relations:
    """Pairs of rows."""

    precedences: Pairs  # (prerequisite, dependent)
    combinations: Pairs  # both or neither
    exclusions: Pairs  # never both

    @property
    def prerequisites(self) -> Pairs:
        """As an instance holds them: two rows that go together each need the other."""
        return self.precedences + self.combinations + _reversed(self.combinations)

    def among(self, places: dict[int, int]) -> "Relations":
        """The links between some of the rows, which `places` numbers anew."""
        return Relations(
            _among(self.precedences, places),
            _among(self.combinations, places),
            _among(self.exclusions, places),
        )


def read_relations(sheet: Sheet, columns: Columns, ids: Ids, closed: Collection[int]) -> Relations:
    """The links. It no longer matters if one of the `closed` rows names an unknown id."""
    requires = _links(sheet, columns[Role.REQUIRES], ids, closed)
    blocks = _links(sheet, columns[Role.BLOCKS], ids, closed)
    combinations = _links(sheet, columns[Role.WITH], ids, closed)
    exclusions = _links(sheet, columns[Role.EXCLUDES], ids, closed)

    for row, other in exclusions:
        if row == other:
            raise sheet.error(row, f"{ids.names[row]} excludes itself")

    return Relations(_reversed(requires) + blocks, combinations, exclusions)


def build_ranks(row_count: int, precedences: Pairs) -> tuple[int, ...]:
    """Each row's place in an order with prerequisites first, and otherwise as in the file.

    It is the order in which a depth-first search leaves the rows, so a cycle does no harm.
    """
    # Rows go on the stack from last to first, so that they come off it in the file's order.
    needs: list[list[int]] = [[] for _ in range(row_count)]
    for prerequisite, dependent in sorted(precedences, reverse=True):
        needs[dependent].append(prerequisite)

    stack = list(reversed(range(row_count)))
    entered = set()
    ranks: dict[int, int] = {}

    while stack:
        row = stack[-1]
        if row in entered:
            stack.pop()
            ranks.setdefault(row, len(ranks))
        else:
            entered.add(row)
            stack += [needed for needed in needs[row] if needed not in entered]

    return tuple(ranks[row] for row in range(row_count))


def _links(sheet: Sheet, columns: list[int], ids: Ids, closed: Collection[int]) -> Pairs:
    """Pairs of a row and a row that it names in these columns."""
    links = []
    outside = []

    for column in columns:
        may_link_outside = _may_link_outside(sheet, column, ids)

        for row, name in _names_in(sheet, column, ids):
            other = ids.row_of(name)
            if other is not None:
                links.append((row, other))
            elif row in closed:
                continue
            elif may_link_outside:
                outside.append(f"{name} (from {ids.names[row]})")
            else:
                raise sheet.error(row, f"{sheet.titles[column]}: {ids.unknown(name)}")

    if outside:
        warnings.warn(
            f"{sheet.name}: ignoring links to issues outside the file: {first_few(outside)}",
            stacklevel=1,
        )

    return links


def _may_link_outside(sheet: Sheet, column: int, ids: Ids) -> bool:
    """An export is often part of a project. In a column typed by hand, an unknown id is a slip."""
    if ids.are_jira_keys:
        return True
    if sheet.headers[column] in LINK_ROLES:
        return False
    if _EXPORT_HEADERS.intersection(sheet.headers):
        return True

    return all(_TRACKER_KEY.fullmatch(name) for name in ids.names)


def _names_in(sheet: Sheet, column: int, ids: Ids) -> Iterator[tuple[int, str]]:
    for row, cells in enumerate(sheet.rows):
        for name in ids.linked(cells[column]):
            yield row, name


def _among(pairs: Pairs, places: dict[int, int]) -> Pairs:
    return [
        (places[first], places[second])
        for first, second in pairs
        if first in places and second in places
    ]


def _reversed(pairs: Pairs) -> Pairs:
    return [(second, first) for first, second in pairs]
