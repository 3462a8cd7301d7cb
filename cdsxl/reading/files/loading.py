"""Reads a file into a Table. The kind of file is told from its content, as exports are often misnamed."""

import re
import unicodedata
from collections.abc import Mapping
from itertools import islice
from typing import Any

from cdsxl.errors import Doubt, InputError
from cdsxl.progress import Progress, no_progress
from cdsxl.reading.files.decoding import decode, find_decimal_mark, not_a_table
from cdsxl.reading.files.delimited import check_widths, split_rows
from cdsxl.reading.files.limits import MAX_BYTES, check_bytes, check_cells, check_rows
from cdsxl.reading.files.sheets import Formatted
from cdsxl.reading.files.source import Area, Source
from cdsxl.reading.headers.finding import locate
from cdsxl.reading.values.cells import Cell, DecimalMark, shown
from cdsxl.reading.values.keys import market_data_line
from cdsxl.reading.values.table import Table

_SNIFFED_CHARACTERS = 5_000
_SHOWN_ROWS, _SHOWN_TERMS = 6, 12
_TERM = re.compile(r"recover|\brr\b|lgd|coupon|notional|currency|ccy|upfront|tenor|maturity|\brates?\b", re.IGNORECASE)
_ZIP = b"PK\x03\x04"
_OLE = bytes.fromhex("d0cf11e0")
# A web page, XML, PDF, JSON, or a first line that is not text at all.
_NOT_A_TABLE = re.compile(r'\s*(<(!doctype|html|\?xml|table)|%pdf|[{\[]\s*["{\[]|[^\r\n]*[\0-\x08])', re.IGNORECASE)


def read_table(source: Source, notes: list[str], progress: Progress = no_progress) -> Table:
    """The table in a CSV, TSV or workbook. What was assumed or left out is added to `notes`."""
    area = source.area()
    data = _read_bytes(source)
    # The workbook libraries take longer to import than a CSV takes to strip.
    if data.startswith(_ZIP):
        from cdsxl.reading.files.xlsx import read_xlsx

        rows = read_xlsx(data, source, progress)
    elif data.startswith(_OLE):
        from cdsxl.reading.files.xls import read_xls

        rows = read_xls(data, source)
    else:
        return _text_table(decode(data, source, notes), source, notes)
    rows, first_row, titles = _cropped(_within(rows, area), source, notes)
    typed = [[cell for cell in row if isinstance(cell, str) and not isinstance(cell, Formatted)] for row in rows]
    return _table(rows, source, first_row, find_decimal_mark(typed, None, first_row, source.name), titles)


def _read_bytes(source: Source) -> bytes:
    path = source.path
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder: give a CSV file or a workbook")
        size = path.stat().st_size
        check_bytes(size, path.name)
        with path.open("rb") as file:
            data = file.read(size or MAX_BYTES + 1)  # a pipe has no size, and may have no end
    except FileNotFoundError:
        raise InputError(f"there is no file {path}: check its name and folder") from None
    except OSError as error:
        raise InputError(
            f"{path} cannot be read ({error.strerror}): close it in other programs, and check that you may open it"
        ) from None
    check_bytes(len(data), path.name)
    return data


def _text_table(text: str, source: Source, notes: list[str]) -> Table:
    if _NOT_A_TABLE.match(text):
        raise not_a_table(source)
    if source.sheet is not None:
        flag = f"{source.flag_prefix}sheet"
        raise Doubt(f"{source.path.name} is a text file and has no sheets: leave out {flag}", flag, [""])
    if any(map(market_data_line, text[:_SNIFFED_CHARACTERS].splitlines()[:20])):
        return _market_data(text, source)
    whole, separator = split_rows(text, source.name)
    if len(whole) > 1 and max(map(len, whole)) == 1:
        raise InputError(f"{source.name} has only one column: separate its cells with commas, semicolons or tabs")
    _head_row_numbers(whole)
    rows, first_row, titles = _cropped(_within(whole, source.area()), source, notes)
    written = rows if source.cells is None else whole[first_row - 1 : first_row - 1 + len(rows)]
    check_widths(written, first_row, source.name, notes)
    return _table(rows, source, first_row, find_decimal_mark(rows, separator, first_row, source.name), titles)


def _cropped(rows: list[list[Any]], source: Source, notes: list[str]) -> tuple[list[list[Any]], int, list[str]]:
    """The rows of the table, the number of the first, and the titles and notes around them, which are reported."""
    found = locate(rows, source.name, f"{source.flag_prefix}range", source.area().columns.start)
    if not found.rows:
        where = f" in {source.cells}" if source.cells else ""
        raise InputError(f"{source.name} has nothing{where}: check that it is the right file, and was saved in full")
    for index, row in found.tidied.items():
        rows[index] = list(row)
    if found.left_out:
        notes.append(_left_out_note(found.left_out, source))
    return rows[found.rows.start : found.rows.stop], found.rows.start + 1, list(found.left_out.values())


def _market_data(text: str, source: Source) -> Table:
    """ORE's lines of date, key and figure, among comments. They have no header, and may be split by spaces."""
    lines = text.splitlines()
    check_rows(len(lines), source.name)
    rows: list[list[Any]] = []
    for number, line in enumerate(lines, 1):
        cells = market_data_line(line)
        if cells is None and line.strip(" \t,;\x1a") and not line.lstrip().startswith("#") and any(rows):
            raise InputError(f"{source.name} row {number} is not a date, a key and a figure, as the rows before it are")
        rows.append(cells or [])
    return _table(_within(rows, source.area()), source, 1, ".", [])


def _head_row_numbers(rows: list[list[str]]) -> None:
    """R's write.table numbers the rows, and gives that column no heading."""
    if len(rows) > 2 and all(len(row) == len(rows[0]) + 1 and row[0] == str(at) for at, row in enumerate(rows[1:], 1)):
        rows[0].insert(0, "")


def _within(rows: list[list[Any]], area: Area) -> list[list[Any]]:
    """The cells of the area. Rows above it are emptied, not removed, so that row numbers stay the file's own."""
    if area == Area():
        return rows
    columns = slice(area.columns.start, area.columns.stop)
    return [row[columns] if index in area.rows else [] for index, row in enumerate(rows[: area.rows.stop])]


def _table(
    rows: list[list[Any]], source: Source, first_row: int, decimal_mark: DecimalMark, titles: list[str]
) -> Table:
    width = max(map(len, rows))
    check_cells(width * len(rows), source.name)
    for row in rows:
        if not _is_tidy(row):
            row[:] = map(_tidy, row)
        row += [None] * (width - len(row))
    return Table(source.name, rows, first_row, decimal_mark, titles=titles)


def _is_tidy(row: list[Any]) -> bool:
    """Tells at a glance that a row of text has nothing for `_tidy` to change."""
    try:
        text = "|".join(["", *row, ""])
    except TypeError:
        return False
    return text.isascii() and text.isprintable() and "| " not in text and " |" not in text


def _tidy(cell: Cell) -> Cell:
    """Names that look the same must match, whether they came from a web page, a Mac or a fixed-width export."""
    if not isinstance(cell, str):
        return cell
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).replace("\N{NO-BREAK SPACE}", " ")
    return cell.strip(" \t\r\n\0")


def _left_out_note(left_out: Mapping[int, str], source: Source) -> str:
    """Of many, those that give a term such as a coupon are quoted, as well as the first few."""
    terms = [number for number, text in left_out.items() if _TERM.search(text)][:_SHOWN_TERMS]
    numbers = sorted({*islice(left_out, _SHOWN_ROWS), *terms})
    quoted = [f"row {number + 1} {shown(left_out[number])}" for number in numbers]
    if len(left_out) > len(numbers):
        quoted.append(f"and {len(left_out) - len(numbers):,} more")
    return f"{source.name}: left out as titles or notes: {'; '.join(quoted)}"
