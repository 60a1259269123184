"""A backlog's customers: each item that has a value of its own, and those of a second file."""

from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from instances.files.content import read_content
from instances.files.errors import Argument, InputError
from instances.files.sheets import Sheet, parse_sheet
from instances.formats.backlog.amounts import read_amounts
from instances.formats.backlog.ids import Ids
from instances.formats.backlog.sums import Layout, without_sums

_LISTED_TITLES = ("id", "value", "requests")


class Customer(NamedTuple):
    name: str
    value: Decimal
    requests: list[int]  # rows of the backlog
    is_item: bool = False  # it stands for an item's own value


def read_customer_sheet(path: str | Path) -> Sheet:
    """The file of customers, without its sums."""
    sheet = parse_sheet(str(path), read_content(path), _LISTED_TITLES)
    layout = Layout(
        id=sheet.column("id"),
        titles=[],
        amounts=[sheet.column("value")],
        links=[sheet.column("requests")],
    )
    return without_sums(sheet, layout)


def request_cells(listing: Sheet | None) -> list[str]:
    if listing is None:
        return []

    column = listing.column("requests")
    return [cells[column] for cells in listing.rows]


def read_customers(
    backlog: Sheet, value_columns: list[int], ids: Ids, listing: Sheet | None
) -> list[Customer]:
    """The valued items, and then the customers in the `listing`."""
    customers = _valued_items(backlog, value_columns, ids)

    if listing is not None:
        listed = _listed_customers(listing, ids)
        customers = _named_apart(customers, listed) + listed

    if not any(customer.value for customer in customers):
        raise InputError(
            f"{backlog.name}: has no values, so no plan is better than another; ",
            "fill a value column, name one with ",
            Argument("columns", {"value": "NAME"}),
            ", or give ",
            Argument("customers", "FILE"),
        )

    return customers


def _valued_items(backlog: Sheet, value_columns: list[int], ids: Ids) -> list[Customer]:
    """An item's own value is that of a customer who requests just this item."""
    customers = []
    for row, value in enumerate(read_amounts(backlog, value_columns)):
        if value is not None:
            customers.append(Customer(ids.names[row], value, [row], is_item=True))

    return customers


def _listed_customers(sheet: Sheet, ids: Ids) -> list[Customer]:
    names = sheet.distinct_texts("id")
    values = read_amounts(sheet, [sheet.column("value")])
    cells = sheet.texts("requests")

    customers = []
    for row, name in enumerate(names):
        value = values[row]
        if value is None:
            raise sheet.error(row, f"the customer {name} has no value")

        requests = _requested_rows(sheet, row, cells[row], ids)
        customers.append(Customer(name, value, requests))

    return customers


def _requested_rows(sheet: Sheet, row: int, cell: str, ids: Ids) -> list[int]:
    requests = []
    for name in ids.split(cell):
        requested = ids.row_of(name)
        if requested is None:
            raise sheet.error(row, f"requests: {ids.unknown(name)}")

        requests.append(requested)

    return requests


def _named_apart(items: list[Customer], listed: list[Customer]) -> list[Customer]:
    """The items, with a prefix on each name that a listed customer has too."""
    taken = {customer.name for customer in listed}

    renamed = []
    for item in items:
        name = f"item:{item.name}" if item.name in taken else item.name
        renamed.append(item._replace(name=name))

    return renamed
