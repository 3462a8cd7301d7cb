"""The workbook of `cdsxl strip`."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np

from cdsxl.progress import Progress, counted
from cdsxl.writing.listings import (
    MEASURES,
    NAME,
    Column,
    Line,
    curve_failures,
    curve_listing,
    maturity_label,
    measure_result,
    measures_of,
    row_values,
)
from cdsxl.writing.report_pages import SERIES_COLOURS, Page, Report, new_report, plain
from cdsxl.writing.results import Facts, StrippedCurves

_CHART_TITLES = {
    "survival": "Survival probability",
    "default": "Cumulative default probability",
    "hazard": "Forward hazard rate, a year",
    "spread": "Breakeven spread (bp)",
}


def write_curve_report(curves: StrippedCurves, facts: Facts, path: Path, progress: Progress) -> None:
    """A summary with charts. One curve's figures are on it; a grid has a sheet a measure, and bonds have one."""
    failures = curve_failures(curves)
    with new_report(path) as report:
        summary = Page(report, "Summary")
        summary.heading("Credit curve" if curves.names is None else "Credit curves", size=16)
        if curves.names is None:
            summary.facts(facts)
            summary.problems(failures)
            listing = curve_listing(curves)
            summary.table(listing.columns, listing.lines())
        else:
            summary.facts([("Bonds" if curves.is_by_bond else "Names", f"{len(curves.names):,}"), *facts])
            summary.problems(failures)
            if curves.is_by_bond:
                listing = curve_listing(curves)
                lines = counted(listing.lines(), listing.length, progress)
                Page(report, "Curves").whole_table(listing.columns, lines, reasons=bool(failures))
            else:
                _write_measures(report, curves, curves.names, progress)
        _add_charts(report, summary, _first_names(curves, curves.names or ()) if curves.is_by_bond else curves)


def _first_names(bonds: StrippedCurves, names: Sequence[str]) -> StrippedCurves:
    """For charts: one more name than they show, with a row a name and a column a bond."""
    fitted = np.flatnonzero(np.isfinite(bonds.survival[:, 0])).tolist()
    first = list(dict.fromkeys(names[row] for row in fitted))[: len(SERIES_COLOURS) + 1]
    is_own = np.array(first, dtype=object)[:, None] == np.array(names, dtype=object)
    figures: dict[str, Any] = {each.key: np.where(is_own, getattr(bonds, each.key).T, np.nan) for each in MEASURES}
    return replace(bonds, names=first, is_by_bond=False, **figures)


def _write_measures(report: Report, curves: StrippedCurves, names: Sequence[str], progress: Progress) -> None:
    measures = measures_of(curves)
    for number, measure in enumerate(measures):
        result = measure_result(curves, measure)
        columns = [NAME, *(replace(measure, title=maturity_label(maturity)) for maturity in curves.maturities)]
        lines = ([name, *row_values(result, row)] for row, name in enumerate(names))
        shown = counted(lines, len(measures) * len(names), progress, start=number * len(names))
        Page(report, measure.title).whole_table(columns, shown, reasons=bool(curves.failures))


def _add_charts(report: Report, summary: Page, curves: StrippedCurves) -> None:
    """Charts read a sheet of their own, in order of maturity and without failed cells, which would plot as zero."""
    drawable = np.flatnonzero(np.isfinite(curves.survival).any(axis=1)).tolist()
    rows = drawable[: len(SERIES_COLOURS)]
    if not rows:
        return
    page = report.chart_data()
    columns: list[Column] = []
    data: list[Line] = []
    charts = []
    for measure in MEASURES:
        chart = _empty_chart(report, measure, curves, legend=curves.names is not None)
        for row, colour in zip(rows, SERIES_COLOURS, strict=False):
            years, values = _points(curves, measure, row)
            place, last = len(columns), max(len(years), 1)
            name = measure.title if curves.names is None else curves.names[row]
            columns += [Column("years", f"Years ({measure.key})", 2), replace(measure, title=name)]
            data += [years, values]
            dot = {"type": "circle", "size": 4, "fill": {"color": colour}, "border": {"color": colour}}
            chart.add_series(
                {
                    "name": [page.title, 0, place + 1],  # a cell, so that a name is never read as a formula
                    "categories": [page.title, 1, place, last, place],
                    "values": [page.title, 1, place + 1, last, place + 1],
                    "name_data": [plain(name)],
                    "categories_data": years,
                    "values_data": values,
                    "line": {"color": colour, "width": 1.75},
                    "marker": {"type": "none"} if measure.key == "hazard" else dot,
                }
            )
        charts.append(chart)
    page.table(columns, map(list, zip_longest(*data)))
    if len(rows) < len(drawable):
        summary.heading(f"The first {len(rows)} names")
    summary.charts(charts)


def _empty_chart(report: Report, measure: Column, curves: StrippedCurves, *, legend: bool) -> Any:
    x_axis = {"name": "Years", "min": 0, "num_format": "General", "label_position": "low"}
    y_axis: dict[str, Any] = {"num_format": "0.0%" if measure.percent else "#,##0"}
    if measure.key == "survival" and np.nanmax(curves.survival) <= 1:
        y_axis["max"] = 1
    return report.chart("scatter", _CHART_TITLES[measure.key], x_axis, y_axis, legend=legend)


def _points(curves: StrippedCurves, measure: Column, row: int) -> tuple[Line, Line]:
    order = np.argsort(curves.years)
    years, values = curves.years[order], getattr(curves, measure.key)[row, order]
    drawn = np.isfinite(values) & (years > 0)
    years, values = years[drawn], values[drawn]
    if measure.key == "hazard":  # level over the interval that ends at each maturity
        years, values = np.repeat(np.append(0.0, years), 2)[1:-1], np.repeat(values, 2)
    return years.tolist(), values.tolist()
