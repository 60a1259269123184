"""The links between a backlog's rows, and the order of building that follows from them."""

import warnings
from dataclasses import dataclass

from instances.files.sheets import Sheet
from instances.formats.backlog.columns import Columns, Role
from instances.formats.backlog.ids import Ids, first_few

Pairs = list[tuple[int, int]]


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


def read_relations(sheet: Sheet, columns: Columns, ids: Ids) -> Relations:
    requires = _links(sheet, columns[Role.REQUIRES], ids)
    blocks = _links(sheet, columns[Role.BLOCKS], ids)
    combinations = _links(sheet, columns[Role.WITH], ids)
    exclusions = _links(sheet, columns[Role.EXCLUDES], ids)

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


def _links(sheet: Sheet, columns: list[int], ids: Ids) -> Pairs:
    """Pairs of a row and a row that it names in these columns."""
    links = []
    outside = []

    for row, cells in enumerate(sheet.rows):
        for name in _names_in(cells, columns, ids):
            other = ids.row_of(name)
            if other is not None:
                links.append((row, other))
            elif ids.are_jira_keys:
                # An export is often part of a project, so it may link outside.
                outside.append(f"{name} (from {ids.names[row]})")
            else:
                raise sheet.error(row, f"{sheet.titles[columns[0]]}: {ids.unknown(name)}")

    if outside:
        warnings.warn(
            f"{sheet.name}: ignoring links to issues outside the file: {first_few(outside)}",
            stacklevel=1,
        )

    return links


def _names_in(cells: list[str], columns: list[int], ids: Ids) -> list[str]:
    names = []
    for column in columns:
        names += ids.split(cells[column])

    return names


def _reversed(pairs: Pairs) -> Pairs:
    return [(second, first) for first, second in pairs]
