"""The commands and their flags."""

import argparse
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from cdsxl.version import __version__

_NEGATIVE = re.compile(r"-[\d.]")
_PART_OF_A_FILE = re.compile(r"--([a-z]+-)*(sheet|range)")
_STATUSES = "Exit status: 0 all good; 1 some names or trades failed and the rest were written; 2 the input was refused."


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """The command that the words give. A request for help, or a flag that does not exist, ends the program."""
    parser, call = _parsers()
    if argv and argv[0] == "call":
        return _parse_call(call, argv[1:])
    return parser.parse_args(_with_negatives_attached(argv) or ["--help"])


def _parse_call(parser: argparse.ArgumentParser, words: Sequence[str]) -> argparse.Namespace:
    """Values may be negative and may follow flags. Flags such as --by and --quotes-sheet depend on the function."""
    from cdsxl.catalog import FUNCTIONS
    from cdsxl.cli.call_inputs import optional_flags  # slow to import

    if {"-h", "--help"}.intersection(words):
        _print_help_on_call(parser, words)
    optional = optional_flags(FUNCTIONS.values())
    for flag in dict.fromkeys(word.partition("=")[0] for word in words):
        if flag in optional or _PART_OF_A_FILE.fullmatch(flag):
            parser.add_argument(flag, help=argparse.SUPPRESS)
    spaced = [f" {word}" if _NEGATIVE.match(word) else word for word in words]  # a word with a space is no flag
    return parser.parse_intermixed_args(spaced, argparse.Namespace(command="call"))


def _print_help_on_call(parser: argparse.ArgumentParser, words: Sequence[str]) -> None:
    """On the function that the words name, or else on all; and exits."""
    from cdsxl.cli.call_help import function_help, functions_help  # slow to import

    names = [word for word in words if word not in ("-h", "--help")]
    is_of_one = bool(names) and not names[0].startswith("-")
    print(function_help(names[0]) if is_of_one else f"{parser.format_help()}\n{functions_help()}")
    parser.exit()


def _with_negatives_attached(argv: Sequence[str]) -> list[str]:
    """argparse would take the value in `--rates -0.5%` for a flag."""
    words: list[str] = []
    for word in argv:
        if words and words[-1] in ("--rates", "--recovery") and _NEGATIVE.match(word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def _parsers() -> tuple[argparse.ArgumentParser, argparse.ArgumentParser]:
    """That of the whole command line, and that of `call`."""
    parser = argparse.ArgumentParser(
        prog="cdsxl", description="Survival probabilities, values and risk from CDS quotes.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"cdsxl {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, **options: Any) -> argparse.ArgumentParser:
        # An abbreviation that works today would stop working when a flag is added.
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False, **options)

    read = command("read", "Show how a file is understood: its layout, each column, and any doubt.")
    read.add_argument("file", type=Path, metavar="FILE", help="any table that cdsxl takes, as CSV or a workbook")
    read.add_argument("--trade-date", metavar="D", help="such as 2026-05-07, to check maturities against")
    _add_setting_and_output_flags(read)
    _add_file_flags(read, {"--": "FILE"})

    strip = command("strip", "Strip curves from a CSV file or a workbook of CDS quotes or of bonds.", epilog=_STATUSES)
    strip.add_argument("file", type=Path, metavar="FILE", help="quotes in any layout, or a list of bonds")
    strip.add_argument(
        "--model", metavar="M", help="simple, full, accrual, discrete, midpoint, exact, continuous, triangle or isda"
    )
    strip.add_argument("--at", action="append", metavar="MATURITIES", help="report at these instead, such as 1Y,3Y,10Y")
    _add_calculation_flags(strip, {"--": "FILE", "--rates-": "the rates file"})

    book = command("book", "Value a book of trades, with its risk, in the ISDA standard model.", epilog=_STATUSES)
    book.add_argument("trades", type=Path, metavar="TRADES", help="the columns Name, Side, Notional, Maturity, Coupon")
    book.add_argument(
        "quotes",
        type=Path,
        nargs="?",
        metavar="QUOTES",
        help="a row of quotes a name; not needed if the trades have theirs",
    )
    book.add_argument("--by", metavar="HEADING", help="total by a heading of the trades or the quotes, or by Total")
    book.add_argument("--columns", metavar="HEADINGS", help='the columns to show, such as "Trade ID, Principal, CS01"')
    _add_calculation_flags(book, {"--trades-": "TRADES", "--quotes-": "QUOTES", "--rates-": "the rates file"})

    call = command("call", "Run any worksheet function on files and values.", epilog=_STATUSES)
    call.add_argument("function", metavar="FUNCTION", help="such as cdsCva; cdsxl call --help lists them")
    call.add_argument(
        "values",
        nargs="*",
        default=[],
        metavar="ARGUMENT",
        help='a file or a value for each argument, in order; "" skips one. '
        "An optional one may be named instead, as in --by Total. "
        "Flags named after an argument, such as --quotes-sheet and --quotes-range, choose a part of its file",
    )
    _add_setting_and_output_flags(call)
    _add_file_flags(call, {})

    command("install", "Set up the add-in in Excel, on Windows.")
    command("uninstall", "Remove the add-in from Excel.")
    command("doctor", "Find out why the add-in does not work.")
    build = command("build", "Write cdsxl.xlam and the sample workbooks.")
    build.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder to write to")
    return parser, call


def _add_calculation_flags(parser: argparse.ArgumentParser, files: dict[str, str]) -> None:
    add = parser.add_argument
    add("--recovery", metavar="R", help="such as 0.4 or 40%% (the default); a Recovery column overrides it")
    add("--trade-date", metavar="D", help="such as 2026-05-07; for strip, a file that has dates needs none")
    add(
        "--rates",
        metavar="FILE_OR_NUMBER",
        help="a flat rate such as 3.5%%, or a file of swap rates, zero rates or discount factors",
    )
    _add_setting_and_output_flags(parser)
    _add_file_flags(parser, files)


def _add_setting_and_output_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--set", action="append", metavar='"LABEL=VALUE"', help="a setting, such as currency=USD; may be repeated")
    add("--format", choices=("table", "csv", "json"), help="table by default; csv and json carry full precision")
    add("--out", type=Path, metavar="FILE", help="write to a .csv, .json or .txt file, or an .xlsx report")


def _add_file_flags(parser: argparse.ArgumentParser, files: dict[str, str]) -> None:
    add = parser.add_argument_group("finding the table in a file").add_argument
    for prefix, file in files.items():
        add(f"{prefix}sheet", metavar="NAME", help=f"the sheet of {file}, if it has several")
        add(f"{prefix}range", metavar="CELLS", help=f"the cells of {file}, such as B4:J20")
    add("--encoding", metavar="NAME", help="the code page of text files that are not Unicode, such as cp1251")
