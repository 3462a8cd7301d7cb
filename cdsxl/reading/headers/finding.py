"""The one rule for finding the header: the table among the titles and notes of a file or a range."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby, islice, pairwise
from typing import NamedTuple

from cdsxl.errors import Doubt, InputError
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.headings import is_just, is_label, is_like_a_ticker, is_text, role_of, says, tenor_heading
from cdsxl.reading.headers.multirow_headers import joined_header, stacked_header
from cdsxl.reading.values.cells import Cell, error_code, is_blank, looks_numeric
from cdsxl.reading.values.maturities import shows_date
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import SAMPLE, Row, Table, column_letters, filled, rows_without_a_number

_DEEPEST = 60  # rows in use among which the header is looked for
_DIGITS = re.compile(r"[0-9]+([.,][0-9]+)?%?")
_NOTE = re.compile(
    r"^(# |\*|```|©|\(c\) |-{3})|:(\s|$)"
    r"|^(sources?|notes?|generated|exported|(data )?as of|last updated|disclaimer)$|(\S+\s+){7}",
    re.IGNORECASE,
)


class Found(NamedTuple):
    """Where a table is. Rows are counted from zero."""

    rows: range
    tidied: Mapping[int, Row]  # what stands in for a header that was spread over several rows, or repeated
    left_out: Mapping[int, str]  # the text of each title and note


def find_table(table: Table) -> Table:
    """A range with its titles and notes emptied, so that a result still lies row for row beside it."""
    if table.titles is not None or table.width == 1 or len(table.rows) == 1 or _has_nothing_around_it(table.rows):
        return table
    found = locate(table.rows, table.name)
    # A cell has nowhere to say what was left out, so below the table only what is plainly a note is.
    titles = {at: text for at, text in found.left_out.items() if at < found.rows.start or _is_note(table.rows, at)}
    rows = table.rows
    if titles or found.tidied:
        changed = {**dict.fromkeys(titles, ()), **found.tidied}
        rows = [changed[at] or [None] * len(row) if at in changed else row for at, row in enumerate(rows)]
    return replace(table, rows=rows, titles=list(titles.values()))


def _has_nothing_around_it(rows: Sequence[Row]) -> bool:
    """Whether a full top row stands over rows that all end in a number, as in most ranges."""
    top, last = rows[0], rows[-1]
    starts_at_once = type(top[0]) is float or _is_tenor(top[0]) or set(map(type, top)) == {str}
    if not (starts_at_once and all(top) and type(last[-1]) in (float, int)) or (
        len(last) == 2 and _states_a_term(last)
    ):
        return False
    return not rows_without_a_number(rows, len(top) - 1)


def locate(rows: Sequence[Row], name: str, flag: str = "", first_column: int = 0) -> Found:
    """`flag` is the one that chooses part of a file, for the refusal if there are several tables."""
    used = list(islice((at for at, row in enumerate(rows) if not all(map(is_blank, row))), _DEEPEST))
    if not used:
        return Found(range(0), {}, {})
    stack = stacked_header(rows)
    header = stack.last if stack else _header_row(rows, used)
    top = _first_full_row(rows, used) if header is None else header
    first = next((at for at in used if at >= top and _has_figure(rows[at])), None)
    end = _end_of_data(rows, top, has_figures=first is not None)
    tidied: dict[int, Row] = (
        {top: stack.header} if stack else {} if _has_figure(rows[top]) else joined_header(rows, top)
    )
    later_headers = [] if first is None else _later_headers(rows, range(first, end))
    tidied.update((at, ()) for at in later_headers if rows[at] == rows[top])
    if not tidied.keys() >= set(later_headers) or (not stack and _may_be_side_by_side(rows, top)):
        _check_one_table(rows, [at for at in later_headers if at not in tidied], name, flag, first_column)
    outside = (at for at in (*range(top), *range(end, len(rows))) if not (stack and rows[at] in stack.read))
    texts = {at: ", ".join(str(cell).strip() for cell in filled(rows[at])) for at in outside}
    tidied.update((at, ()) for at in range(top) if at not in texts)
    return Found(range(top, end), tidied, {at: text for at, text in texts.items() if text})


def _is_figure(cell: Cell) -> bool:
    """A number or a date, or the error that stands in place of one."""
    if isinstance(cell, str) and not any(map(str.isdigit, cell)):
        return bool(error_code(cell))
    return not _is_tenor(cell) if looks_numeric(cell) else bool(error_code(cell)) or shows_date(cell)


def _has_figure(row: Row) -> bool:
    # The first test settles nearly every row of a long file, at a tenth of the cost.
    return float in map(type, row) or any(_DIGITS.fullmatch(str(cell)) for cell in row) or any(map(_is_figure, row))


def _is_tenor(cell: Cell) -> bool:
    return tenor_heading(cell) is not None


def _headings(row: Row) -> int:
    """How many known headings a row of pure text has."""
    return 0 if _has_figure(row) else sum(map(is_label, row))


def _is_data(row: Row) -> bool:
    """Mostly figures, or a figure beside its tenor, unlike `As of, 7 May 2026` in a title."""
    cells = filled(row)
    figures = sum(map(_is_figure, cells))
    return 2 * figures > len(cells) > 1 or (figures > 0 and any(map(_is_tenor, cells)))


def _header_row(rows: Sequence[Row], used: Sequence[int]) -> int | None:
    """Of the rows before the data, the one with most known headings, if it has at least two."""
    header, most = None, 2
    for index in used:
        row = rows[index]
        if (headings := _headings(row)) >= most or (headings > 1 and all(map(_is_tenor, filled(row)))):
            if not (
                _starts_with_a_heading(rows, range(index)) and _starts_with_a_heading(rows, range(index + 1, index + 6))
            ):
                header, most = index, headings
        elif _is_data(row) or (header is not None and _has_figure(row)):
            return header
    return None if header is None else next(index for index in used if _headings(rows[index]) > 1)


def _starts_with_a_heading(rows: Sequence[Row], among: range) -> bool:
    """Whether any of these rows does, as those of a transposed table do."""
    firsts = (cell for at in among if 0 <= at < len(rows) for cell in filled(rows[at])[:1])
    return any(
        is_label(cell) and not (_is_tenor(cell) or is_like_a_ticker(cell) or role_of(cell) is Role.RECOVERY)
        for cell in firsts
    )


def _first_full_row(rows: Sequence[Row], used: Sequence[int]) -> int:
    """With no known header, a title is text that stops short of the columns which the data fills."""
    data = next((index for index in used if _is_data(rows[index])), None)
    if data is None:
        return next((index for index in used if _may_be_header(rows[index])), used[0])
    last_column = max(column for column, cell in enumerate(rows[data]) if _is_figure(cell))

    def is_title(row: Row) -> bool:
        opening = filled(row)[0]
        if shows_date(opening) and shows_date(filled(rows[data])[0]):
            return False  # a maturity or a day with no quote
        could_be_data = _is_tenor(opening) or (_is_figure(opening) and not shows_date(opening))
        return (
            is_just(opening, wordings.EXPORT_DETAIL)
            if filled(row[last_column:]) and shows_date(filled(rows[data])[0])
            else not could_be_data and not filled(row[last_column:])
        )

    return next(index for index in used if index == data or not is_title(rows[index]))


def _may_be_header(row: Row) -> bool:
    return len(filled(row)) > 1 or any(map(_is_tenor, row)) or (len(row) == 2 and not is_blank(row[1]))


def _end_of_data(rows: Sequence[Row], top: int, *, has_figures: bool) -> int:
    """Where the data stops. Text just below it stays, as a name with no quotes, unless it reads as a note."""
    header = rows[top]
    margin = next(column for column, cell in enumerate(header) if not is_blank(cell))
    end = next(index for index in range(len(rows), top, -1) if filled(rows[index - 1]))
    # Under tenors, or with its headings down the side, a table may have a row of its own for Recovery.
    may_have_terms = (
        sum(map(is_label, header)) > 1
        and not _has_figure(header)
        and (len(filled(header)) > 2 or any(map(_is_tenor, header)))
    )

    def is_term(index: int) -> bool:
        is_apart = any(map(_is_tenor, header)) or not all(map(filled, rows[max(top, index - 8) : index]))
        return may_have_terms and _states_a_term(rows[index]) and is_apart

    def is_data(index: int) -> bool:
        """A row of words alone is data too, as a default scenario is, if it has a cell for each column."""
        row = rows[index]
        fills_columns = (
            len(row) == len(header) and len(filled(row)) > 1 and bool(filled(row[margin + 1 + has_figures :]))
        )
        return (fills_columns or _holds_data(row)) and not is_term(index)

    last = next(filter(is_data, range(end - 1, top, -1)), top)
    for index in range(last + 1, end):
        cells = filled(rows[index])
        if not cells or _reads_as_note(cells[0]) or is_term(index):
            return index
    return end


def _states_a_term(row: Row) -> bool:
    """A line such as Recovery, 25%."""
    cells = filled(row)
    terms = (Role.RECOVERY, Role.COUPON, Role.NOTIONAL, Role.CURRENCY, Role.DATE)
    return len(cells) == 2 and role_of(cells[0]) in terms and not is_like_a_ticker(cells[0])


def _is_note(rows: Sequence[Row], at: int) -> bool:
    """Straight under the table, "Base: no change" may as well be a row of it."""
    cells = filled(rows[at])
    is_apart = not all(map(filled, rows[max(at - 8, 0) : at])) or says(cells[0], r"^(\W|sources?\b|notes?\b)")
    return _states_a_term(rows[at]) or (
        is_apart and _reads_as_note(cells[0]) and (len(cells) == 1 or shows_date(cells[1]))
    )


def _reads_as_note(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_NOTE.search(cell.strip()))


def _holds_data(row: Row) -> bool:
    cells = filled(row)
    figures = sum(_is_figure(cell) or _is_tenor(cell) for cell in cells)
    if figures == 1 and _reads_as_note(cells[0]):
        return any(_is_figure(cell) and not shows_date(cell) for cell in cells)
    return figures > 0


def _later_headers(rows: Sequence[Row], data: range) -> list[int]:
    """The rows among the data that are headers. What follows one would be read under the first one's headings."""
    probe = max((column for column, cell in enumerate(rows[data.start]) if _is_figure(cell)), default=0)
    wordy = (
        at
        for at in rows_without_a_number(rows, probe)
        if at in data and not _DIGITS.fullmatch(str(rows[at][probe : probe + 1] and rows[at][probe]))
    )
    return [
        at for at in wordy if _headings(rows[at]) > 1 and not _starts_with_a_heading(rows, range(at - 1, at + 2, 2))
    ]


def _may_be_side_by_side(rows: Sequence[Row], top: int) -> bool:
    """Whether the header has a gap. With headings down the side, that is only an empty row of the table."""
    has_gap = re.search("x_+x", "".join("_" if is_blank(cell) else "x" for cell in rows[top][:SAMPLE])) is not None
    return has_gap and not all(_starts_with_a_heading(rows, range(at, at + 2)) for at in (top + 1, top + 3))


def _check_one_table(rows: Sequence[Row], headers: Sequence[int], name: str, flag: str, first_column: int) -> None:
    """Refuses a sheet of several tables, and names each by its range. `headers` are rows known to start one."""
    in_use = sorted({column for row in rows[: 10 * SAMPLE] for column, cell in enumerate(row) if not is_blank(cell)})
    tables = []
    for _, run in groupby(enumerate(in_use), lambda pair: pair[1] - pair[0]):
        left, *_, right = 2 * [column for _, column in run]
        part = [row[left : right + 1] for row in rows]
        tops = [
            at
            for at, row in enumerate(part)
            if _is_a_header(row) and (at in headers or not (at and any(map(_is_a_header, part[at - 1 : at]))))
        ]
        for top, end in pairwise([*tops, len(part)]):
            if len(body := [at for at in range(top, end) if _has_figure(part[at])]):
                start, stop = (column_letters(first_column + column + 1) for column in (left, right))
                cells = f"{start}{top + 1}:{stop}{body[-1] + 1}"
                tables.append((cells, top, filled(part[top])[:2]))
    corners = [str(first) for *_, first in tables if role_of(first[0]) not in (None, Role.DATE)]
    if headers or len({top for _, top, _ in tables}) > 1 or len(set(corners)) < len(corners):
        ranges = [cells for cells, *_ in tables]
        reason = f"{name} has {max(len(ranges), 2)} tables, in {' and '.join(ranges[:8])}"
        if flag:
            raise Doubt(f"{reason}: give {flag} the cells of the one to read", flag, ranges)
        raise InputError(f"{reason}, counting from its first cell: select one of them")


def _is_a_header(row: Row) -> bool:
    cells = filled(row)
    return len(cells) > 1 and (
        _headings(row) > (not all(map(is_text, cells))) or all(says(x, wordings.ONE_SIDE) for x in cells)
    )
