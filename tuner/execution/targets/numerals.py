"""Numbers as programs print them, in any language or locale. None is ever read in part."""

import re

_SPACES = "\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}"
_GROUPING = f"_'’{_SPACES}"

# C's 1.5e3, Fortran's 1.5D+03 and 1.5E 03, Julia's 1.5f-3, Mathematica's 1.5*^3, and 1.5 × 10^3.
_EXPONENT = (
    r"(?:[ed]|(?:[fq]|[ ]e)(?=[-+])|(?-i:[ED])[ ](?=\d\d(?![\d.]))"
    r"|\*\^|[ ]?[x×*·][ ]?10(?:\^|\*\*))[-+]?\d+"
)
_MINUS_SIGNS = str.maketrans("\N{MINUS SIGN}\N{EN DASH}", "--")

# All that a reader would take as one piece, whether or not it is a number.
_PIECE = rf"""
    [-+]?
    (?:
        (?:(?<!\.)\.)?\d                        # the last of several dots is no decimal point
        (?:
            \.?{_EXPONENT}
            | [\d⁰¹²³⁴⁵⁶⁷⁸⁹⁻]
            | [.,{_GROUPING}](?=\d)
            | (?:[-+/×]|\^[-+]?|\*\*?)(?=\d)     # a date, a fraction, a power
            | :(?=[0-5]\d(?!\d))                # a time of day
            | (?<=0)x[\da-f]+                   # hexadecimal
            | [a-z]+(?=\d)                      # 1m30s
            | (?-i:[kKMG])\b                    # 1.2k; another unit may follow, as in 3.5s
        )*+
        | (?:nan|inf(?:inity)?)\b
    )
"""
_FLAGS = re.IGNORECASE | re.ASCII | re.VERBOSE
_ANY_PIECE = re.compile(_PIECE, _FLAGS)
_NUMERAL = re.compile(rf"(?<!\w)(?<!\w\.){_PIECE}", _FLAGS)  # not in a word such as x86 or v1.2

_PARTS = re.compile(
    rf"(?P<sign>[-+]?)(?P<digits>[\d.,{_GROUPING} ]+?)(?P<exponent>{_EXPONENT})?",
    re.IGNORECASE | re.ASCII,
)
_NOT_FINITE = re.compile(r"[-+]?(nan|inf|infinity)", re.IGNORECASE)

_PLAIN = re.compile(r"\d+\.?\d*|\.\d+")
_DECIMAL_COMMA = re.compile(r"\d+,\d+")
_GROUPED = re.compile(
    rf"[1-9]\d{{0,2}}(?P<mark>[.,{_GROUPING} ])\d{{3}}(?:(?P=mark)\d{{3}})*"
    r"(?:(?!(?P=mark))(?P<decimal>[.,])\d+)?"
)
_GROUPED_IN_TWOS = re.compile(r"[1-9]\d?(,\d\d)+,\d{3}(\.\d+)?")  # as in India
_VERSION = re.compile(r"[-+]?\d+(\.\d+){2,}")


class UnclearNumber(Exception):
    """The message says why a numeral has no certain value."""


def numerals_in(line: str, decimal: str | None = None) -> list[str]:
    """As they are printed. `decimal` is the program's decimal sign, where the user has given it."""
    numerals = []
    for numeral in _NUMERAL.findall(line.translate(_MINUS_SIGNS)):
        if "," in numeral and not _may_be_one_number(numeral, decimal):
            numerals += numerals_in(numeral.replace(",", " "))
        elif not _VERSION.fullmatch(numeral) or _may_be_one_number(numeral, decimal):
            numerals.append(numeral)

    return numerals


def is_within_numeral(line: str, place: int, decimal: str | None = None) -> bool:
    """Whether a cut of the line before this character would part a numeral, or take its sign."""
    for piece in _ANY_PIECE.finditer(line.translate(_MINUS_SIGNS)):
        if piece.start() < place < piece.end():
            is_list = "," in piece[0] and not _may_be_one_number(piece[0], decimal)
            return not (is_list and "," in line[place - 1 : place + 1])

    return False


def value_of(numeral: str, decimal: str | None = None) -> float:
    """It raises UnclearNumber where the numeral can be read in two ways, or in none."""
    if _NOT_FINITE.fullmatch(numeral):
        return float(numeral)

    parts = _PARTS.fullmatch(numeral)
    if parts is None:
        raise UnclearNumber(f"{numeral!r:.60} is not a plain number")

    exponent = "0"
    if parts["exponent"]:
        exponent = re.findall(r"[-+]?\d+", parts["exponent"])[-1]
        decimal = decimal or ("," if "," in parts["digits"] else ".")

    return float(f"{parts['sign']}{_as_plain(parts['digits'], decimal)}e{exponent}")


def is_grouped(text: str) -> bool:
    """Whether it is one number with its thousands set apart, by spaces or any other mark."""
    return _GROUPED.fullmatch(text.lstrip("+-")) is not None


def _may_be_one_number(numeral: str, decimal: str | None) -> bool:
    parts = _PARTS.fullmatch(numeral)
    if parts is None:
        return False

    digits = parts["digits"]
    has_decimal_comma = decimal != "." and _DECIMAL_COMMA.fullmatch(digits)
    return bool(has_decimal_comma or is_grouped(digits) or _GROUPED_IN_TWOS.fullmatch(digits))


def _as_plain(digits: str, decimal: str | None) -> str:
    grouped = _GROUPED.fullmatch(digits)

    # A single point or comma before three digits is the only mark that can be either.
    if grouped and len(re.findall(r"\D", digits)) == 1 and grouped["mark"] in ".,":
        if decimal is None and grouped["mark"] == ",":
            raise UnclearNumber(
                f"{digits} may be {digits.replace(',', '')} or {digits.replace(',', '.')}; "
                'give the decimal sign in [target], as decimal = "." or ","'
            )
        if grouped["mark"] == (decimal or "."):
            return digits.replace(",", ".")

    if grouped:
        return digits.replace(grouped["mark"], "").replace(",", ".")
    if _PLAIN.fullmatch(digits):
        return digits
    if _DECIMAL_COMMA.fullmatch(digits) and decimal != ".":
        return digits.replace(",", ".")

    raise UnclearNumber(f"{digits!r:.60} is not a plain number")
