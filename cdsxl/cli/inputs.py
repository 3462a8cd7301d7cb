"""The files and settings that a command names."""

import argparse
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from cdsxl.cli.messages import say
from cdsxl.cli.progress_bar import progress_bar
from cdsxl.errors import InputError
from cdsxl.jobs.commands.assumptions import or_default
from cdsxl.reading.files.loading import read_table
from cdsxl.reading.files.source import Source
from cdsxl.reading.headers.column_map import ColumnMap
from cdsxl.reading.headers.headings import role_of
from cdsxl.reading.settings import read_settings
from cdsxl.reading.values.cells import looks_numeric
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import SAMPLE, Table

_FILE_SUFFIX = re.compile(r"\.[a-z]+$", re.IGNORECASE)  # 20260507.csv looks like a number with a unit


class Inputs:
    """Reads a command's files, and keeps the notes on how they were read."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self._arguments = arguments
        self.settings = "; ".join(arguments.set) if arguments.set else None
        self.notes: list[str] = []
        self._column_maps: dict[str, ColumnMap] = {}  # the last of each table

    def quotes(self, path: Path, flag_prefix: str) -> Table:
        table, settings = self.table(path, flag_prefix), read_settings(self.settings)
        edges = (*table.rows[0], *(row[0] for row in table.rows[:SAMPLE]))
        has_column = bool(settings.column(Role.RECOVERY)) or Role.RECOVERY in map(role_of, edges)
        or_default(self._arguments.recovery, table, has_column=has_column)
        return table

    def trades(self) -> Table:
        return self.table(self._arguments.trades, "--trades-")

    def rates(self) -> Table | str | None:
        typed: str | None = self._arguments.rates
        if typed is not None and (not looks_numeric(typed) or _FILE_SUFFIX.search(typed)):
            if not typed.strip():
                raise InputError("--rates is empty: give a flat rate such as 3.5%, or a file")
            return self.table(Path(typed), "--rates-")
        if self._arguments.rates_sheet or self._arguments.rates_range:
            raise InputError("--rates-sheet and --rates-range choose part of a file: give that file as --rates")
        return typed

    def table(self, path: Path, flag_prefix: str) -> Table:
        """A file's table. What was assumed or left out is noted."""
        stem = flag_prefix.removeprefix("--").replace("-", "_")
        sheet, cells = getattr(self._arguments, f"{stem}sheet"), getattr(self._arguments, f"{stem}range")
        source = Source(path, sheet, cells, self._arguments.encoding, flag_prefix)
        notes: list[str] = []
        with progress_bar(f"Reading {source.name}") as progress:
            table = read_table(source, notes, progress)
        for note in notes:
            self.note(note)
        return replace(table, on_read=partial(self._column_maps.__setitem__, table.name))

    def note(self, note: str) -> None:
        say(f"Note: {note}")
        self.notes.append(note)

    @contextmanager
    def noting_unused_columns(self) -> Iterator[None]:
        """Says which columns of the tables read inside the block were not used."""
        yield
        for column_map in self._column_maps.values():
            for remark in column_map.remarks:
                self.note(f"{column_map.table.name}: {remark}")
            if titles := column_map.unused:
                self.note(f"{column_map.table.name}: columns not used: {', '.join(titles)}")
