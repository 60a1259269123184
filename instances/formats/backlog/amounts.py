"""A backlog's costs and values: read as exact decimals, and scaled to whole units."""

from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from instances.files.cells import StoredNumber
from instances.files.errors import Argument, InputError, check_count
from instances.files.sheets import Sheet
from instances.formats.backlog.ids import Ids, first_few
from instances.limits import MAX_COUNT, MAX_TOTAL

# No amount can have more decimals than these and stay within MAX_TOTAL.
_FINEST_DECIMALS = 12


@dataclass(frozen=True)
class WholeUnits:
    """Amounts times `scale`, the least power of ten that makes them all whole."""

    amounts: list[int]
    scale: int


def read_amounts(sheet: Sheet, columns: list[int]) -> list[Decimal | None]:
    """Each row's amount or None. Jira has two columns of estimates, and a project fills one."""
    amounts: list[Decimal | None] = []
    for row, numbers in enumerate(sheet.numbers(columns, is_typed=True)):
        given = set()
        for column, number in zip(columns, numbers, strict=True):
            if number is not None:
                given.add(_without_noise(number, sheet.rows[row][column]))

        if len(given) > 1:
            titles = " and ".join(sheet.titles[column] for column in columns)
            raise sheet.error(row, f"{titles} differ; choose with ", Argument("columns"))

        amount = next(iter(given), None)
        if amount is not None and amount < 0:
            raise sheet.error(row, f"the {sheet.titles[columns[0]]} {amount} is negative")

        amounts.append(amount)

    return amounts


def read_costs(sheet: Sheet, columns: list[int], ids: Ids, default: float | None) -> list[Decimal]:
    """Each row's cost, with the default where it has none."""
    costs = read_amounts(sheet, columns)

    if default is None:
        _check_all_estimated(sheet, costs, ids)
    elif not 0 <= default <= MAX_TOTAL:
        cause = f" must be from 0 to {MAX_TOTAL:,}, not {default}"
        raise InputError(Argument("default_cost"), cause)

    return [Decimal(str(default)) if cost is None else cost for cost in costs]


def in_whole_units(name: str, what: str, amounts: list[Decimal]) -> WholeUnits:
    check_count(name, what, len(amounts), MAX_COUNT)

    # Fractions are slow, and a backlog repeats a few amounts.
    counts = Counter(amounts)
    fractions = {amount: Fraction(amount) for amount in counts}

    scale = 1
    for fraction in fractions.values():
        while scale % fraction.denominator != 0:
            scale *= 10

    wholes = {amount: int(fraction * scale) for amount, fraction in fractions.items()}
    total = sum(wholes[amount] * count for amount, count in counts.items())

    # The scale itself must stay within the limit too, however small the amounts.
    if max(total, scale) > MAX_TOTAL:
        raise too_large(name, what)

    return WholeUnits([wholes[amount] for amount in amounts], scale)


def too_large(name: str, what: str) -> InputError:
    return InputError(
        f"{name}: the {what} are too large, or have too many decimals, to solve exactly; round them"
    )


def _without_noise(number: Decimal, cell: str) -> Decimal:
    """A spreadsheet calculates 10.1 - 10 as 0.0999999999999996, and shows 0.1."""
    if not isinstance(cell, StoredNumber):
        return number

    decimals = cell.partition(".")[2]
    if len(decimals) > _FINEST_DECIMALS:
        return round(number, _FINEST_DECIMALS).normalize()

    return number


def _check_all_estimated(sheet: Sheet, costs: list[Decimal | None], ids: Ids) -> None:
    missing_rows = [row for row, cost in enumerate(costs) if cost is None]
    if not missing_rows:
        return

    names = first_few([ids.names[row] for row in missing_rows])
    cause = f"no estimate for {names}; add one, or give "
    raise sheet.error(missing_rows[0], cause, Argument("default_cost"))
