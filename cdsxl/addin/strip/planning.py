"""Picks what to write for a selection, and finds the questions that its reading leaves open."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from cdsxl.addin.strip import priced_curves, tables
from cdsxl.addin.strip.request import Question, Request
from cdsxl.addin.strip.steps import Steps
from cdsxl.errors import CdsError, Doubt
from cdsxl.reading.describe import any_layout
from cdsxl.reading.headers.column_map import Layout
from cdsxl.reading.quotes.any_layout import quote_table
from cdsxl.reading.quotes.detection import layout_of, quote_columns
from cdsxl.reading.values.roles import Role

_PLANS = {
    Layout.CURVE_WITH_PRICES: priced_curves.one_curve,
    Layout.COURSE: priced_curves.course,
    Layout.CURVE: tables.desk_curve,
    Layout.TRADES: tables.book,
    Layout.RATES: tables.discount_curve,
}
_LISTS = ("ignore columns", "not quoted")  # settings that a second doubt adds to
_MOST_DOUBTS = 6


def plan(request: Request, doubts_left: int = _MOST_DOUBTS) -> Steps:
    """The steps for a selection. Answers to its doubts are tried, but no figure that comes of a trial is written."""
    try:
        return _plan_as_read(request)
    except Doubt as doubt:
        for question in _trials(doubt, request) if doubts_left else ():
            others = (each for each in request.questions if each.setting != doubt.setting)
            with suppress(CdsError):
                return plan(replace(request, questions=(*others, question)), doubts_left - 1)
        raise


def _trials(doubt: Doubt, request: Request) -> list[Question]:
    earlier = next((each for each in request.questions if each.setting == doubt.setting), None)
    if earlier and doubt.setting not in _LISTS:
        return []
    choices = tuple(f"{earlier.trial}, {choice}" if earlier else str(choice) for choice in doubt.choices)
    trials = [Question(doubt.setting, choices, choice) for choice in choices]
    if doubt.setting == "valuation date":  # starts as today, as the trade date does
        trials.insert(0, Question(doubt.setting, (), request.today, is_filled_in=True))
    return trials


def _plan_as_read(request: Request) -> Steps:
    table, settings = request.table, request.settings
    layout = any_layout(table, settings)
    if layout is Layout.CURVE:  # dates that are past are a history, however far apart
        layout = layout_of(table, settings, int(request.today))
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
