"""A backlog's customers: each item that has a value of its own, and those of a second file."""

from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from instances.files.errors import Argument, InputError
from instances.files.sheets import Sheet, read_sheet
from instances.formats.backlog.amounts import read_amounts
from instances.formats.backlog.ids import Ids

_LISTED_TITLES = ("id", "value", "requests")


class Customer(NamedTuple):
    name: str
    value: Decimal
    requests: list[int]  # rows of the backlog


def read_customers(
    backlog: Sheet, value_columns: list[int], ids: Ids, path: str | Path | None
) -> list[Customer]:
    """The valued items, and then the customers listed in the file at `path`."""
    customers = _valued_items(backlog, value_columns, ids)

    if path is not None:
        listed = _listed_customers(path, ids)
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
            customers.append(Customer(ids.names[row], value, [row]))

    return customers


def _listed_customers(path: str | Path, ids: Ids) -> list[Customer]:
    sheet = read_sheet(path, _LISTED_TITLES)
    names = sheet.distinct_texts("id")
    values = read_amounts(sheet, [sheet.column("value")])
    request_cells = sheet.texts("requests")

    customers = []
    for row, name in enumerate(names):
        value = values[row]
        if value is None:
            raise sheet.error(row, f"the customer {name} has no value")

        requests = _requested_rows(sheet, row, request_cells[row], ids)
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
        renamed.append(Customer(name, item.value, item.requests))

    return renamed
