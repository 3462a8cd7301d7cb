"""Several kinds of quote in one table. A curve takes the kind that the settings want, or else the one that it has.

A doubt about the wanted kind refuses the table. One about another kind fails only the curves that need it.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Flags, Floats, Integers
from cdsxl.errors import Doubt, InputError
from cdsxl.market.conventions import QuoteKind, Settings, SpreadUnit
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Layout, Use
from cdsxl.reading.headers.header import ask_for_column, columns_headed
from cdsxl.reading.headers.headings import is_just, kind_in, marks_a_quote, may_hold, says
from cdsxl.reading.headers.units import check_unit, has_bare_numbers, other_kind, under_tenor_heading
from cdsxl.reading.records import KINDS
from cdsxl.reading.values.cells import Cell, is_blank, shown
from cdsxl.reading.values.figures import read_distinct
from cdsxl.reading.values.quantities import UPFRONT_UNITS, quote_quantity, read_quotes, without_unquoted
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Column, cell_at, cells_of

_OTHER_KINDS = {  # those that may stand in for the wanted one, and the role of a column of each
    QuoteKind.PAR_SPREAD: Role.SPREAD,
    QuoteKind.QUOTED_SPREAD: Role.SPREAD,
    QuoteKind.UPFRONT: Role.UPFRONT,
    QuoteKind.PRICE: Role.PRICE,
}
ROLES_OF_QUOTES = (Role.QUOTE, *dict.fromkeys(_OTHER_KINDS.values()))
_UNUSABLE = -1


class Block(NamedTuple):
    """Columns of quotes as read. Each array has a row for each of those columns."""

    quotes: Floats  # in bp or points; NaN wherever a cell is not kept
    kinds: Integers  # the kind that each cell's curve takes, among KINDS
    kept: Flags  # whether the cell is of that kind
    errors: dict[tuple[int, int], InputError]

    def one_by_one(
        self, written: Sequence[Column], columns: Integers, rows: Integers
    ) -> tuple[Floats, Integers, dict[int, InputError], Callable[[int], Cell]]:
        """The quotes, kinds, errors and cells of those places, as Entries has them."""
        entry_at = np.full(self.quotes.shape, -1)
        entry_at[columns, rows] = np.arange(len(rows))
        errors = {int(entry_at[place]): error for place, error in self.errors.items() if entry_at[place] >= 0}
        places = columns, rows
        return self.quotes[places], self.kinds[places], errors, lambda at: cell_at(written[columns[at]], rows[at])


def _kind_said(cell: Cell, wanted: QuoteKind) -> QuoteKind | None:
    """The kind that a heading or a mark gives, or None if no curve can take it. A terminal's Last price may be any."""
    if says(cell, wordings.ONE_SIDE):
        return None
    if kind_in(cell) in (None, wanted) and may_hold(cell, wanted):
        return wanted
    said = kind_in(cell) or (QuoteKind.PAR_SPREAD if says(cell, wordings.ANY_SPREAD) else None)
    return said if said in _OTHER_KINDS and not is_just(cell, wordings.TERMINAL_FIELD) else None


def take_other_kinds(builder: ColumnMapBuilder, candidates: Mapping[int, Use] | None = None) -> None:
    """Takes the columns of other kinds, if some quote stands in one of them alone. By default, headings tell them."""
    header, settings = builder.header, builder.settings
    if candidates is None:
        candidates = {at: Use(Role.QUOTE) for kind in _OTHER_KINDS for at in header.best_quotes(kind)}
    said = {at: _kind_said(header.cells[at], settings.quote_kind) for at in candidates.keys() & builder.spare()}
    others = {at: kind for at, kind in said.items() if kind and kind is not settings.quote_kind}

    def stands_alone(column: int) -> bool:
        curve = _curve_of(candidates[column])
        wanted = [at for at, use in builder.uses.items() if use.role is Role.QUOTE and _curve_of(use) == curve]
        filled = _are_filled([without_unquoted(builder.headed.columns[at], settings) for at in (column, *wanted)])
        return bool((filled[0] & ~filled[1:].any(axis=0)).any())

    if Role.QUOTE not in header.stated and any(map(stands_alone, others)):
        builder.uses |= {at: candidates[at]._replace(role=_OTHER_KINDS[kind]) for at, kind in others.items()}


def _curve_of(use: Use) -> object:
    return use.series and use.series._replace(tenor=None)


def take_their_coupons(builder: ColumnMapBuilder) -> None:
    """Takes the column of coupons, if the wanted kind of quote needs none but another in the table does."""
    header, settings = builder.header, builder.settings
    said = [header.cells[at] for at, use in builder.uses.items() if use.role in ROLES_OF_QUOTES[1:]]
    kinds = {_kind_said(cell, settings.quote_kind) for cell in {*said, *builder.cells(builder.taken(Role.KIND))}}
    if Role.COUPON in builder.roles or not any(kind and kind.needs_coupon for kind in kinds):
        return
    stated = columns_headed(header.cells, heading) if (heading := settings.column(Role.COUPON)) else []
    hinted = builder.hinted(Role.COUPON)
    if builder.take_one(Role.COUPON, stated or header.best(Role.COUPON)) is None and hinted and settings.coupon:
        doubt = f"the column {shown(header.cells[hinted[0]])} is not read. If it has the coupons"
        builder.doubt(ask_for_column(doubt, Role.COUPON, header.choices(hinted)))


def quote_columns_of(column_map: ColumnMap) -> list[int]:
    return [column for column, use in column_map.uses.items() if use.role in ROLES_OF_QUOTES]


def read_block(
    column_map: ColumnMap, written: Sequence[Column], marks: Column | None, curves: Integers, settings: Settings
) -> Block:
    """Reads the `written` cells of each column of quotes.

    `marks` give a kind for each row, if a column does. Cells of one curve on one date share a number in `curves`.
    """
    columns, wanted, shape = quote_columns_of(column_map), settings.quote_kind, (len(written), len(written[0]))
    headings = [column_map.headed.header[at] for at in columns]
    own = [
        None if column_map.uses[at].role is Role.QUOTE else _kind_said(x, wanted)
        for at, x in zip(columns, headings, strict=True)
    ]
    block = Block(np.empty(shape), np.broadcast_to(KINDS.index(wanted), shape), np.broadcast_to(True, shape), {})
    if is_mixed := marks is not None or any(own):
        marks = [None] * shape[1] if marks is None else cells_of(marks)
        said = np.array([_kinds_in_column(*each, own, marks, settings) for each in zip(headings, own, strict=True)])
        block = _chosen(said, _are_filled(written), np.broadcast_to(curves, shape), marks, column_map, wanted)
    for index, (heading, cells) in enumerate(zip(headings, written, strict=True)):
        units = under_tenor_heading(heading, settings) if column_map.layout is Layout.GRID else settings
        if not is_mixed:
            block.quotes[index], errors = read_quotes(cells, column_map.table.decimal_mark, wanted, units)
            block.errors.update({(index, row): error for row, error in errors.items()})
            continue
        every = cells_of(cells)
        for code in set(block.kinds[index, block.kept[index]].tolist()):
            rows = np.flatnonzero(block.kept[index] & (block.kinds[index] == code)).tolist()
            part = [every[row] for row in rows]
            block.quotes[index, rows], errors = _read_kind(part, heading, KINDS[code], column_map, units)
            for at, error in errors.items():
                block.errors.setdefault((index, rows[at]), error)
    for place in block.errors:
        block.quotes[place] = np.nan
    return block


def _are_filled(columns: Sequence[Column]) -> Flags:
    return np.array([[not is_blank(cell) for cell in cells_of(column)] for column in columns], dtype=bool)


def _kinds_in_column(
    heading: Cell,
    own: QuoteKind | None,
    with_columns: Sequence[QuoteKind | None],
    marks: Sequence[Cell],
    settings: Settings,
) -> Integers:
    """Each cell's kind, from its row's mark or its column's `own`. A mark that its heading rules out is unusable."""
    wanted = settings.quote_kind
    distinct = set(filter(marks_a_quote, set(marks)))
    overrules = settings.quote and not any(_kind_said(mark, wanted) is wanted for mark in distinct)  # par or quoted

    def code(mark: Cell) -> int:
        kind = _kind_said(mark, wanted) if mark in distinct else None
        if kind and (own or (overrules and may_hold(mark, wanted))):
            kind = own or wanted
        elif kind and kind is not wanted and not may_hold(heading, kind):
            kind = wanted if kind in with_columns else None
        return KINDS.index(kind) if kind else _UNUSABLE

    return np.array(read_distinct(marks, code), dtype=np.intp)


def _chosen(
    said: Integers, filled: Flags, curves: Integers, marks: Sequence[Cell], column_map: ColumnMap, wanted: QuoteKind
) -> Block:
    """Each curve's kind, from those `said` of its cells; and why it has none. No quote is read yet."""
    merit = np.where(said == KINDS.index(wanted), 0, np.where(said == _UNUSABLE, 2, 1)) + 3 * ~filled
    order = np.argsort(merit, axis=None, kind="stable")
    numbers, firsts = np.unique(curves.ravel()[order], return_index=True)
    best = order[firsts][numbers.searchsorted(curves)]
    kinds, rivals = said.ravel()[best], (merit == 1) & (merit.ravel()[best] == 1)
    kept, in_doubt = said == kinds, np.isin(curves, curves[rivals & (said != kinds)])
    several = Doubt(f"it has no {wanted}, but two other kinds of quote. Choose one, with the setting quote", "quote")
    errors: dict[tuple[int, int], InputError] = {
        (column, row): several if in_doubt[column, row] else _wrong_kind(marks[row], wanted)
        for column, row in np.argwhere(kept & filled & (in_doubt | (kinds == _UNUSABLE))).tolist()
    }
    if errors and len(errors) == np.count_nonzero(kept & filled):
        raise errors[min(errors)].at(column_map.table.name)
    return Block(np.full(said.shape, np.nan), np.where(kinds == _UNUSABLE, KINDS.index(wanted), kinds), kept, errors)


def _read_kind(
    cells: Sequence[Cell], heading: Cell, kind: QuoteKind, column_map: ColumnMap, settings: Settings
) -> tuple[Floats, dict[int, InputError]]:
    quotes, errors = read_quotes(cells, column_map.table.decimal_mark, kind, settings)
    try:
        if kind is not settings.quote_kind:
            check_unit(heading, cells, quote_quantity(kind, settings))
            is_unsaid = kind is QuoteKind.UPFRONT and not settings.upfront_unit and has_bare_numbers(cells)
            if is_unsaid and settings.spread_unit is SpreadUnit.DECIMAL:
                raise UPFRONT_UNITS.asked("the spreads are in decimals, and the upfronts beside them may be too")
    except InputError as error:
        errors = {row: error for row, cell in enumerate(cells) if not is_blank(cell)}
    return quotes, errors


def check_marks(marks: Sequence[Cell], settings: Settings) -> None:
    """Refuses a single curve unless its rows are marked as one kind, which is the wanted one."""
    if KINDS.index(settings.quote_kind) not in _kinds_in_column(None, None, (), marks, settings):
        raise _wrong_kind(marks[0], settings.quote_kind)
    if len(set(map(kind_in, marks))) > 1 or not all(map(marks_a_quote, marks)):
        raise InputError("the rows have different kinds of quote, but a curve has one: select its rows alone")


def _wrong_kind(cell: Cell, wanted: QuoteKind) -> InputError:
    marked = f"its quotes are marked {shown(cell)}"
    if says(cell, wordings.ONE_SIDE):
        return InputError(f"{marked}, but need mid quotes. To strip one side all the same, leave that column out")
    if not marks_a_quote(cell):
        return InputError(
            f"{marked}, which is no kind of CDS quote. Write Par spread, Quoted spread, Upfront or Price there; or if "
            "that column gives no kinds, pass over it with the setting ignore columns"
        )
    return other_kind(f"{marked}, but would be read as {wanted} quotes", kind_in(cell))
