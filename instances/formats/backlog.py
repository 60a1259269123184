"""A backlog: a CSV file of requirements, ours or Jira's, and perhaps a second one of customers."""

import re
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from difflib import get_close_matches
from fractions import Fraction
from pathlib import Path

from instances.files.errors import InputError, unknown
from instances.files.sheets import Sheet, find_header, fold, parse_sheet, read_sheet
from instances.limits import MAX_TOTAL
from instances.model import Instance, Labels

_JIRA_KEY = "issue key"
_HEADERS = {
    "id": ["id", _JIRA_KEY],
    "title": ["title", "summary"],
    "cost": ["cost", "custom field (story points)", "custom field (story point estimate)"],
    "value": ["value"],
    "requires": ["requires", "inward issue link (blocks)"],
    "blocks": ["blocks", "outward issue link (blocks)"],
    "with": ["with"],
    "excludes": ["excludes"],
}
_NAMED_IN_A_MESSAGE = 8


@dataclass(frozen=True)
class BacklogOptions:
    customers: str | Path | None = None
    columns: Mapping[str, str] = field(
        default_factory=dict
    )  # our name for a column, and the file's
    default_cost: float | None = None

    @property
    def landmarks(self) -> list[str]:
        return [*_HEADERS["id"], *_HEADERS["cost"], *self.columns.values()]


def looks_like_backlog(name: str, text: str, options: BacklogOptions) -> bool:
    if not re.search(r"^[^^\n]*[^\W\d]", text[:10_000], re.MULTILINE):  # numbers and comments alone
        return False
    return (
        name.lower().endswith((".csv", ".tsv")) or find_header(text, options.landmarks) is not None
    )


def parse_backlog(name: str, text: str, options: BacklogOptions) -> Instance:
    if find_header(text, options.landmarks) is None:
        raise InputError(
            f"{name}, header: has no column 'id'; name yours with --column id=NAME --column cost=NAME"
        )
    sheet = parse_sheet(name, text, options.landmarks)
    columns = _find_columns(sheet, options)
    ids = _Ids(sheet, columns["id"][0])
    costs = _costs(sheet, columns["cost"], ids.names, options.default_cost)
    own_values = enumerate(_amounts(sheet, columns["value"]))
    customers = [(ids.names[row], value, [row]) for row, value in own_values if value is not None]
    if options.customers is not None:
        listed = _listed_customers(options.customers, ids)
        taken = {customer for customer, _, _ in listed}
        customers = [
            (f"item:{own}" if own in taken else own, value, row) for own, value, row in customers
        ] + listed
    if not any(value for _, value, _ in customers):
        advice = "fill a value column, name one with --column value=NAME, or give --customers FILE"
        raise InputError(f"{name}: has no values, so no plan is better than another; {advice}")
    links = {
        relation: ids.links(columns[relation])
        for relation in ("requires", "blocks", "with", "excludes")
    }
    before = [(other, row) for row, other in links["requires"]] + links["blocks"]
    together = links["with"] + [(other, row) for row, other in links["with"]]
    for row in (row for row, other in links["excludes"] if row == other):
        raise sheet.error(row, f"{ids.names[row]} excludes itself")
    whole_costs, cost_scale = _in_whole_units(name, "costs", costs)
    weights, value_scale = _in_whole_units(name, "values", [value for _, value, _ in customers])
    labels = Labels(
        requirement_ids=tuple(ids.names),
        customer_ids=tuple(customer for customer, _, _ in customers),
        titles=tuple(row[columns["title"][0]] if columns["title"] else "" for row in sheet.rows),
        build_ranks=_build_ranks(len(costs), before),
        cost_scale=cost_scale,
        value_scale=value_scale,
    )
    requests = [wanted for _, _, wanted in customers]
    instance = Instance.from_lists(
        whole_costs, weights, requests, before + together, links["excludes"]
    )
    return replace(instance, name=name, labels=labels)


class _Ids:
    def __init__(self, sheet: Sheet, column: int) -> None:
        self._sheet, self._is_jira = sheet, sheet.headers[column] == _JIRA_KEY
        self.names = sheet.distinct_texts(sheet.headers[column])
        self._rows = {name: row for row, name in enumerate(self.names)}
        folded = Counter(name.casefold() for name in self.names)
        self._folded = {
            name.casefold(): row for name, row in self._rows.items() if folded[name.casefold()] == 1
        }

    def find(self, name: str) -> int | None:
        return self._rows.get(name, self._folded.get(name.casefold()))

    def split(self, cell: str) -> list[str]:
        """Ids are separated by spaces, commas or semicolons, unless the text is itself an id."""
        pieces = (
            [cell]
            if self.find(cell) is not None
            else [piece.strip() for piece in re.split("[,;\n]", cell)]
        )
        return [
            name
            for piece in pieces
            for name in ([piece] if self.find(piece) is not None else piece.split())
        ]

    def links(self, columns: list[int]) -> list[tuple[int, int]]:
        """Pairs of a row and a row that it names. A Jira export is often part of a project, so it may link outside."""
        links, outside = [], []
        for row, cells in enumerate(self._sheet.rows):
            for name in (name for column in columns for name in self.split(cells[column])):
                if (other := self.find(name)) is not None:
                    links.append((row, other))
                elif self._is_jira:
                    outside.append(f"{name} (from {self.names[row]})")
                else:
                    raise self._sheet.error(
                        row, f"{self._sheet.titles[columns[0]]}: {self.unknown(name)}"
                    )
        if outside:
            warnings.warn(
                f"{self._sheet.name}: ignoring links to issues outside the file: {_some(outside)}",
                stacklevel=1,
            )
        return links

    def unknown(self, name: str) -> str:
        close = get_close_matches(name, self.names, n=1)
        return f"unknown id {name!r}" + (f"; did you mean {close[0]!r}?" if close else "")


def _find_columns(sheet: Sheet, options: BacklogOptions) -> dict[str, list[int]]:
    columns = {
        ours: [at for header in headers for at in sheet.columns(header)]
        for ours, headers in _HEADERS.items()
    }
    for ours, theirs in options.columns.items():
        if fold(ours) not in _HEADERS:
            raise InputError(f"--column: {unknown('column', ours, _HEADERS)}")
        if not sheet.columns(theirs):
            raise InputError(f"{sheet.name}, header: {unknown('column', theirs, sheet.titles)}")
        columns[fold(ours)] = sheet.columns(theirs)
    for ours in ("id", "cost"):
        if not columns[ours] and (ours == "id" or options.default_cost is None):
            raise InputError(
                f"{sheet.name}, header: has no column {ours!r}; name yours with --column {ours}=NAME"
            )
    for ours in ("value", "requires", "excludes"):
        for close in (
            get_close_matches(ours, sheet.headers, n=1, cutoff=0.8) if not columns[ours] else ()
        ):
            warnings.warn(
                f"{sheet.name}: ignoring the column {close!r}; to use it, give --column {ours}={close}",
                stacklevel=1,
            )
    return columns


def _amounts(sheet: Sheet, columns: list[int]) -> list[Decimal | None]:
    """One amount for each row. Jira has two columns of estimates, of which a project fills one."""
    amounts = []
    for row, cells in enumerate(sheet.numbers(columns)):
        given = {cell for cell in cells if cell is not None}
        if len(given) > 1:
            raise sheet.error(
                row,
                f"{' and '.join(sheet.titles[at] for at in columns)} differ; choose with --column",
            )
        if any(amount < 0 for amount in given):
            raise sheet.error(row, f"the {sheet.titles[columns[0]]} {min(given)} is negative")
        amounts.append(next(iter(given), None))
    return amounts


def _costs(
    sheet: Sheet, columns: list[int], ids: list[str], default: float | None
) -> list[Decimal]:
    costs = _amounts(sheet, columns)
    if default is not None and not 0 <= default <= MAX_TOTAL:
        raise InputError(f"--default-cost must be from 0 to {MAX_TOTAL:,}, not {default}")
    if default is None and (missing := [row for row, cost in enumerate(costs) if cost is None]):
        raise sheet.error(
            missing[0],
            f"no estimate for {_some([ids[row] for row in missing])}; add one, or give --default-cost",
        )
    return [Decimal(str(default)) if cost is None else cost for cost in costs]


def _listed_customers(path: str | Path, ids: _Ids) -> list[tuple[str, Decimal, list[int]]]:
    sheet = read_sheet(path, ["id", "value", "requests"])
    names, values = sheet.distinct_texts("id"), _amounts(sheet, [sheet.column("value")])
    customers = []
    for row, (name, value, cell) in enumerate(
        zip(names, values, sheet.texts("requests"), strict=True)
    ):
        if value is None:
            raise sheet.error(row, f"the customer {name} has no value")
        wanted = []
        for request in ids.split(cell):
            if (found := ids.find(request)) is None:
                raise sheet.error(row, f"requests: {ids.unknown(request)}")
            wanted.append(found)
        customers.append((name, value, wanted))
    return customers


def _in_whole_units(name: str, what: str, amounts: list[Decimal]) -> tuple[list[int], int]:
    """The amounts times the least power of ten that makes them all whole, and that power."""
    exact, scale = [Fraction(amount) for amount in amounts], 1
    for amount in exact:
        while scale % amount.denominator:
            scale *= 10
    if max(sum(exact), 1) * scale > MAX_TOTAL:
        raise InputError(
            f"{name}: the {what} are too large, or have too many decimals, to solve exactly; round them"
        )
    return [int(amount * scale) for amount in exact], scale


def _build_ranks(count: int, before: Iterable[tuple[int, int]]) -> tuple[int, ...]:
    """Each row's place in an order with prerequisites first, and otherwise as in the file."""
    needs: list[list[int]] = [[] for _ in range(count)]
    for prerequisite, dependent in sorted(before, reverse=True):
        needs[dependent].append(prerequisite)
    ranks: dict[int, int] = {}
    entered, stack = set(), list(reversed(range(count)))
    while stack:
        if stack[-1] in entered:
            ranks.setdefault(stack.pop(), len(ranks))
        else:
            entered.add(stack[-1])
            stack += [other for other in needs[stack[-1]] if other not in entered]
    return tuple(ranks[row] for row in range(count))


def _some(names: list[str]) -> str:
    more = len(names) - _NAMED_IN_A_MESSAGE
    return ", ".join(names[:_NAMED_IN_A_MESSAGE]) + (f" and {more} more" if more > 0 else "")
