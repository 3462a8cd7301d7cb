"""Says all that a command needs, and ends with the whole command to run."""

import io
from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from contextlib import redirect_stderr
from importlib import import_module

from cdsxl.cli.command_text import PASSING_OVER, answered, command_text, with_blanks
from cdsxl.cli.files import Files
from cdsxl.cli.messages import say
from cdsxl.cli.redirects import redirected
from cdsxl.errors import CdsError, Doubt, InputError, all_of
from cdsxl.reading.doubts import Answers, all_doubts, row_doubts

# What a trial puts for a flag that is missing. The second date is for maturities that have passed by the first.
_STAND_INS = {"--trade-date": "2026-05-07", "--rates": "3%", "--recovery": "0.4"}
_EARLY_DATE = "2001-01-03"


def refuse(refusal: InputError, arguments: Namespace, files: Files) -> None:
    """Lists what is behind the refusal too, which trials of the command find."""
    with redirect_stderr(io.StringIO()):  # a trial's notes are of no use
        needs = list(refusal.each)
        if other := redirected(arguments, files):
            arguments = other.arguments
            needs = _all_needs(other.needs, arguments, files) if other.can_be_tried else list(other.needs)
        else:
            needs = _all_needs(needs, arguments, files)
    if other:
        say(f"cdsxl: {other.reason}" + ". That needs more:" * bool(needs))
    elif len(needs) > 1:
        say(f"cdsxl: {len(needs)} things need settling.")
    else:
        say(f"cdsxl: {needs[0]}")
    if other or len(needs) > 1:
        _say_each(needs)
    if other or any(isinstance(need, Doubt) for need in needs):
        _say_command(arguments, needs)


def offer_cure(failures: Iterable[CdsError], arguments: Namespace, files: Files) -> None:
    """After results in which rows failed: the command that would cure them, if settings would."""
    if doubts := row_doubts(failures):
        with redirect_stderr(io.StringIO()):
            needs = _all_needs(doubts, arguments, files)
        if further := [need for need in needs if need not in doubts]:
            say("These need settling too:")
            _say_each(further)
        _say_command(arguments, needs)


def _say_each(needs: Sequence[InputError]) -> None:
    for number, need in enumerate(needs, 1):
        say(f"  {number}. {need}")


def _say_command(arguments: Namespace, needs: Sequence[InputError]) -> None:
    doubts = [need for need in needs if isinstance(need, Doubt)]
    text = command_text(with_blanks(arguments, doubts))
    steps = ["mend what no flag or setting cures"] * (len(doubts) < len(needs))
    steps += ["check what is passed over"] * any(each.setting in PASSING_OVER and not each.otherwise for each in doubts)
    steps += ["put your answer in place of each <...>"] * ("<" in text)
    say(f"{', '.join(steps).capitalize()}, and run:" if steps else "Run:")
    say(text)


def _all_needs(first: Sequence[InputError], arguments: Namespace, files: Files) -> list[InputError]:
    """What is wrong with the tables comes before the flags that are missing."""

    def attempt(answers: Answers) -> Iterable[CdsError]:
        trial = answered(arguments, answers.items())
        if needs := _past_missing_flags(_needs_of(trial, files), trial, files):
            raise all_of(needs)
        return ()

    needs = _past_missing_flags(first or _needs_of(arguments, files), arguments, files)
    return sorted(all_doubts(all_of(needs), attempt).each, key=_place_in_list) if needs else []


def _place_in_list(need: InputError) -> int:
    return list(_STAND_INS).index(need.setting) if isinstance(need, Doubt) and _is_missing_flag(need) else -1


def _needs_of(arguments: Namespace, files: Files) -> Sequence[InputError]:
    """What a trial of the command is refused for, or else the doubts of its rows. Nothing is written."""
    try:
        return row_doubts(import_module(f"cdsxl.cli.{arguments.command}").trial(arguments, files))
    except InputError as error:
        return error.each
    except CdsError:
        return ()


def _is_missing_flag(error: InputError) -> bool:
    return isinstance(error, Doubt) and error.setting in _STAND_INS and not error.choices


def _past_missing_flags(needs: Sequence[InputError], arguments: Namespace, files: Files) -> Sequence[InputError]:
    """`needs`, after whatever the command is refused for once stand-ins fill its missing flags."""
    flags = {need.setting for need in needs if isinstance(need, Doubt) and _is_missing_flag(need)}
    if not flags:
        return needs

    def is_question(need: InputError) -> bool:
        return isinstance(need, Doubt) and need.setting not in flags

    outcomes = []
    for date in _trial_dates(files) if "--trade-date" in flags else [""]:
        trial = answered(arguments, ((flag, date if flag == "--trade-date" else _STAND_INS[flag]) for flag in flags))
        outcomes.append(_past_missing_flags(_needs_of(trial, files), trial, files))
        if all(map(is_question, outcomes[-1])):
            return [*outcomes[-1], *needs]

    def is_fault_of_table(need: InputError) -> bool:
        """Rather than of a stand-in."""
        is_of_rates = "--rates" in flags and "rates" in str(need)
        return not (is_of_rates or isinstance(need, Doubt)) and all(str(need) in map(str, each) for each in outcomes)

    faults = list(filter(is_fault_of_table, outcomes[0]))
    # Which flags `strip` needs depends on the layout, and that of a table that cannot be read is not known.
    is_unknown = bool(faults) and arguments.command == "strip" and arguments.trade_date is arguments.rates is None
    return [*faults, *filter(is_question, outcomes[0]), *(() if is_unknown else needs)]


def _trial_dates(files: Files) -> Iterator[str]:
    yield _STAND_INS["--trade-date"]
    yield from files.last_dates()  # of the tables that the first trial read
    yield _EARLY_DATE
