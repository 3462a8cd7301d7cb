"""Reads one sheet of an Excel 97-2003 workbook."""

import io
from typing import Any

import xlrd
from xlrd.sheet import Cell as XlsCell

from cdsxl.errors import InputError
from cdsxl.reading.files.sheets import damaged, fill_merged, holds_table, shown_number
from cdsxl.reading.files.source import Source
from cdsxl.reading.values.cells import Cell


def read_xls(data: bytes, source: Source) -> list[list[Cell]]:
    """The sheet's rows from A1. The format itself holds fewer rows and cells than the limits allow."""
    try:
        # xlrd prints its warnings among the results unless it is given a log.
        with xlrd.open_workbook(
            file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        ) as book:
            sheet = book.sheet_by_name(source.choose_sheet(book.sheet_names(), lambda title: _has_table(book, title)))
            rows = [[_value(cell, book) for cell in row] for row in sheet.get_rows()]
            fill_merged(rows, [(top, end, column) for top, end, column, _ in sheet.merged_cells])
            return rows
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged file can raise nearly anything in xlrd
        raise damaged(source) from error


def _has_table(book: xlrd.Book, title: str) -> bool:
    sheet = book.sheet_by_name(title)
    return sheet.visibility == 0 and holds_table(map(sheet.row_values, range(sheet.nrows)))


def _value(cell: XlsCell, book: xlrd.Book) -> Any:
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            style = book.format_map.get(book.xf_list[cell.xf_index or 0].format_key)
            return shown_number(float(cell.value), (style and style.format_str) or "")
        case xlrd.XL_CELL_DATE:
            try:
                return xlrd.xldate_as_datetime(float(cell.value), book.datemode)
            except OverflowError:
                return "#VALUE!"  # formatted as a date, but beyond any date
        case xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        case xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(int(cell.value), "#VALUE!")
        case _:
            return cell.value or None
