"""Where a table is (a file, and the part of it that the user chose)."""

import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from cdsxl.errors import Doubt, InputError

_A1_RANGE = re.compile(r"([A-Z]{1,3})([1-9][0-9]{0,6})?:([A-Z]{1,3})([1-9][0-9]{0,6})?")


@dataclass(frozen=True)
class Area:
    """Rows and columns counted from zero. The default is the whole sheet."""

    rows: range = range(sys.maxsize)
    columns: range = range(sys.maxsize)


@dataclass(frozen=True)
class Source:
    path: Path
    sheet: str | None = None
    cells: str | None = None  # such as B4:J20
    encoding: str | None = None
    flag_prefix: str = "--"  # so that a message names this file's own flag: --sheet, or --rates-sheet

    @property
    def name(self) -> str:
        """What messages call the table."""
        return f"{self.path.name} [{self.sheet}]" if self.sheet else self.path.name

    def area(self) -> Area:
        if self.cells is None:
            return Area()
        match = _A1_RANGE.fullmatch(self.cells.replace("$", "").strip().upper())
        if not match or (match[4] and not match[2]):
            raise Doubt(
                f'{self.flag_prefix}range is "{self.cells}": give cells such as B4:J20, or columns such as B:J '
                f"(the sheet goes in {self.flag_prefix}sheet)",
                f"{self.flag_prefix}range",
            )
        left, right = sorted((_column_number(match[1]), _column_number(match[3])))
        top, bottom = sorted((int(match[2] or 1), int(match[4] or sys.maxsize)))
        return Area(range(top - 1, bottom), range(left - 1, right))

    def choose_sheet(self, titles: Sequence[str], has_table: Callable[[str], bool]) -> str:
        """The sheet asked for, or else the only one with a table. Among several, none is picked for the user."""
        flag = f"{self.flag_prefix}sheet"
        if self.sheet is not None:
            for title in titles:
                if title.strip().casefold() == self.sheet.strip().casefold():
                    return title
            reason = f'{self.path.name} has no sheet "{self.sheet}": give {flag} one of {_quoted(titles)}'
            raise Doubt(reason, flag, titles)
        used = [title for title in titles if len(titles) == 1 or has_table(title)]
        if not used:
            raise InputError(
                f"{self.name} has no table of figures on any visible sheet: check that it is the right file"
            )
        if len(used) > 1:
            raise Doubt(
                f"{self.name} has {len(used)} sheets with tables: give {flag} one of {_quoted(used)}", flag, used
            )
        return used[0]


def _column_number(letters: str) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _quoted(titles: Sequence[str]) -> str:
    return ", ".join(f'"{title}"' for title in titles)
