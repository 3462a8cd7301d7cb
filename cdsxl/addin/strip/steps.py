"""Steps for vba_shim/Strip.bas to carry out on a sheet, and the blocks of cells that they name."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from cdsxl.reading.values.table import column_letters
from cdsxl.writing.results import Rows

DATE, PERCENT, YEARS_OR_DATE = "yyyy-mm-dd", "0.00%", "[<1000]General;yyyy-mm-dd"  # number formats
_LONGEST_ADDRESS = 255  # that Excel's Range takes


@dataclass(frozen=True)
class Block:
    top: int  # counted from 1, as on the sheet
    left: int
    height: int = 1
    width: int = 1

    @property
    def bottom(self) -> int:
        return self.top + self.height - 1

    @property
    def right(self) -> int:
        return self.left + self.width - 1

    def cell(self, row: int, column: int) -> "Block":
        return Block(self.top + row, self.left + column)

    def row(self, row: int) -> "Block":
        return Block(self.top + row, self.left, 1, self.width)

    def column(self, column: int) -> "Block":
        return Block(self.top, self.left + column, self.height, 1)

    def through(self, other: "Block") -> "Block":
        top, left = min(self.top, other.top), min(self.left, other.left)
        return Block(top, left, max(self.bottom, other.bottom) - top + 1, max(self.right, other.right) - left + 1)

    def __str__(self) -> str:
        first, last = f"${column_letters(self.left)}${self.top}", f"${column_letters(self.right)}${self.bottom}"
        return first if first == last else f"{first}:{last}"


def parts_of(line: Block, indexes: Sequence[int]) -> str:
    """The address of some cells of a single row or column, given in rising order."""
    cells = [line.cell(index, 0) if line.width == 1 else line.cell(0, index) for index in indexes]
    runs = [list(run) for _, run in groupby(range(len(cells)), lambda i: indexes[i] - i)]
    return ",".join(str(cells[run[0]].through(cells[run[-1]])) for run in runs)


def within_one_address(line: Block, indexes: Sequence[int]) -> Sequence[int]:
    """As many of the first indexes as Excel takes from `parts_of`."""
    counts = range(1, len(indexes) + 1)
    return indexes[: bisect(counts, _LONGEST_ADDRESS, key=lambda count: len(parts_of(line, indexes[:count])))]


class Steps:
    def __init__(self) -> None:
        self._rows: Rows = []
        self._room: Block | None = None

    def add(self, kind: str, cells: Block | str, content: Any = "", detail: Any = "") -> None:
        self._rows.append([kind, str(cells), content, detail])
        if isinstance(cells, Block):
            self._room = cells.through(self._room or cells)

    def rows(self) -> Rows:
        """The room that all the steps need, and then the steps."""
        return [["room", str(self._room), "", ""], *self._rows]
