"""Small workbooks, made in memory."""

import csv
import io
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

FIRST_SHEET = "xl/worksheets/sheet1.xml"


def workbook(change=None, **sheets):
    """The bytes of a workbook with these rows in each sheet, after `change` has had it."""
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)

    if change:
        change(book)

    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def as_typed(text):
    """The rows of a CSV text, with numbers stored as numbers."""
    return [[_stored(cell) for cell in row] for row in csv.reader(io.StringIO(text))]


def zipped(parts):
    stream = io.BytesIO()
    with ZipFile(stream, "w", ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)

    return stream.getvalue()


def edited(data, old, new, part=FIRST_SHEET):
    """A workbook as another program would have written it."""
    with ZipFile(io.BytesIO(data)) as archive:
        parts = {
            name: archive.read(name).decode().replace(" />", "/>") for name in archive.namelist()
        }

    assert old in parts[part]
    return zipped(parts | {part: parts[part].replace(old, new)})


def _stored(cell):
    try:
        return float(cell)
    except ValueError:
        return cell or None
