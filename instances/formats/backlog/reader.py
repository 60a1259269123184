"""From a backlog's text to an instance."""

import re
from dataclasses import replace
from decimal import Decimal

import numpy as np

from instances.files.content import Content
from instances.files.headers import find_header
from instances.files.lists import check_listed_count
from instances.files.sheets import Sheet, parse_sheet
from instances.formats.backlog.amounts import in_whole_units, read_costs
from instances.formats.backlog.cells import first_filled
from instances.formats.backlog.columns import (
    check_choices,
    find_columns,
    landmarks,
    missing_column,
    named_columns,
)
from instances.formats.backlog.customers import (
    Customer,
    read_customer_sheet,
    read_customers,
    request_cells,
)
from instances.formats.backlog.doubtful_columns import warn_of_doubtful_columns, without_false_links
from instances.formats.backlog.doubtful_statuses import warn_of_unused_statuses
from instances.formats.backlog.early_totals import check_totals_early
from instances.formats.backlog.ids import Ids
from instances.formats.backlog.open_work import (
    OpenWork,
    find_open_work,
    open_customers,
    with_amounts_excused,
)
from instances.formats.backlog.options import BacklogOptions
from instances.formats.backlog.relations import Relations, build_ranks, read_relations
from instances.formats.backlog.roles import LINK_ROLES, Columns, Role
from instances.formats.backlog.statuses import read_statuses
from instances.formats.backlog.sums import Layout, without_sums
from instances.labels import Labels
from instances.limits import MAX_COUNT, MAX_REQUESTS
from instances.model import Instance, request_pairs

_SUFFIXES = (".csv", ".tsv")
_SNIFFED_CHARACTERS = 10_000

# The Xuan format has letters only in its comments, which start with ^.
_LETTER_OUTSIDE_A_COMMENT = re.compile(r"^[^^\n]*[^\W\d]", re.MULTILINE)


def looks_like_backlog(name: str, text: str, options: BacklogOptions) -> bool:
    if not _LETTER_OUTSIDE_A_COMMENT.search(text[:_SNIFFED_CHARACTERS]):
        return False

    return name.lower().endswith(_SUFFIXES) or _has_header(text, options)


def parse_backlog(name: str, text: Content, options: BacklogOptions) -> Instance:
    check_choices(name, options)
    header = find_header(text, landmarks(options))
    if header is None:
        raise missing_column(name, Role.ID, Role.COST)

    if isinstance(text, str):
        check_totals_early(name, text, header, options)

    sheet = parse_sheet(name, text, landmarks(options))
    named = named_columns(sheet, options)
    columns = find_columns(sheet, named, options)
    listing = None if options.customers is None else read_customer_sheet(options.customers)

    sheet = without_sums(sheet, _layout(columns), request_cells(listing))
    ids = Ids(sheet, columns[Role.ID][0])
    columns = without_false_links(sheet, columns, named, ids)
    _check_counts(sheet, columns, ids, listing)
    warn_of_doubtful_columns(sheet, columns, named, ids)

    closed = read_statuses(sheet, columns[Role.STATUS], ids)
    warn_of_unused_statuses(sheet, columns, named, closed)

    relations = read_relations(sheet, columns, ids, closed)
    work = find_open_work(name, ids, closed, relations)

    sheet = with_amounts_excused(sheet, columns, work)
    costs = read_costs(sheet, columns[Role.COST], ids, options.default_cost)
    customers = read_customers(sheet, columns[Role.VALUE], ids, listing)

    return _instance(
        name,
        work,
        ids=work.of(ids.names),
        titles=work.of(_item_titles(sheet, columns[Role.TITLE])),
        costs=work.of(costs),
        customers=open_customers(name, customers, work),
        relations=relations.among(work.places),
    )


def _instance(
    name: str,
    work: OpenWork,
    *,
    ids: list[str],
    titles: list[str],
    costs: list[Decimal],
    customers: list[Customer],
    relations: Relations,
) -> Instance:
    whole_costs = in_whole_units(name, "costs", costs)
    whole_values = in_whole_units(name, "values", [customer.value for customer in customers])

    labels = Labels(
        requirement_ids=tuple(ids),
        customer_ids=tuple(customer.name for customer in customers),
        titles=tuple(titles),
        build_ranks=build_ranks(len(costs), relations.precedences),
        cost_scale=whole_costs.scale,
        value_scale=whole_values.scale,
        finished=tuple(work.finished.values()),
        abandoned=tuple(work.abandoned.values()),
        ruled_out=tuple(work.ruled_out.values()),
    )
    instance = Instance(
        costs=np.array(whole_costs.amounts),
        weights=np.array(whole_values.amounts),
        requests=request_pairs(customer.requests for customer in customers),
        prerequisites=np.array(relations.prerequisites),
        exclusions=np.array(relations.exclusions),
    )
    return replace(instance, name=name, labels=labels)


def _check_counts(sheet: Sheet, columns: Columns, ids: Ids, listing: Sheet | None) -> None:
    """Refuse too many pairs or requests before the slow work of looking them up."""
    prerequisites = columns[Role.REQUIRES] + columns[Role.BLOCKS] + columns[Role.WITH]
    for linking in (prerequisites, columns[Role.EXCLUDES]):
        check_listed_count(sheet, linking, ids.names, "pairs", MAX_COUNT)

    if listing is not None:
        requests = [listing.column("requests")]
        check_listed_count(listing, requests, ids.names, "requests", MAX_REQUESTS)


def _has_header(text: Content, options: BacklogOptions) -> bool:
    return find_header(text, landmarks(options)) is not None


def _layout(columns: Columns) -> Layout:
    return Layout(
        id=columns[Role.ID][0],
        titles=columns[Role.TITLE],
        amounts=columns[Role.COST] + columns[Role.VALUE],
        links=[column for role in LINK_ROLES for column in columns[role]],
    )


def _item_titles(sheet: Sheet, columns: list[int]) -> list[str]:
    return [first_filled(cells, columns) for cells in sheet.rows]
