"""The words of `cdsxl call`, as a worksheet function's arguments."""

import argparse
import csv
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from cdsxl import udfs
from cdsxl.catalog import FUNCTIONS, Argument, Function
from cdsxl.cli.files import Files
from cdsxl.cli.inputs import Inputs
from cdsxl.errors import Doubt, InputError
from cdsxl.jobs.commands.kinds import kind_taken_by
from cdsxl.reading.headers.column_map import ColumnMap, Layout
from cdsxl.reading.settings import read_settings
from cdsxl.reading.values.cells import Cell, looks_numeric, read_word
from cdsxl.reading.values.table import Given
from cdsxl.writing.results import Facts

_FILE_SUFFIX = re.compile(r"\.([ct]sv|txt|dat|prn|xls[xmb]?|ods|json|xml|pdf)$", re.IGNORECASE)
_LISTS = (Layout.TRADES, Layout.BONDS)
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?")


def function_named(name: str) -> Function:
    return read_word(name, {each: FUNCTIONS[each] for each in udfs.__all__}, "a worksheet function")


def signature_of(function: Function) -> str:
    return " ".join(f"[{each.name}]" if each.optional else each.name for each in function.arguments)


def optional_flags(functions: Iterable[Function]) -> dict[str, str]:
    """The name of each optional argument, by its flag. Settings have --set."""
    names = (each.name for function in functions for each in function.arguments if each.optional)
    return {_flag_prefix(name).removesuffix("-"): name for name in names if name != "settings"}


def blank_for(argument: Argument) -> str:
    """What stands for the argument in a command that the user is to fill in."""
    name = re.sub("(?=[A-Z])", " ", argument.name).lower()
    return "<YYYY-MM-DD>" if name.endswith("date") else "<rate or file>" if name.endswith("rates") else f"<your {name}>"


class CallInputs(Inputs):
    """The files and values that `cdsxl call` gives a function."""

    def __init__(self, arguments: argparse.Namespace, files: Files) -> None:
        super().__init__(arguments, files)
        self.function = function = function_named(arguments.function)
        names = [argument.name for argument in function.arguments]
        if not sum(not each.optional for each in function.arguments) <= len(arguments.values) <= len(names):
            raise InputError(
                f"{function.name} takes {signature_of(function) or 'no arguments'}, but was given "
                f'{len(arguments.values)}. Put quotes around a value with spaces in it, and write "" to skip one. '
                f"cdsxl call {function.name} --help says what each is"
            )
        if self.settings and "settings" not in names:
            raise Doubt(f"{function.name} takes no settings: leave out --set", "--set", [""])
        self.words = dict.fromkeys(names, "") | dict(zip(names, map(str.strip, arguments.values), strict=False))
        self._take_flags()
        self.paths = {name: Path(word) for name, word in self.words.items() if _is_file(word)}
        self._check_parts()

    @property
    def facts(self) -> Facts:
        """As one line, since a label beside a figure would make the report's summary a second table."""
        given = ", ".join(f"{name}={word}" for name, word in self.words.items() if word)
        return [(label, text) for label, text in (("Arguments", given), ("Settings", self.settings)) if text]

    def values(self) -> list[Given]:
        settings = self.all_settings()
        return [settings if name == "settings" else self._value(name) for name in self.words]

    def listed_row_by_row(self) -> ColumnMap | None:
        """The file of trades or bonds as it was read, if the result has a row for each and the usual columns."""
        has_a_row_each = "bonds" in self.words or self.words.get("by") == ""
        if not has_a_row_each or self.words.get("columns"):
            return None
        return next((each for each in self.files.column_maps.values() if each.layout in _LISTS), None)

    def _value(self, name: str) -> Given:
        if name not in self.paths:
            return _typed(self.words[name])
        return self.table(self.paths[name], _flag_prefix(name), kind_taken_by(name))

    def all_settings(self) -> Given:
        """Those in the function's own argument, and those of --set."""
        if "settings" not in self.paths:
            return "; ".join(filter(None, (self.words.get("settings"), self.settings))) or None
        table = self.table(self.paths["settings"], _flag_prefix("settings"))
        table = replace(table, rows=[*table.rows, [self.settings, *[None] * (table.width - 1)]])
        try:
            read_settings(table)
            if table.titles:
                raise InputError("some of its rows were left out")
        except InputError as error:
            cure = 'To give settings with --set alone, write "" in their place'
            raise InputError(f"{table.name} stands where the settings belong, and {error}. {cure}") from None
        return table

    def _take_flags(self) -> None:
        """An optional argument may be given by name, as in --by Total, so that none need be skipped."""
        own = optional_flags([self.function])
        for flag, name in optional_flags(FUNCTIONS.values()).items():
            word = getattr(self.arguments, flag.removeprefix("--").replace("-", "_"), None)
            if word is None:
                continue
            if flag not in own:
                has = f", which has {', '.join(own)}" if own else ""
                raise InputError(f"{flag} is no argument of {self.function.name}{has}: leave it out")
            if self.words[name]:
                raise InputError(f'{name} is given twice, as "{self.words[name]}" and by {flag}: leave one out')
            is_list = name == "at" and "," in word and "{" not in word and not _is_file(word)  # as strip takes it
            self.words[name] = f"{{{word.replace(',', ';')}}}" if is_list else word.strip()

    def _check_parts(self) -> None:
        """Each file has its own flags for a sheet and a range, named after its argument."""
        flags = {f"{_flag_prefix(name)}{part}" for name in self.paths for part in ("sheet", "range")}
        for stem, value in vars(self.arguments).items():
            if value and stem.endswith(("sheet", "range")) and (flag := f"--{stem.replace('_', '-')}") not in flags:
                raise InputError(
                    f"{flag} belongs to no file of this call. It takes {', '.join(sorted(flags)) or 'none'}"
                )


def _flag_prefix(argument: str) -> str:
    return f"--{re.sub('(?=[A-Z])', '-', argument).lower()}-"


def _is_file(word: str) -> bool:
    if _FILE_SUFFIX.search(word):
        return True
    with suppress(OSError, ValueError):  # text that no file could be called
        return bool(word) and not looks_numeric(word) and Path(word).exists() and not Path(word).is_dir()
    return False


def _typed(word: str) -> Given:
    """One value, or an array as Excel writes it: {1Y,35;5Y,70}."""
    if word[:1] + word[-1:] != "{}":
        return _cell(word)
    return [list(map(_cell, row)) for row in csv.reader(word[1:-1].split(";"), skipinitialspace=True)]


def _cell(text: str) -> Cell:
    return float(text) if _PLAIN_NUMBER.fullmatch(text.strip()) else text.strip() or None
