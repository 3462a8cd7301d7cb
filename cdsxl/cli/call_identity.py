"""The user's own columns that tell the trades or bonds of a printed result apart."""

from collections.abc import Sequence

from cdsxl.reading.headers.column_map import ColumnMap
from cdsxl.reading.values.cells import Cell
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import cells_of
from cdsxl.writing.blocks import Block, shown_as_text
from cdsxl.writing.own_columns import is_identifier, is_security_code

_TERMS = (Role.TIER, Role.SIDE, Role.NOTIONAL, Role.COUPON, Role.MATURITY)


def with_identity(block: Block, column_map: ColumnMap) -> Block:
    """After each name, its identifier, or else its terms as written if a name has several rows.

    A result that does not stand row for row beside the table is left as it is.
    """
    names = [as_text(cell) for cell in column_map.cells(Role.NAME)]
    if not block.header or block.header[0] != Role.NAME or [line[0] or "" for line in block.lines] != names:
        return block
    columns = _telling_columns(column_map, [row for row, name in enumerate(names) if name])
    columns = [column for column in columns if column_map.title(column) not in block.header]
    titles = [column_map.title(column) for column in columns]
    added = [
        shown_as_text(title, cells_of(column_map.headed.columns[column]))
        for title, column in zip(titles, columns, strict=True)
    ]
    lines = [[name, *(cells[row] for cells in added), *rest] for row, (name, *rest) in enumerate(block.lines)]
    return Block(block.title, [block.header[0], *titles, *block.header[1:]], lines)


def _telling_columns(column_map: ColumnMap, rows: list[int]) -> list[int]:
    def tells_apart(cells: Sequence[Cell]) -> bool:
        return len({as_text(cells[row]) for row in rows} - {""}) == len(rows)

    for column in column_map.filled:
        title, is_spare = column_map.title(column), column not in (*column_map.uses, *column_map.ignored)
        is_code = is_identifier(title) or is_security_code(title)
        if is_spare and is_code and tells_apart(cells_of(column_map.headed.columns[column])):
            return [column]
    terms = [] if tells_apart(column_map.cells(Role.NAME)) else map(column_map.column, _TERMS)
    return [column for column in terms if column is not None]
