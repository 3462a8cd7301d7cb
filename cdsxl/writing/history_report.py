"""The workbook of `cdsxl strip` for a history."""

import datetime as dt
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from cdsxl.errors import InputError
from cdsxl.market.dates import to_date
from cdsxl.progress import Progress, counted
from cdsxl.reading.values.names import as_text
from cdsxl.writing.listings import DATE, Column, Line, curve_failures, measures_of, row_values, with_gaps_of
from cdsxl.writing.report_pages import SERIES_COLOURS, Page, Report, new_report, plain
from cdsxl.writing.results import Facts, Result, StrippedCurves

_MOST_SERIES = 16_382  # a sheet's columns, less the dates and the reasons
_CHARTS = {"default": "Cumulative default probability", "spread": "Breakeven spread (bp)"}


def write_history_report(
    curves: StrippedCurves, by_day: Callable[[int], Result], facts: Facts, path: Path, progress: Progress
) -> None:
    """A summary with charts through time, then a sheet for each measure, with a row a day and a column a series."""
    measures = measures_of(curves)
    results = [with_gaps_of(measure, by_day(index)) for index, measure in enumerate(measures)]
    days, series = results[0].values.shape
    if series > _MOST_SERIES:
        raise InputError(f"a report holds {_MOST_SERIES:,} series, and this history has {series:,}: write it as CSV")
    failures = curve_failures(curves)
    with new_report(path) as report:
        summary = Page(report, "Summary")
        summary.heading("Credit history", size=16)
        summary.facts(
            [
                ("Days", f"{days:,}"),
                ("Series", f"{series:,}"),
                ("Maturities", ", ".join(map(str, curves.maturities[:20]))),
                *facts,
            ]
        )
        summary.problems(failures)
        for number, (measure, result) in enumerate(zip(measures, results, strict=True)):
            columns = [DATE, *(replace(measure, title=title) for title in _titles(result))]
            lines = ([_day(day), *row_values(result, row)] for row, day in enumerate(result.names or ()))
            shown = counted(lines, len(measures) * days, progress, start=number * days)
            Page(report, measure.title).whole_table(columns, shown, reasons=bool(failures))
        _add_charts(report, summary, dict(zip(measures, results, strict=True)))


def _titles(result: Result) -> list[str]:
    return [
        as_text(to_date(cell) if type(cell) is int and cell > 1_000 else cell) for cell in (result.header or ())[1:]
    ]


def _day(day: int | str) -> dt.date | str:
    return to_date(day) if isinstance(day, int) else day


def _add_charts(report: Report, summary: Page, results: dict[Column, Result]) -> None:
    """Charts read a sheet of their own, in order of date and with failed cells empty, as they would plot as zero."""
    first = next(iter(results.values()))
    dated = sorted((day, row) for row, day in enumerate(first.names or ()) if isinstance(day, int))
    drawable = np.flatnonzero(np.isfinite(first.values).any(axis=0)).tolist()
    drawn = drawable[: len(SERIES_COLOURS)]
    if not drawn:
        return
    page, days = report.chart_data(), [day for day, _ in dated]
    columns, charts = [DATE], []
    data: list[Line] = [[to_date(day) for day in days]]
    for measure, result in results.items():
        if measure.key not in _CHARTS:
            continue
        x_axis = {
            "date_axis": True,
            "num_format": "yyyy-mm-dd",
            "label_position": "low",
            "num_font": {"size": 9, "rotation": -45},
        }
        chart = report.chart(
            "line", _CHARTS[measure.key], x_axis, {"num_format": "0.0%" if measure.percent else "#,##0"}, legend=True
        )
        chart.show_blanks_as("span")
        for column, colour in zip(drawn, SERIES_COLOURS, strict=False):
            title, place = _titles(result)[column], len(columns)
            values: Line = [
                value if np.isfinite(value) else None
                for value in result.values[[row for _, row in dated], column].tolist()
            ]
            columns.append(replace(measure, title=title))
            data.append(values)
            chart.add_series(
                {
                    "name": [page.title, 0, place],  # a cell, so that a name is never read as a formula
                    "categories": [page.title, 1, 0, len(days), 0],
                    "values": [page.title, 1, place, len(days), place],
                    "name_data": [plain(title)],
                    "categories_data": days,
                    "values_data": values,
                    "line": {"color": colour, "width": 1.5},
                }
            )
        charts.append(chart)
    page.table(columns, map(list, zip(*data, strict=True)))
    if len(drawn) < len(drawable):
        summary.heading(f"The first {len(drawn)} series")
    summary.charts(charts)
