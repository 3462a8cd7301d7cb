"""Finds the table among the titles and notes of a file. Every row left out is reported."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice

from cdsxl.errors import InputError
from cdsxl.reading.files.source import Remarks, Source
from cdsxl.reading.headers.headings import is_label, is_like_a_ticker, role_of, tenor_heading
from cdsxl.reading.headers.multirow_headers import join_header, stacked_header
from cdsxl.reading.headers.wordings import Role
from cdsxl.reading.values.cells import Cell, error_code, is_blank, looks_numeric, shown
from cdsxl.reading.values.maturities import shows_date

Row = list[Cell]

_DIGITS = re.compile(r"[0-9]+([.,][0-9]+)?%?")
_NOTE = re.compile(
    r"^(# |\*|```|©|\(c\) |-{3})|:(\s|$)"
    r"|^(sources?|notes?|generated|exported|(data )?as of|last updated|disclaimer)$|(\S+\s+){7}",
    re.IGNORECASE,
)
_SHOWN_ROWS = 6


def crop(rows: list[Row], source: Source, remarks: Remarks) -> range:
    """The rows of the table, counted from zero. A header that is spread or repeated is tidied in place."""
    used = [index for index, row in enumerate(rows) if not all(map(is_blank, row))]
    if not used:
        where = f" in {source.cells}" if source.cells else ""
        raise InputError(f"{source.name} has nothing{where}: check that it is the right file, and was saved in full")
    stack = stacked_header(rows)
    header = stack.last if stack else _header_row(rows, used)
    if stack:
        used = [index for index in used if index > stack.last or rows[index] not in stack.read]
        rows[stack.last] = stack.header
    top = _first_full_row(rows, used) if header is None else header
    end = _end_of_data(rows, top, used[-1] + 1)
    _check_one_table(rows, range(top, end), source)
    if header is not None and not stack:
        join_header(rows, header)
    if left_out := {index + 1: _text(rows[index]) for index in used if not top <= index < end}:
        remarks.left_out.extend(left_out.values())
        remarks.notes.append(_left_out_note(left_out, source))
    return range(top, end)


def _is_figure(cell: Cell) -> bool:
    """A number or a date, or the error that stands in place of one."""
    if looks_numeric(cell):
        return not _is_tenor(cell)
    return bool(error_code(cell)) or shows_date(cell)


def _has_figure(row: Row) -> bool:
    # The first test settles nearly every row of a long file, at a tenth of the cost.
    return any(_DIGITS.fullmatch(str(cell)) for cell in row) or any(map(_is_figure, row))


def _is_tenor(cell: Cell) -> bool:
    return tenor_heading(cell) is not None


def _filled(row: Row) -> Row:
    return [cell for cell in row if not is_blank(cell)]


def _headings(row: Row) -> int:
    """How many known headings a row of pure text has."""
    return 0 if _has_figure(row) else sum(map(is_label, row))


def _is_data(row: Row) -> bool:
    """Mostly figures, or a figure beside its tenor, unlike `As of, 7 May 2026` in a title."""
    cells = _filled(row)
    figures = sum(map(_is_figure, cells))
    return 2 * figures > len(cells) > 1 or (figures > 0 and any(map(_is_tenor, cells)))


def _header_row(rows: Sequence[Row], used: Sequence[int]) -> int | None:
    """Of the rows before the data, the one with most known headings, if it has at least two."""
    header, most = None, 2
    for index in used:
        row = rows[index]
        if (headings := _headings(row)) >= most or (headings > 1 and all(map(_is_tenor, _filled(row)))):
            header, most = index, headings
        elif _is_data(row) or (header is not None and _has_figure(row)):
            break
    return header


def _first_full_row(rows: Sequence[Row], used: Sequence[int]) -> int:
    """With no known header, a title is text that stops short of the columns which the data fills."""
    data = next((index for index in used if _is_data(rows[index])), None)
    if data is None:
        return next((index for index in used if _may_be_header(rows[index])), used[0])
    last_column = max(column for column, cell in enumerate(rows[data]) if _is_figure(cell))

    def is_title(row: Row) -> bool:
        opening = _filled(row)[0]
        could_be_data = _is_tenor(opening) or (_is_figure(opening) and not shows_date(opening))
        return not could_be_data and not _filled(row[last_column:])

    return next(index for index in used if index == data or not is_title(rows[index]))


def _may_be_header(row: Row) -> bool:
    return len(_filled(row)) > 1 or any(map(_is_tenor, row))


def _end_of_data(rows: Sequence[Row], top: int, end: int) -> int:
    """Where the data stops. Text just below it stays, as a name with no quotes, unless it reads as a note."""
    tenors_across = any(map(_is_tenor, rows[top])) and not _has_figure(rows[top])

    def states_recovery(row: Row) -> bool:
        cells = _filled(row)
        return (
            tenors_across and len(cells) == 2 and role_of(cells[0]) is Role.RECOVERY and not is_like_a_ticker(cells[0])
        )

    margin = next(column for column, cell in enumerate(rows[top]) if not is_blank(cell))

    def is_data(row: Row) -> bool:
        """A row of words alone is data too, as a default scenario is, if it has a cell for each column."""
        fills_columns = len(row) == len(rows[top]) and len(_filled(row)) > 1 and bool(_filled(row[margin + 2 :]))
        return (fills_columns or _holds_data(row)) and not states_recovery(row)

    below = range(end - 1, top, -1)
    last = next((index for index in below if is_data(rows[index])), top)
    for index in range(last + 1, end):
        cells = _filled(rows[index])
        if not cells or _reads_as_note(cells[0]) or states_recovery(rows[index]):
            return index
    return end


def _reads_as_note(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_NOTE.search(cell.strip()))


def _holds_data(row: Row) -> bool:
    cells = _filled(row)
    figures = sum(_is_figure(cell) or _is_tenor(cell) for cell in cells)
    if figures == 1 and _reads_as_note(cells[0]):
        return any(_is_figure(cell) and not shows_date(cell) for cell in cells)
    return figures > 0


def _check_one_table(rows: list[Row], table: range, source: Source) -> None:
    """Rows under a second header would be read under the first one's headings."""
    seen_data = False
    for index in table:
        row = rows[index]
        if _has_figure(row):
            seen_data = True
        elif seen_data and row == rows[table.start]:
            rows[index] = []
        elif seen_data and _headings(row) > 1:
            raise InputError(
                f"{source.name} has a second table, headed at row {index + 1}: "
                f"give {source.flag_prefix}range the cells of the one to read, such as A{index + 1}:Z{table.stop}"
            )


def _text(row: Row) -> str:
    return ", ".join(str(cell).strip() for cell in _filled(row))


def _left_out_note(left_out: Mapping[int, str], source: Source) -> str:
    quoted = [f"row {number} {shown(text)}" for number, text in islice(left_out.items(), _SHOWN_ROWS)]
    if len(left_out) > _SHOWN_ROWS:
        quoted.append(f"and {len(left_out) - _SHOWN_ROWS:,} more")
    return f"{source.name}: left out as titles or notes: {'; '.join(quoted)}"
