"""A command with answers put in, and its text for pasting into sh, cmd or PowerShell."""

import re
import shlex
import sys
from argparse import Namespace
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from cdsxl.errors import Doubt, InputError
from cdsxl.reading.doubts import LISTS
from cdsxl.reading.values.cells import squeezed

QUOTES_FILE = "--quotes"  # a doubt's name for the second file of `cdsxl book`, which has no flag
_BLANK = re.compile(
    r"<(such as .*|[^<>]*\|[^<>]*|YYYY-MM-DD|rate or file|(file of|your) [a-z ]+)>"
)  # that was not filled in

_POSITIONAL = ("command", "file", "trades", "quotes", "function", "values")
_DATE = "YYYY-MM-DD"
_FREE_ANSWERS = {
    "--trade-date": _DATE,
    "valuation date": _DATE,
    "--rates": "rate or file",
    QUOTES_FILE: "file of quotes",
}
_BY_EXAMPLE = ("tenor", "coupon", "settlement days", "--encoding")  # their choices are not all that there are
PASSING_OVER = ("not quoted", "ignore columns")  # which have nothing to choose
_BETWEEN_SETTINGS = re.compile(r"[;\n]|,(?=[a-zA-Z _]+=)")
_NEEDS_NO_QUOTES = re.compile(r"(--|(?!-))[\w./:=+%-]+", re.ASCII)
_ACTS_IN_DOUBLE_QUOTES = re.compile(r'["`!\N{LEFT DOUBLE QUOTATION MARK}]|\$[^\s).|>]|\\[\\$]|\\$')


def answered(arguments: Namespace, answers: Iterable[tuple[str, str]]) -> Namespace:
    """The command with each flag or setting as answered, in place of what it had. A list is added to."""
    changed = Namespace(**vars(arguments))
    added = []
    for label, value in answers:
        if label.startswith("--"):
            stem = label.removeprefix("--").replace("-", "_")
            setattr(changed, stem, Path(value) if label == QUOTES_FILE else value or None)
            continue
        added.append(f"{label}={value}" if label else value)
        if label and label not in LISTS:
            changed.set = [kept for text in changed.set or () if (kept := _without(label, text))]
            if arguments.command == "call":
                changed.values = [_without(label, text) for text in changed.values]
    changed.set = [*(changed.set or ()), *added] or None
    return changed


def with_blanks(arguments: Namespace, doubts: Sequence[Doubt]) -> Namespace:
    """The command with each doubt's choices between < and >, so that none passes for the answer."""
    choices: dict[str, list[str]] = defaultdict(list)
    either_or = []
    for doubt in doubts:
        if doubt.otherwise:
            either_or.append("|".join(f"{label}={_as_typed(label, value)}" for label, value in doubt.answers))
        else:
            choices[doubt.setting] += [_as_typed(doubt.setting, str(choice)) for choice in doubt.choices]
    blanks = [(label, _blank(label, list(dict.fromkeys(each)))) for label, each in choices.items()]
    return answered(arguments, [*blanks, *(("", f"<{text}>") for text in dict.fromkeys(either_or))])


def command_text(arguments: Namespace) -> str:
    return " ".join(map(_quoted, ("cdsxl", *_words(arguments))))


def check_filled_in(arguments: Namespace) -> None:
    """Refuses a command that was pasted with its blanks still in it."""
    if blanks := [found[0] for word in _words(arguments) if (found := _BLANK.search(word))]:
        raise InputError(f"put your answer in place of {' and '.join(blanks)}, without the < and >")


def _blank(label: str, choices: Sequence[str]) -> str:
    if label in PASSING_OVER or choices == [""]:
        return ", ".join(choices)
    if label in _FREE_ANSWERS:
        return f"<{_FREE_ANSWERS[label]}>"
    if label in _BY_EXAMPLE or not choices:
        return f"<such as {' or '.join(choices) or _example_of(label)}>"
    return f"<{'|'.join(choices)}>"


def _example_of(label: str) -> str:
    return {"--recovery": "0.4"}.get(label, "A1:C9" if label.endswith("range") else "its heading")


def _as_typed(label: str, value: str) -> str:
    """A heading is found without its punctuation, so what a shell would act on is left out."""
    is_heading = label.endswith(("column", "columns"))
    if is_heading and (_ACTS_IN_DOUBLE_QUOTES.search(value) or re.search("[<>|]", value)):
        return " ".join(re.sub(r"[$`!\\<>|]", " ", value).split())
    return value


def _without(label: str, settings: str) -> str:
    parts = _BETWEEN_SETTINGS.split(settings)
    kept = [part for part in parts if "=" not in part or squeezed(part.partition("=")[0]) != squeezed(label)]
    return settings if kept == parts else "; ".join(map(str.strip, kept))


def _words(arguments: Namespace) -> Iterator[str]:
    given = {stem: value if isinstance(value, list) else [value] for stem, value in vars(arguments).items()}
    for stem in _POSITIONAL:
        yield from (str(value).strip() for value in given.pop(stem, ()) if value is not None)
    for stem, values in given.items():
        flag = f"--{stem.replace('_', '-')}"
        for text in (str(value).strip() for value in values if value is not None):
            text = text.replace("$", "") if stem.endswith("range") else text
            yield from [f"{flag}={text}"] if text.startswith("-") else [flag, text]


def _quoted(word: str) -> str:
    """Double quotes are the only ones that all three shells know. PowerShell drops an empty word, but not a space."""
    if _NEEDS_NO_QUOTES.fullmatch(word):
        return word
    if _ACTS_IN_DOUBLE_QUOTES.search(word) and sys.platform != "win32":
        return shlex.quote(word)
    return '"' + (word.replace('"', '""') or " ") + '"'
