"""Reads one sheet of an .xlsx or .xlsm workbook. Macros and formulas are never run."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from cdsxl.errors import InputError
from cdsxl.progress import Progress
from cdsxl.reading.files.limits import check_bytes, check_cells, check_rows
from cdsxl.reading.files.sheets import damaged, fill_merged, holds_table, shown_number
from cdsxl.reading.files.source import Source
from cdsxl.reading.values.cells import Cell

_NOT_CALCULATED = "#N/A (formula with no saved value: save it in Excel)"
_AWAITS_CALCULATION = re.compile(rb'fullCalcOnLoad="(1|true)"')


class _Parser(WorkSheetParser):  # type: ignore[misc]
    """openpyxl's streaming parser. Its public reader hides merged cells, and takes an uncalculated formula as empty."""

    def __init__(self, stream: Any, sheet: Any, awaits_calculation: bool) -> None:
        book = sheet.parent
        super().__init__(stream, sheet._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats)
        # Programs that write formulas without calculating them leave no value, or a zero.
        self._placeholders = (None, 0) if awaits_calculation else (None,)

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell: dict[str, Any] = super().parse_cell(element)
        if cell["data_type"] == "n" and cell["value"] in self._placeholders and element.find(FORMULA_TAG) is not None:
            cell.update(value=_NOT_CALCULATED, data_type="e")
        return cell

    def filled_cells(self) -> Iterator[dict[str, Any]]:
        for _, cells in self.parse():
            self.row_dimensions.clear()  # heights and styles, of no use here and large on a long sheet
            yield from (cell for cell in cells if cell["value"] is not None)

    def merged(self) -> list[tuple[int, int, int]]:
        spans = self.merged_cells.mergeCell if self.merged_cells else []
        return [(span.min_row - 1, span.max_row, span.min_col - 1) for span in spans]


def read_xlsx(data: bytes, source: Source, progress: Progress) -> list[list[Cell]]:
    """The sheet's rows from A1, each as long as its last cell in use, as far as the source's range reaches."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about drawings and extensions that openpyxl could not save again
            check_bytes(sum(part.file_size for part in archive.infolist()), source.path.name)
            awaits_calculation = bool(_AWAITS_CALCULATION.search(archive.read("xl/workbook.xml")))
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
            sheets: dict[str, Any] = {sheet.title: sheet for sheet in book.worksheets}
            sheet = sheets[source.choose_sheet(list(sheets), lambda title: _has_table(sheets[title]))]
            size = archive.getinfo(sheet._worksheet_path).file_size
            with sheet._get_source() as stream:
                parser = _Parser(stream, sheet, awaits_calculation)
                rows = []
                for row in _rows(parser, sheet, source):
                    rows.append(row)
                    progress(stream.tell(), size)
            fill_merged(rows, parser.merged())
            return rows
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged file can raise nearly anything in the zip, XML and openpyxl layers
        raise damaged(source) from error


def _has_table(sheet: Any) -> bool:
    if sheet.sheet_state != "visible":
        return False
    with sheet._get_source() as stream:
        rows = _Parser(stream, sheet, awaits_calculation=False).parse()
        return holds_table([cell["value"] for cell in cells] for _, cells in rows)


def _rows(parser: _Parser, sheet: Any, source: Source) -> Iterator[list[Cell]]:
    area = source.area()
    row: list[Cell] = []
    number, width = 1, 0
    for cell in parser.filled_cells():
        if cell["row"] > area.rows.stop or cell["column"] > area.columns.stop:
            continue
        if cell["row"] != number or cell["column"] > width:
            width = max(width, cell["column"])
            check_rows(cell["row"], source.name)
            check_cells(cell["row"] * width, source.name)
        while number < cell["row"]:
            yield row
            row, number = [], number + 1
        if cell["row"] < number or cell["column"] <= len(row):
            raise damaged(source)  # Excel too refuses cells out of order
        row.extend([None] * (cell["column"] - 1 - len(row)))
        row.append(_value(cell, sheet))
    yield row


def _value(cell: dict[str, Any], sheet: Any) -> Any:
    if cell["data_type"] == "n":
        return shown_number(cell["value"], ReadOnlyCell(sheet, **cell).number_format or "")
    return cell["value"]
