"""Picks what to write for a selection, and finds the questions that its reading leaves open."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby, islice
from operator import itemgetter

import numpy as np

from cdsxl.addin.strip import priced_curves, tables
from cdsxl.addin.strip.request import Question, Request, takes_a_list
from cdsxl.addin.strip.steps import Steps
from cdsxl.errors import CdsError, Doubt, InputError
from cdsxl.reading.describe import any_layout
from cdsxl.reading.doubts import Answers, all_doubts
from cdsxl.reading.headers.column_map import Layout
from cdsxl.reading.quotes.any_layout import quote_table
from cdsxl.reading.quotes.detection import layout_of, quote_columns
from cdsxl.reading.values.roles import Role

_PLANS = {
    Layout.CURVE_WITH_PRICES: priced_curves.one_curve,
    Layout.COURSE: priced_curves.course,
    Layout.CURVE: tables.desk_curve,
    Layout.BONDS: tables.bond_curves,
    Layout.TRADES: tables.book,
    Layout.RATES: tables.discount_curve,
}
# Tables that give no figure alone, and the formula that each is for.
_NEED_OTHER_TABLES = {
    Layout.EXPOSURE: "cdsCva(trade date, {}, quotes, recovery, rates)",
    Layout.SCENARIOS: "cdsScenarios(trade date, trades, quotes, recovery, rates, {})",
    Layout.NAMES: "cdsProxy(quotes, {})",
    Layout.INDEX: "cdsIndex(trade date, {}, coupon, recovery, constituents, rates)",
}
_MOST_TRIALS = 60  # each reads the whole selection


def plan(request: Request) -> Steps:
    """The steps for a selection, with a question for each of its doubts; or one refusal that lists all that is needed.

    Answers are tried until the size of the result is known. No figure that comes of a trial is written.
    """
    try:
        return _plan_as_read(request)
    except InputError as refusal:
        faults = {}
        for outcome in islice(_trials(request, refusal), _MOST_TRIALS):
            if isinstance(outcome, Steps):
                return outcome
            if not isinstance(outcome, Doubt):
                faults[str(outcome)] = outcome
        # A fault that every answer comes to is the real obstacle.
        raise faults.popitem()[1] if len(faults) == 1 else all_doubts(refusal, partial(_attempt, request)) from None


def _trials(request: Request, refusal: InputError) -> Iterator[Steps | CdsError]:
    """What comes of each set of answers to a refusal's doubts, and so on for any doubts that lie behind them."""
    for answered in _answered(request, [each for each in refusal.each if isinstance(each, Doubt)]):
        if answered is request:
            return
        try:
            yield _plan_as_read(answered)
        except CdsError as error:
            yield error
            if isinstance(error, InputError):
                yield from _trials(answered, error)


def _answered(request: Request, doubts: list[Doubt]) -> Iterator[Request]:
    """The request with each combination of answers. A doubt that leaves nothing new to ask is passed over."""
    if not doubts:
        yield request
    elif not (questions := _questions(doubts[0], request)):
        yield from _answered(request, doubts[1:])
    else:
        for question in questions:
            others = (each for each in request.questions if each.setting != question.setting)
            yield from _answered(replace(request, questions=(*others, question)), doubts[1:])


def _questions(doubt: Doubt, request: Request) -> list[Question]:
    """The question that a doubt asks, once for each answer to try."""
    questions = []
    asked = {each.setting: each.trial for each in request.questions}
    if doubt.setting == "valuation date" and doubt.setting not in asked:  # starts as today, as the trade date does
        questions.append(Question(doubt.setting, (), request.today, is_filled_in=True))
    for setting, answers in groupby(doubt.answers, itemgetter(0)):
        earlier = asked.get(setting)
        if earlier is None or takes_a_list(setting):
            choices = tuple(answer if earlier is None else f"{earlier}, {answer}" for _, answer in answers)
            questions += [Question(setting, choices, choice) for choice in choices]
    return questions


def _attempt(request: Request, answers: Answers) -> list[CdsError]:
    _plan_as_read(replace(request, questions=tuple(Question(label, (), value) for label, value in answers.items())))
    return []


def _plan_as_read(request: Request) -> Steps:
    table, settings = request.table, request.settings
    layout = any_layout(table, settings)
    if layout is Layout.CURVE:  # dates that are past are a history, however far apart
        layout = layout_of(table, settings, int(request.today))
    if layout in _NEED_OTHER_TABLES:
        formula = _NEED_OTHER_TABLES[layout].format(request.reference)
        raise InputError(f"the selection reads as {layout}, with no quotes to strip. Give it to a formula: ={formula}")
    if layout in _PLANS:
        return _PLANS[layout](request)
    if layout is Layout.HISTORY:
        return tables.through_time(request)
    dates = _own_dates(request)
    return tables.through_time(request) if len(dates) > 1 else tables.grid(request, next(iter(dates), None))


def _own_dates(request: Request) -> list[int]:
    column_map = quote_columns(request.table, request.settings, None, standard=request.model in (None, "isda"))
    dates = None if column_map.column(Role.DATE) is None else quote_table(column_map, request.settings).dates
    return [] if dates is None else [date for date in np.unique(dates).tolist() if date]
