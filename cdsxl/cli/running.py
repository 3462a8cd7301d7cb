"""Runs a command, and turns however it ends into a message and an exit status."""

import argparse
import gc
import io
import sys
from collections.abc import Sequence
from importlib import import_module

from cdsxl.cli.arguments import parse
from cdsxl.cli.messages import say
from cdsxl.errors import CdsError, InputError

_REFUSED = 2
_INTERRUPTED = 130  # as shells report Ctrl+C
_PIPE_CLOSED = 141  # and a reader that has gone


def main(argv: Sequence[str] | None = None) -> int:
    """Run `cdsxl`, and return 0 if all is good, 1 if some names or trades failed, or 2 if the input was refused."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console's code page may lack a name's letters
    gc.set_threshold(100_000)  # or the collector walks a long file's rows again and again
    try:
        return _run(parse(sys.argv[1:] if argv is None else argv))
    except CdsError as error:
        say(f"cdsxl: {error}")
    except MemoryError:
        say("cdsxl: there is not enough memory for this input: close other programs, or split it into several files")
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        return _PIPE_CLOSED
    except Exception as error:  # left to Python, the status would be 1, which promises results
        say(
            f"cdsxl: internal fault ({type(error).__name__}: {error}). Please report it, with the command and its files"
        )
    return _REFUSED


def _run(arguments: argparse.Namespace) -> int:
    # Each command imports its own needs, so that none waits for another's.
    if arguments.command in ("read", "strip", "book", "call"):
        return _run_on_files(arguments)

    from cdsxl.cli import addin_commands as commands

    if arguments.command == "build":
        return commands.build(arguments.out)
    plain_commands = {"install": commands.install, "uninstall": commands.uninstall, "doctor": commands.doctor}
    return plain_commands[arguments.command]()


def _run_on_files(arguments: argparse.Namespace) -> int:
    from cdsxl.cli.command_text import check_filled_in
    from cdsxl.cli.files import Files
    from cdsxl.cli.refusals import refuse

    check_filled_in(arguments)
    files = Files()
    try:
        status: int = import_module(f"cdsxl.cli.{arguments.command}").run(arguments, files)
    except InputError as refusal:
        refuse(refusal, arguments, files)
        return _REFUSED
    return status
