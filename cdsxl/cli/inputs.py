"""The files and settings that a command names."""

import argparse
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cdsxl.cli.messages import say
from cdsxl.cli.progress_bar import progress_bar
from cdsxl.errors import InputError
from cdsxl.reading import unused
from cdsxl.reading.files.loading import read_table
from cdsxl.reading.files.source import Remarks, Source
from cdsxl.reading.headers.titles import check_quote_titles, check_rate_titles, check_trade_titles
from cdsxl.reading.settings import read_settings
from cdsxl.reading.values.cells import looks_numeric
from cdsxl.reading.values.table import Table

_FILE_SUFFIX = re.compile(r"\.[a-z]+$", re.IGNORECASE)  # 20260507.csv looks like a number with a unit


class Inputs:
    """Reads a command's files, and keeps the notes on how they were read."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self._arguments = arguments
        self.settings = "; ".join(arguments.set) if arguments.set else None
        self.notes: list[str] = []

    def quotes(self, path: Path, flag_prefix: str) -> Table:
        table, titles = self.table(path, flag_prefix)
        check_quote_titles(titles, table, self._arguments.recovery, read_settings(self.settings))
        return table

    def trades(self) -> Table:
        table, titles = self.table(self._arguments.trades, "--trades-")
        check_trade_titles(titles, table, read_settings(self.settings))
        return table

    def rates(self) -> Table | str | None:
        typed: str | None = self._arguments.rates
        if typed is not None and (not looks_numeric(typed) or _FILE_SUFFIX.search(typed)):
            if not typed.strip():
                raise InputError("--rates is empty: give a flat rate such as 3.5%, or a file")
            table, titles = self.table(Path(typed), "--rates-")
            check_rate_titles(titles, table, read_settings(self.settings))
            return table
        if self._arguments.rates_sheet or self._arguments.rates_range:
            raise InputError("--rates-sheet and --rates-range choose part of a file: give that file as --rates")
        return typed

    def table(self, path: Path, flag_prefix: str) -> tuple[Table, list[str]]:
        """A file's table, and the titles and notes around it."""
        stem = flag_prefix.removeprefix("--").replace("-", "_")
        sheet, cells = getattr(self._arguments, f"{stem}sheet"), getattr(self._arguments, f"{stem}range")
        source, remarks = Source(path, sheet, cells, self._arguments.encoding, flag_prefix), Remarks()
        with progress_bar(f"Reading {source.name}") as progress:
            table = read_table(source, remarks, progress)
        for note in remarks.notes:
            self.note(note)
        return table, remarks.left_out

    def note(self, note: str) -> None:
        say(f"Note: {note}")
        self.notes.append(note)

    @contextmanager
    def noting_unused_columns(self) -> Iterator[None]:
        """Says which columns of the tables read inside the block were not used."""
        with unused.watching() as readings:
            yield
        for column_map in {column_map.table.name: column_map for column_map in readings}.values():
            for remark in column_map.remarks:
                self.note(f"{column_map.table.name}: {remark}")
            if titles := column_map.unused:
                self.note(f"{column_map.table.name}: columns not used: {', '.join(titles)}")
