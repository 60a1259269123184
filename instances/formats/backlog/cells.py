"""Looking into cells that need not hold what their column promises."""

from instances.files.decimals import is_number


def first_filled(cells: list[str], columns: list[int]) -> str:
    """Of a row's cells in these columns, the first that is not empty."""
    return next((cells[column] for column in columns if cells[column]), "")


def with_only_amounts(cells: list[str], columns: list[int]) -> list[str]:
    """A copy of a row in which these columns hold a number without a minus, or nothing."""
    cleared = list(cells)
    for column in columns:
        if not is_number(cells[column]) or cells[column].startswith(("-", "\u2212")):
            cleared[column] = ""

    return cleared
