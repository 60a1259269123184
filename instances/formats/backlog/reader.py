"""From a backlog's text to an instance."""

import re
from dataclasses import replace

from instances.files.headers import find_header
from instances.files.sheets import Sheet, parse_sheet
from instances.formats.backlog.amounts import in_whole_units, read_costs
from instances.formats.backlog.columns import Role, find_columns, landmarks, missing_column
from instances.formats.backlog.customers import read_customers
from instances.formats.backlog.ids import Ids
from instances.formats.backlog.options import BacklogOptions
from instances.formats.backlog.relations import build_ranks, read_relations
from instances.labels import Labels
from instances.model import Instance

_SUFFIXES = (".csv", ".tsv")
_SNIFFED_CHARACTERS = 10_000

# The Xuan format has letters only in its comments, which start with ^.
_LETTER_OUTSIDE_A_COMMENT = re.compile(r"^[^^\n]*[^\W\d]", re.MULTILINE)


def looks_like_backlog(name: str, text: str, options: BacklogOptions) -> bool:
    if not _LETTER_OUTSIDE_A_COMMENT.search(text[:_SNIFFED_CHARACTERS]):
        return False

    return name.lower().endswith(_SUFFIXES) or _has_header(text, options)


def parse_backlog(name: str, text: str, options: BacklogOptions) -> Instance:
    if not _has_header(text, options):
        raise missing_column(name, Role.ID, Role.COST)

    sheet = parse_sheet(name, text, landmarks(options))
    columns = find_columns(sheet, options)

    ids = Ids(sheet, columns[Role.ID][0])
    costs = read_costs(sheet, columns[Role.COST], ids, options.default_cost)
    customers = read_customers(sheet, columns[Role.VALUE], ids, options.customers)
    relations = read_relations(sheet, columns, ids)

    whole_costs = in_whole_units(name, "costs", costs)
    whole_values = in_whole_units(name, "values", [customer.value for customer in customers])

    labels = Labels(
        requirement_ids=tuple(ids.names),
        customer_ids=tuple(customer.name for customer in customers),
        titles=_item_titles(sheet, columns[Role.TITLE]),
        build_ranks=build_ranks(len(costs), relations.precedences),
        cost_scale=whole_costs.scale,
        value_scale=whole_values.scale,
    )
    instance = Instance.from_lists(
        costs=whole_costs.amounts,
        weights=whole_values.amounts,
        requests=[customer.requests for customer in customers],
        prerequisites=relations.prerequisites,
        exclusions=relations.exclusions,
    )
    return replace(instance, name=name, labels=labels)


def _has_header(text: str, options: BacklogOptions) -> bool:
    return find_header(text, landmarks(options)) is not None


def _item_titles(sheet: Sheet, columns: list[int]) -> tuple[str, ...]:
    if not columns:
        return ("",) * len(sheet.rows)

    return tuple(cells[columns[0]] for cells in sheet.rows)
