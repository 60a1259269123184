"""Keeping a spreadsheet from running a cell's text as a formula."""

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def escaped(cell: object) -> object:
    """The cell, behind an apostrophe if it is text that would be run."""
    if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS):
        return f"'{cell}"

    return cell


def unescaped(cell: str) -> str:
    """The cell without the apostrophe that kept it from being run."""
    if cell.startswith("'") and cell[1:].startswith(_FORMULA_STARTS):
        return cell[1:]

    return cell
