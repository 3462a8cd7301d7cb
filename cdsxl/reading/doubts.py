"""Finds all that a refusal should ask for, so that the user is asked once."""

from collections.abc import Callable, Iterable, Mapping

from cdsxl.errors import CdsError, Doubt, InputError, all_of
from cdsxl.market.conventions import Settings
from cdsxl.reading.settings import with_setting

Answers = Mapping[str, str]  # by the label of a setting, or by a flag

_MOST_TRIALS = 6
_MOST_TO_PICK_FROM = 2  # among more columns than this, the first is too likely wrong for a trial to show anything
_LISTS = ("ignore columns", "not quoted", "live status")  # settings to which a second answer adds


def all_doubts(refusal: InputError, attempt: Callable[[Answers], Iterable[CdsError]]) -> InputError:
    """The refusal, with the doubts that lie behind it.

    `attempt` does the work again with trial answers. It raises its refusal, or returns the failures of single rows.
    """
    found, latest = list(refusal.each), refusal.each
    answers: dict[str, str] = {}
    for _ in range(_MOST_TRIALS):
        before = dict(answers)
        for doubt in latest:
            if isinstance(doubt, Doubt) and _is_worth_trying(doubt):
                answer, earlier = str(doubt.choices[0]), answers.get(doubt.setting)
                answers[doubt.setting] = f"{earlier}, {answer}" if earlier and doubt.setting in _LISTS else answer
        if answers == before:
            break
        try:
            latest = list(
                {
                    each.answers[0]: each for each in attempt(answers) if isinstance(each, Doubt) and each.choices
                }.values()
            )
        except InputError as error:
            latest = error.each
        except CdsError:
            break
        # What is no doubt may come of a trial answer alone, and is left until the real ones are known.
        asked = {_question(doubt) for doubt in found if isinstance(doubt, Doubt)}
        found += [doubt for doubt in latest if isinstance(doubt, Doubt) and _question(doubt) not in asked]
    return all_of(found)


def with_answers(settings: Settings, answers: Answers) -> Settings:
    for label, value in answers.items():
        settings = settings if label.startswith("--") else with_setting(settings, label, value)
    return settings


def _is_worth_trying(doubt: Doubt) -> bool:
    return bool(doubt.choices) and not (doubt.setting.endswith("column") and len(doubt.choices) > _MOST_TO_PICK_FROM)


def _question(doubt: Doubt) -> tuple[str, ...]:
    return (doubt.setting, *doubt.choices) if doubt.setting in _LISTS else (doubt.setting,)
