"""Finds all that a refusal should ask for, so that the user is asked once."""

import functools
import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, ParamSpec, TypeVar

from cdsxl.errors import CdsError, Doubt, InputError, all_of
from cdsxl.market.conventions import Settings
from cdsxl.reading.settings import read_settings, with_setting

P = ParamSpec("P")
T = TypeVar("T")
Answers = Mapping[str, str]  # by the label of a setting, or by a flag
Attempt = Callable[[Answers], Iterable[CdsError]]

LISTS = ("ignore columns", "not quoted", "live status", "ended status")  # settings to which a second answer adds
_MOST_TRIALS = 8
_MOST_ROW_DOUBTS = 12
_MOST_TO_PICK_FROM = 2  # among more columns than this, the first is likely the wrong one


def all_doubts(refusal: InputError, attempt: Attempt) -> InputError:
    """The refusal, with the doubts that lie behind it.

    `attempt` does the work again with trial answers. It raises its refusal, or returns the failures of single rows.
    """
    behind = _behind(refusal, attempt, guess=0)
    if behind and any(map(_is_a_guess, (*refusal.each, *behind))):  # keep what does not come of one wrong guess
        shared = set(map(_question, _behind(refusal, attempt, guess=-1)))
        behind = [doubt for doubt in behind if _question(doubt) in shared]
    return all_of([refusal, *behind])


def asking_once(
    function: Callable[P, T], failures_of: Callable[[T], Iterable[CdsError]] = lambda _: (), **in_trials: object
) -> Callable[P, T]:
    """The function, with a refusal that lists every doubt. Only a refusal makes it run again.

    `failures_of` finds the failed rows of a result, and a trial has the arguments `in_trials` if it takes them.
    """
    signature = inspect.signature(function)
    if "settings" not in signature.parameters:
        return function
    in_trials = {name: value for name, value in in_trials.items() if name in signature.parameters}

    def attempt(given: dict[str, Any], answers: Answers) -> Iterable[CdsError]:
        settings = with_answers(read_settings(given.get("settings")), answers)
        trial: Callable[..., T] = function
        return failures_of(trial(**given | in_trials | {"settings": settings}))

    @functools.wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> T:
        try:
            return function(*args, **kwargs)
        except Doubt as refusal:
            given = dict(signature.bind(*args, **kwargs).arguments)
            raise all_doubts(refusal, functools.partial(attempt, given)) from None

    return call


def row_doubts(failures: Iterable[CdsError]) -> list[Doubt]:
    """Of the failures of single rows, the first that each answer would cure.

    A row that only passing over a column would let through, as a tranche, has failed rightly and asks nothing.
    """
    doubts: dict[tuple[str, str], Doubt] = {}
    for failure in failures:
        if isinstance(failure, Doubt) and failure.choices and failure.setting != "ignore columns":
            doubts.setdefault(failure.answers[0], failure)
    return list(doubts.values())[:_MOST_ROW_DOUBTS]


def with_answers(settings: Settings, answers: Answers) -> Settings:
    for label, value in answers.items():
        settings = settings if label.startswith("--") else with_setting(settings, label, value)
    return settings


def _behind(refusal: InputError, attempt: Attempt, guess: int) -> list[Doubt]:
    """The further doubts that trial answers bring out. `guess` is which choice to try of many columns or tables."""
    latest = _doubts_among(refusal.each)
    asked, found = set(map(_question, latest)), []
    answers: dict[str, str] = {}
    for _ in range(_MOST_TRIALS):
        before = dict(answers)
        for doubt in (doubt for doubt in latest if doubt.choices):
            answer = str(doubt.choices[guess if _is_a_guess(doubt) else 0])
            earlier = answers.get(doubt.setting, "").split(", ") if doubt.setting in LISTS else []
            answers[doubt.setting] = ", ".join(filter(None, dict.fromkeys([*earlier, *answer.split(", ")])))
        if answers == before:
            break
        try:
            latest = row_doubts(attempt(answers))
        except InputError as error:  # what is no doubt may come of a trial answer alone, and waits for the real ones
            latest = _doubts_among(error.each)
        except CdsError:
            break
        found += [doubt for doubt in latest if _question(doubt) not in asked]
        asked.update(map(_question, latest))
    return found


def _doubts_among(errors: Sequence[InputError]) -> list[Doubt]:
    return [error for error in errors if isinstance(error, Doubt)]


def _is_a_guess(error: InputError) -> bool:
    """Whether it asks for one of several tables, or of many columns."""
    if not isinstance(error, Doubt):
        return False
    if error.setting.endswith(("sheet", "range")):
        return len(error.choices) > 1
    return error.setting.endswith("column") and len(error.choices) > _MOST_TO_PICK_FROM


def _question(doubt: Doubt) -> tuple[str, ...]:
    """Two doubts with the same question are settled by one answer."""
    return (doubt.setting, *doubt.choices) if doubt.setting in LISTS or doubt.otherwise else (doubt.setting,)
