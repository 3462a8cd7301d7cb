"""Evaluates one call of the record against whichever cdsxl is imported, and gives its answer as plain data.

Of a failure only the kind is kept (the error's code, the exception's class or the exit status), as wordings may change.
"""

import contextlib
import csv
import datetime as dt
import io
import itertools
import json
import re
import shlex
import tempfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd

import cdsxl
from cdsxl import udfs
from cdsxl.cli import main
from tests.released import inputs

RECORDS = sorted(Path(__file__).parent.glob("*/*.txt"))
ARROW = "  ->  "
_ERROR = re.compile(r"#(VALUE!|NUM!|N/A|DIV/0!|REF!|NAME\?|NULL!)(?= .{12})")


def lines_of(record):
    """Each line's call and what is recorded for it."""
    return [line.partition(ARROW)[::2] for line in record.read_text(encoding="utf-8").splitlines()]


def answer(call):
    names = (
        vars(udfs) | vars(inputs) | inputs.LIBRARIES | {"cdsxl": cdsxl, "run": run, "alike": alike, "account": account}
    )
    try:
        return plain(eval(call, names))
    except cdsxl.CdsError as error:
        return {"raises": next(kind.__name__ for kind in type(error).__mro__ if kind.__name__ in cdsxl.__all__)}


def plain(value):
    match value:
        case pd.DataFrame():
            cells = value.assign(Error=value["Error"] != "") if "Error" in value else value
            return plain({"index": [value.index.name, *value.index], "columns": list(value), "cells": cells.to_numpy()})
        case np.ndarray() | np.generic():
            return plain(value.tolist())
        case dict():
            return {key: plain(each) for key, each in value.items()}
        case list() | tuple():
            return [plain(each) for each in value]
        case dt.date():
            return f"{type(value).__name__} {value.isoformat()}"
        case float():
            return None if np.isnan(value) else float(f"{value:.13g}")
        case str() if (error := _ERROR.match(value)) and "internal fault" not in value:
            return error[0]
    return value


def alike(call, wordings):
    """What `call` gives for the first of `wordings`, and for any other that gives something else."""
    answers = {wording: plain(call(wording)) for wording in wordings.split("|")}
    first, *_ = answers.values()
    return [first, {wording: each for wording, each in answers.items() if each != first}]


def account(rows):
    """What `cdsRead` says of a table, without the words of its doubts and failures."""
    return [
        [item, unit] if item in {"Doubt", "Check", "Fails"} else [item, text, unit] for item, text, unit in rows if item
    ]


def run(words, encoding="utf-8", **files):
    """A command, in a folder that holds `files`. `q_csv` is q.csv: rows, or text with / between its lines."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, content in files.items():
            _save(Path(name.replace("_", ".")), content, encoding)
        arguments, printed = shlex.split(words), io.StringIO()
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()):
            try:
                status = main(arguments)
            except SystemExit as stop:
                status = stop.code
        flags = dict(itertools.pairwise(arguments))
        if "--out" not in flags:
            return [status, _parsed(printed.getvalue(), flags.get("--format"))]
        out = Path(flags["--out"])
        if out.suffix == ".xlsx":
            return [status, openpyxl.load_workbook(out).sheetnames]
        return [status, _parsed(out.read_text(encoding="utf-8-sig"), out.suffix[1:])]


def _save(path, content, encoding):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in content.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(path)
    elif isinstance(content, str):
        path.write_text(content.replace(" / ", "\n"), encoding=encoding)
    else:
        with path.open("w", newline="", encoding=encoding) as file:
            csv.writer(file).writerows(content)


def _parsed(text, form):
    if not text:
        return None
    if form == "json":
        return json.loads(text)
    if form == "csv":
        return [[_number_or_text(cell) for cell in row] for row in csv.reader(io.StringIO(text))]
    lines = text.splitlines()
    rule = next((index for index, line in enumerate(lines) if line.startswith("--")), 1)
    return [" ".join(line.split()) for line in lines[rule - 1 :] if line.strip("- ")]


def _number_or_text(cell):
    return float(cell) if re.fullmatch(r"-?\d+\.\d+(e-?\d+)?|-?\d+e-\d+", cell) else cell
