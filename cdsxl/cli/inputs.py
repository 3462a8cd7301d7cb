"""The files and settings that a command names."""

import re
from argparse import Namespace
from collections.abc import Collection
from pathlib import Path

from cdsxl.cli.files import Files
from cdsxl.cli.messages import say
from cdsxl.errors import Doubt, all_of
from cdsxl.reading.files.source import Source
from cdsxl.reading.headers.column_map import Layout
from cdsxl.reading.values.cells import looks_numeric
from cdsxl.reading.values.table import Table

_FILE_SUFFIX = re.compile(r"\.[a-z]+$", re.IGNORECASE)  # 20260507.csv looks like a number with a unit


class Inputs:
    """Reads a command's files, and keeps the notes on how they were read."""

    def __init__(self, arguments: Namespace, files: Files) -> None:
        self.arguments, self.files = arguments, files
        self.settings = "; ".join(arguments.set) if arguments.set else None
        self.notes: list[str] = []

    def rates(self) -> Table | str | None:
        typed: str | None = self.arguments.rates
        if typed is not None and (not looks_numeric(typed) or _FILE_SUFFIX.search(typed)):
            if not typed.strip():
                raise Doubt("--rates is empty: give a flat rate such as 3.5%, or a file", "--rates")
            return self.table(Path(typed), "--rates-", Layout.RATES)
        self.check_no_part_of("rates", "--rates")
        return typed

    def table(self, path: Path, flag_prefix: str, *kinds: Layout | None) -> Table:
        """A file's table, which should be of one of `kinds`. What was assumed or left out is noted."""
        stem = flag_prefix.removeprefix("--").replace("-", "_")
        sheet, cells = (getattr(self.arguments, f"{stem}{part}", None) for part in ("sheet", "range"))
        table, notes = self.files.read(Source(path, sheet, cells, self.arguments.encoding, flag_prefix), kinds)
        for note in notes:
            self.note(note)
        return table

    def check_no_part_of(self, stem: str, argument: str) -> None:
        """Refuses the flags for a sheet and a range of a file that was not given."""
        flags = [f"--{stem}-{part}" for part in ("sheet", "range") if getattr(self.arguments, f"{stem}_{part}")]
        if flags:
            reason = f"chooses part of a file: give that file as {argument}, or leave the flag out"
            raise all_of([Doubt(f"{flag} {reason}", flag, [""]) for flag in flags])

    def note(self, note: str) -> None:
        say(f"Note: {note}")
        self.notes.append(note)

    def note_unused_columns(self, shown: Collection[str] = ()) -> None:
        """Of the tables that have been read, but for those `shown` beside the results."""
        for column_map in self.files.column_maps.values():
            for remark in column_map.remarks:
                self.note(f"{column_map.table.name}: {remark}")
            if titles := [title for title in column_map.unused if title not in shown]:
                self.note(f"{column_map.table.name}: columns not used: {', '.join(titles)}")
