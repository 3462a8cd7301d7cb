"""Saves rows of text again, as spreadsheets and people do."""

import csv
import datetime
import io
import re
from decimal import Decimal
from typing import NamedTuple

import xlsxwriter
import xlwt


class Formatted(NamedTuple):
    value: float
    number_format: str


def load(path):
    return list(csv.reader(path.read_text().splitlines()))


def as_text(rows, separator=",", line_end="\n", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end, **options).writerows(rows)
    return text.getvalue()


def is_number(cell):
    return isinstance(cell, str) and re.fullmatch(r"[\d.]+", cell)


def each_number(rows, spell):
    return [[spell(Decimal(cell)) if is_number(cell) else cell for cell in row] for row in rows]


def in_columns(rows, wanted, spell):
    """Spell again the cells under each heading that the pattern matches."""
    chosen = [bool(re.fullmatch(wanted, heading)) for heading in rows[0]]
    return [rows[0], *([spell(c) if pick else c for c, pick in zip(row, chosen, strict=True)] for row in rows[1:])]


def _typed(cell):
    """The value and format that a spreadsheet gives to what is typed."""
    if isinstance(cell, Formatted):
        return cell
    if is_number(cell):
        return float(cell), "General"
    if re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
        return datetime.datetime.fromisoformat(cell), "dd/mm/yyyy"
    return cell, "General"


def _cells(rows, top, left):
    for row, cells in enumerate(rows, top):
        for column, cell in enumerate(cells, left):
            if cell != "":
                yield row, column, *_typed(cell)


def save_xlsx(path, sheets, top=0, left=0, date_1904=False):
    with xlsxwriter.Workbook(path, {"date_1904": date_1904}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for row, column, value, number_format in _cells(rows, top, left):
                sheet.write(row, column, value, book.add_format({"num_format": number_format}))
    return path


def save_xls(path, sheets, top=0, left=0, date_1904=False):
    book = xlwt.Workbook(style_compression=2)
    book.dates_1904 = date_1904
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for row, column, value, number_format in _cells(rows, top, left):
            sheet.write(row, column, value, xlwt.easyxf(num_format_str=number_format))
    book.save(str(path))
    return path
