"""What openpyxl's read-only mode does not tell, read from the zip file that an .xlsx is."""

import posixpath
import re
from dataclasses import dataclass, field
from xml.etree import ElementTree
from zipfile import ZipFile

from instances.files.errors import InputError, past_limit
from instances.files.unpacking import check_unpacked_size

MAX_SHEET_ROWS = 2**20  # Excel's own limit

_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_RELATION_ID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_TRUE = ("1", "true")

_ROW_END = re.compile(rb"</(?:\w+:)?row>")
_BLOCK_BYTES = 2**22

# A part that gives each of these formats away.
_OTHER_FORMATS = {
    "content.xml": "an OpenDocument file, such as .ods",
    "xl/workbook.bin": "a binary workbook (.xlsb)",
    "Index/Document.iwa": "a file of Apple's Numbers",
}


@dataclass
class Marks:
    """Of one sheet. Rows count from 1."""

    hidden_rows: set[int] = field(default_factory=set)
    # The text of each formula that has no saved result, by its cell's reference, such as C2.
    bare_formulas: dict[str, str] = field(default_factory=dict)
    merged_ranges: list[str] = field(default_factory=list)  # such as E5:E6


def check_archive(name: str, archive: ZipFile) -> None:
    """Refuse other formats, and what is past a limit, before any slow parsing."""
    parts = archive.namelist()

    for part, kind in _OTHER_FORMATS.items():
        if part in parts:
            raise InputError(f"{name}: is {kind}; save it as .xlsx or CSV")

    if not any(part.startswith("xl/") for part in parts):
        raise InputError(f"{name}: is a zip file but no workbook; unpack it, or save it as CSV")

    # zipfile never unpacks more of a part than its stated size.
    check_unpacked_size(name, sum(part.file_size for part in archive.infolist()))

    _, workbook = _workbook_part(archive)
    if workbook.tag != f"{_MAIN}workbook":
        raise InputError(f"{name}: is in Strict Open XML; save it as an ordinary .xlsx or CSV")

    for title, part in _sheet_parts(archive).items():
        _check_row_count(sheet_place(name, title), archive, part)


def sheet_place(name: str, title: str) -> str:
    return f"{name}, sheet {title!r}"


def check_row_number(place: str, number: int) -> None:
    if number > MAX_SHEET_ROWS:
        raise past_limit(place, "rows", MAX_SHEET_ROWS)


def read_marks(archive: ZipFile, title: str) -> Marks:
    marks = Marks()
    awaits_calculation = _awaits_calculation(archive)

    number = 0
    with archive.open(_sheet_parts(archive)[title]) as stream:
        for _, element in ElementTree.iterparse(stream):
            if element.tag == f"{_MAIN}mergeCell":
                marks.merged_ranges.append(element.attrib["ref"])
            if element.tag != f"{_MAIN}row":
                continue

            number = int(element.get("r", number + 1))
            if element.get("hidden") in _TRUE:
                marks.hidden_rows.add(number)

            marks.bare_formulas.update(_bare_formulas(element, awaits_calculation))
            element.clear()

    return marks


def _bare_formulas(row: ElementTree.Element, awaits_calculation: bool) -> dict[str, str]:
    formulas = {}
    for cell in row:
        formula = cell.findtext(f"{_MAIN}f")
        if formula is None:
            continue

        result = cell.findtext(f"{_MAIN}v")
        is_empty_text = result == "" and cell.get("t") == "str"

        # Programs that cannot calculate store 0, and ask Excel to calculate when it opens the file.
        is_placeholder = awaits_calculation and result == "0"

        if is_placeholder or not (result or is_empty_text):
            formulas[cell.attrib["r"]] = f"={formula}"

    return formulas


def _awaits_calculation(archive: ZipFile) -> bool:
    _, workbook = _workbook_part(archive)
    settings = workbook.find(f"{_MAIN}calcPr")

    return settings is not None and settings.get("fullCalcOnLoad") in _TRUE


def _check_row_count(place: str, archive: ZipFile, part: str) -> None:
    """A tag that two blocks share is missed, so the rows' numbers are checked later too."""
    count = 0
    with archive.open(part) as stream:
        while block := stream.read(_BLOCK_BYTES):
            count += len(_ROW_END.findall(block))
            check_row_number(place, count)


def _sheet_parts(archive: ZipFile) -> dict[str, str]:
    """The part that holds each sheet, by the sheet's title."""
    path, workbook = _workbook_part(archive)
    targets = _related_parts(archive, path, key="Id")

    parts = {}
    for sheet in workbook.iter(f"{_MAIN}sheet"):
        if relation := sheet.get(_RELATION_ID):  # a sheet of old macros has none
            parts[sheet.attrib["name"]] = targets[relation]

    return parts


def _workbook_part(archive: ZipFile) -> tuple[str, ElementTree.Element]:
    """The path and the content of the part that lists the sheets."""
    parts = _related_parts(archive, "", key="Type")
    (path,) = [path for kind, path in parts.items() if kind.endswith("/officeDocument")]

    return path, ElementTree.fromstring(archive.read(path))


def _related_parts(archive: ZipFile, path: str, key: str) -> dict[str, str]:
    """The paths that a part refers to, by one attribute of each reference."""
    folder, file = posixpath.split(path)
    relations = archive.read(posixpath.join(folder, "_rels", f"{file}.rels"))

    parts = {}
    for relation in ElementTree.fromstring(relations):
        target = posixpath.join(folder, relation.attrib["Target"])
        parts[relation.attrib[key]] = posixpath.normpath(target).lstrip("/")

    return parts
