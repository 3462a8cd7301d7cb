"""The files of one run of the command line. Each is read once, however many trials a refusal takes."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from functools import partial

from cdsxl.cli.progress_bar import progress_bar
from cdsxl.errors import Doubt, InputError
from cdsxl.jobs.commands.kinds import kind_of
from cdsxl.market.conventions import Settings
from cdsxl.market.dates import to_date
from cdsxl.reading.files.loading import read_table
from cdsxl.reading.files.source import Source
from cdsxl.reading.headers.column_map import ColumnMap, Layout
from cdsxl.reading.values.dates import read_dates
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Table

_MOST_PARTS_LOOKED_AT = 12


class Files:
    def __init__(self) -> None:
        self._read: dict[Source, tuple[Table, list[str]] | InputError] = {}
        self.column_maps: dict[str, ColumnMap] = {}  # the last of each table

    def read(self, source: Source, kinds: Collection[Layout | None] = ()) -> tuple[Table, list[str]]:
        """The table, and notes on how it was read. Of several in a file, those of the `kinds` wanted are offered."""
        if source not in self._read:
            self._read[source] = self._outcome(source)
        outcome = self._read[source]
        if isinstance(outcome, Doubt) and kinds and len(outcome.choices) <= _MOST_PARTS_LOOKED_AT:
            suitable = [choice for choice in outcome.choices if self._holds(source, outcome.setting, choice, kinds)]
            raise Doubt(str(outcome), outcome.setting, suitable or outcome.choices)
        if isinstance(outcome, InputError):
            raise outcome
        return outcome

    def last_dates(self) -> list[str]:
        """The latest date of observation in each table that has been read."""
        columns = (read_dates(column_map.cells(Role.DATE)) for column_map in self.column_maps.values())
        lasts = (max((date for date in dates if isinstance(date, int)), default=0) for dates in columns)
        return [to_date(last).isoformat() for last in dict.fromkeys(lasts) if last]

    def _outcome(self, source: Source) -> tuple[Table, list[str]] | InputError:
        notes: list[str] = []
        try:
            with progress_bar(f"Reading {source.name}") as progress:
                table = read_table(source, notes, progress)
        except InputError as error:
            return error
        return replace(table, on_read=partial(self.column_maps.__setitem__, table.name)), notes

    def _holds(self, source: Source, flag: str, choice: str, kinds: Collection[Layout | None]) -> bool:
        """Whether that sheet or range may be one of `kinds`."""
        if choice and flag.endswith(("sheet", "range")):
            part = replace(source, sheet=choice) if flag.endswith("sheet") else replace(source, cells=choice)
            with suppress(InputError):
                return kind_of(self.read(part)[0], Settings()) in kinds
        return True
