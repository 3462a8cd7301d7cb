"""What `cdsxl call --help` says of the worksheet functions."""

import shutil
import textwrap
from collections.abc import Iterable

from cdsxl.catalog import FUNCTIONS
from cdsxl.cli.call_inputs import function_named, optional_flags, signature_of

_VALUES = 'Each argument is a file, a value, or an array such as "{1Y,80;5Y,145}".'
_OPTIONAL = 'One in brackets may be left out, skipped with "", or given by its flag: {}.'
_FLAGS = "For the common flags, run cdsxl call --help."


def functions_help() -> str:
    listed = _two_columns((name, FUNCTIONS[name].summary) for name in sorted(FUNCTIONS, key=str.lower))
    return f"functions (cdsxl call FUNCTION --help gives the arguments of one):\n{listed}"


def function_help(name: str) -> str:
    function = function_named(name)
    usage = f"usage: cdsxl call {function.name} {signature_of(function)}".rstrip()
    parts = [textwrap.fill(usage, _width(), subsequent_indent=" " * 7), textwrap.fill(function.summary, _width())]
    if function.arguments:
        listed = _two_columns((argument.name, argument.help) for argument in function.arguments)
        flags = ["--set"] * any(each.name == "settings" for each in function.arguments) + [*optional_flags([function])]
        rules = [_VALUES, *[_OPTIONAL.format(", ".join(flags))] * bool(flags), _FLAGS]
        parts += [f"arguments:\n{listed}", textwrap.fill(" ".join(rules), _width(), break_on_hyphens=False)]
    return "\n\n".join(parts)


def _two_columns(lines: Iterable[tuple[str, str]]) -> str:
    texts = dict(lines)
    margin = max(map(len, texts)) + 4
    return "\n".join(
        textwrap.fill(text, _width(), initial_indent=f"  {name}".ljust(margin), subsequent_indent=" " * margin)
        for name, text in texts.items()
    )


def _width() -> int:
    return max(shutil.get_terminal_size().columns - 2, 60)
