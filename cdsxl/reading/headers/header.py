"""Finds the column of each role in a header. What the user's settings state comes before what its wording says."""

import re
from collections.abc import Sequence

from cdsxl.errors import Doubt, InputError
from cdsxl.market.conventions import QuoteKind, Settings
from cdsxl.reading.headers.headings import LOOSE, kind_in, may_hold, ranked_role, role_of
from cdsxl.reading.headers.wordings import ANY_QUOTE_ROLES, MATURITY_ROLES, QUOTE_ROLES, WORDINGS, Role
from cdsxl.reading.values.cells import Cell, is_blank, shown, squeezed
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.table import Given, as_table

CURVE_ROLES = (Role.MATURITY, Role.QUOTE)
GRID_ROLES = (*CURVE_ROLES, Role.NAME, Role.DATE, Role.RECOVERY)
BOOK_ROLES = (*GRID_ROLES, Role.COUPON, Role.SIDE, Role.NOTIONAL)
NO_HEADER = "If it is an Excel Table, refer to it with its header, as in Table1[#All]"
_HEADER_DEPTH = 12  # rows or columns in which a header may stand


class Header:
    def __init__(self, cells: Sequence[Cell], settings: Settings) -> None:
        self.cells = cells
        self.ignored = {column for heading in settings.ignore_columns for column in columns_headed(cells, heading)}
        self.stated: dict[Role, int] = {}
        for role, heading in _stated(settings).items():
            columns = columns_headed(cells, heading)
            if len(columns) > 1:
                raise InputError(f"{len(columns)} columns are headed {shown(heading)}: rename or remove one")
            if columns and columns[0] in (*self.stated.values(), *self.ignored):
                raise InputError(f"the settings give the column {shown(heading)} two roles: keep one")
            if columns:
                self.stated[role] = columns[0]
        settled = {*self.ignored, *self.stated.values()}
        self.open = [None if column in settled else cell for column, cell in enumerate(cells)]  # left to their wording

    def role(self, column: int) -> Role | None:
        return next((role for role, at in self.stated.items() if at == column), None) or role_of(self.open[column])

    def disregard(self, column: int) -> None:
        """Its heading has a role's wording, but its cells show that it is something else."""
        self.open[column] = None

    def find(self, *roles: Role) -> int | None:
        """The column of the first of `roles` that the header has."""
        for role in roles:
            if (column := self.stated.get(Role.MATURITY if role in MATURITY_ROLES else role)) is not None:
                return column
        ranks = list(map(ranked_role, self.open))
        for role in roles:
            found = sorted((ranked[1], column) for column, ranked in enumerate(ranks) if ranked and ranked[0] is role)
            if len(found) > 1 and found[0][0] == found[1][0]:
                raise self._either(role, [column for rank, column in found if rank == found[0][0]])
            if found:
                return found[0][1]
        return None

    def quote_column(self, kind: QuoteKind) -> int | None:
        """The one column that says it holds this kind of quote, or else the one that may."""
        if Role.QUOTE in self.stated:
            return self.stated[Role.QUOTE]
        ranks = {column: ranked for column, ranked in enumerate(map(ranked_role, self.open)) if ranked}
        quotes = [column for column, (role, _) in ranks.items() if role in ANY_QUOTE_ROLES]
        plain = [column for column in quotes if ranks[column][0] in QUOTE_ROLES and ranks[column][1] < LOOSE]
        chosen = (
            [column for column in plain if kind_in(self.open[column]) is kind]
            or [column for column in quotes if kind_in(self.open[column]) is kind]
            or [column for column in plain if may_hold(self.open[column], kind)]
            or [column for column in quotes if may_hold(self.open[column], kind)]
            or plain[:1]
            or quotes[:1]
        )
        if len(chosen) > 1:
            raise self._either(Role.QUOTE, chosen)
        return chosen[0] if chosen else None

    def _either(self, role: Role, columns: Sequence[int]) -> InputError:
        headings = [self.cells[column] for column in columns[:4]]
        doubt = f"the columns {' and '.join(map(shown, headings))} could each be the {role}"
        if len(set(map(typed, headings))) < len(headings):
            return InputError(f"{doubt}: rename or remove one")
        role = Role.MATURITY if role is Role.TENOR else role
        if role in BOOK_ROLES:
            return ask_for_column(doubt, role, headings)
        return ask_to_ignore(f"{doubt}. Pass over all but one", headings[1:])


def ask_for_column(doubt: str, role: Role, candidates: Sequence[Cell]) -> Doubt:
    """No heading is put forward, as the wrong one would give wrong figures."""
    setting = f"{role.lower()} column"
    choices = [typed(heading) for heading in candidates if not is_blank(heading)]
    return Doubt(f"{doubt}: give its heading as the setting {setting}", setting, choices)


def ask_to_ignore(doubt: str, headings: Sequence[Cell]) -> Doubt:
    listed = ", ".join(map(typed, headings[:8]))
    return Doubt(f"{doubt} with the setting ignore columns={listed}", "ignore columns", [listed])


def typed(heading: Cell) -> str:
    """The heading as a setting can hold it."""
    return " ".join(re.sub(r'[,;="]', " ", as_text(heading)).split())[:120]


def columns_headed(cells: Sequence[Cell], heading: str) -> list[int]:
    """Punctuation counts only where it tells two headings apart."""
    texts = [typed(cell).casefold() for cell in cells]
    wanted = typed(heading).casefold()
    exact = [column for column, text in enumerate(texts) if text == wanted]
    return exact or [column for column, text in enumerate(texts) if squeezed(text) == squeezed(wanted) != ""]


def shared_name_wording(one: Sequence[Cell], other: Sequence[Cell]) -> str:
    """A heading for names that both headers have, such as Ticker, or ""."""
    wordings = [{squeezed(cell) for cell in header if role_of(cell) is Role.NAME} for header in (one, other)]
    return next((word for word in WORDINGS[Role.NAME].split() if all(word in each for each in wordings)), "")


def check_stated(settings: Settings, roles: Sequence[Role], *tables: Given) -> None:
    """A column that the settings name, for a role that the function reads, must be in one of its tables."""
    for role, heading in _stated(settings).items():
        is_read = role in roles or (role is Role.COUPON and Role.RECOVERY in roles and settings.quote_kind.needs_coupon)
        if is_read and not any(_has_heading(table, heading) for table in tables):
            raise InputError(
                f"settings: {role.lower()} column is {shown(heading)}, but no table has that heading. "
                "Check its spelling, or leave the setting out"
            )


def _has_heading(given: Given, heading: str) -> bool:
    rows = as_table(given, "the table").rows
    edges = [*rows[:_HEADER_DEPTH], [cell for row in rows[:2_000] for cell in row[:3]]]
    return any(columns_headed(cells, heading) for cells in edges)


def _stated(settings: Settings) -> dict[Role, str]:
    headings = (
        settings.maturity_column,
        settings.quote_column,
        settings.name_column,
        settings.date_column,
        settings.recovery_column,
        settings.coupon_column,
        settings.side_column,
        settings.notional_column,
    )
    if not any(headings):
        return {}
    return {role: heading for role, heading in zip(BOOK_ROLES, headings, strict=True) if heading}
