"""The one finder of columns: which column of a header has a role. What a setting states comes before a wording."""

import re
from collections.abc import Sequence

from cdsxl.errors import Doubt, InputError
from cdsxl.market.conventions import QuoteKind, Settings
from cdsxl.reading.headers.headings import LOOSE, kind_in, may_hold, ranked_role, role_of
from cdsxl.reading.headers.wordings import WORDINGS
from cdsxl.reading.values.cells import Cell, shown, squeezed
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.roles import ANY_QUOTE_ROLES, QUOTE_ROLES, QUOTE_TABLE_ROLES, Role
from cdsxl.reading.values.table import Row

NO_HEADER = "If it is an Excel Table, refer to it with its header, as in Table1[#All]"
# In a table that cannot have the role on the right, its setting serves the one on the left.
_ALSO_STATED_AS = {Role.TENOR: Role.MATURITY, Role.RATE: Role.QUOTE, Role.TRADE_DATE: Role.DATE}


class Header:
    """The headings of a table that can have `roles`."""

    def __init__(self, cells: Row, settings: Settings, roles: tuple[Role, ...] = QUOTE_TABLE_ROLES) -> None:
        self.cells = cells
        self.ignored = {column for heading in settings.ignore_columns for column in columns_headed(cells, heading)}
        self.stated: dict[Role, int] = {}
        for role in roles if settings.columns else ():
            other = _ALSO_STATED_AS.get(role, role)
            if heading := settings.column(role) or (other not in roles and settings.column(other)):
                self._state(role, heading)
        self.open = list(cells)  # the headings that are left to their wording
        self.ranks = [ranked_role(cell, roles) if cell else None for cell in cells]
        for column in (*self.ignored, *self.stated.values()):
            self.disregard(column)
        for role, column in self.stated.items():
            self.ranks[column] = role, -1
        self._worded = {ranked[0] for ranked in self.ranks if ranked}

    def _state(self, role: Role, heading: str) -> None:
        columns = columns_headed(self.cells, heading)
        if len(columns) > 1:
            raise ask_for_column(f"{len(columns)} columns are headed {shown(heading)}", role, self.choices(columns))
        if columns and columns[0] in (*self.stated.values(), *self.ignored):
            raise InputError(f"the settings give the column {shown(heading)} two roles: keep one")
        if columns:
            self.stated[role] = columns[0]

    def role(self, column: int) -> Role | None:
        ranked = self.ranks[column]
        return ranked[0] if ranked else None

    def disregard(self, column: int) -> None:
        """Its heading has a role's wording, but its cells show that it is something else."""
        self.open[column] = self.ranks[column] = None

    def best(self, *roles: Role) -> list[int]:
        """The columns with the surest wording of the first of `roles` that the header has."""
        if stated := self.stated and [self.stated[role] for role in roles if role in self.stated]:
            return stated[:1]
        for role in filter(self._worded.__contains__, roles):
            if ranks := {column: ranked[1] for column, ranked in enumerate(self.ranks) if ranked and ranked[0] is role}:
                surest = min(ranks.values())
                return [column for column, rank in ranks.items() if rank == surest]
        return []

    def best_quotes(self, kind: QuoteKind) -> list[int]:
        """The columns that say they hold this kind of quote, or else those that may."""
        if Role.QUOTE in self.stated:
            return [self.stated[Role.QUOTE]]
        ranks = {column: ranked for column, ranked in enumerate(self.ranks) if ranked and ranked[0] in ANY_QUOTE_ROLES}
        quotes = list(ranks)
        plain = [column for column, (role, rank) in ranks.items() if role in QUOTE_ROLES and rank < LOOSE]
        return (
            [column for column in plain if kind_in(self.cells[column]) is kind]
            or [column for column in quotes if kind_in(self.cells[column]) is kind]
            or [column for column in plain if may_hold(self.cells[column], kind)]
            or [column for column in quotes if may_hold(self.cells[column], kind)]
            or plain[:1]
            or quotes[:1]
        )

    def choices(self, columns: Sequence[int]) -> list[str]:
        """Each as a setting names it: by its heading, or by its number if it has none of its own."""
        return [typed(self.cells[at]) if _has_own_heading(self.cells, at) else f"column {at + 1}" for at in columns]


def ask_for_column(doubt: str, role: Role, choices: Sequence[str]) -> Doubt:
    """No heading is put forward, as the wrong one would give wrong figures."""
    return Doubt(f"{doubt}: give its heading as the setting {role.setting}", role.setting, choices)


def ask_to_ignore(doubt: str, headings: Sequence[Cell]) -> Doubt:
    listed = ", ".join(map(typed, headings[:20]))
    return Doubt(f"{doubt} with the setting ignore columns={listed}", "ignore columns", [listed])


def could_each_be(what: str, headings: Sequence[Cell]) -> str:
    return f"the columns {' and '.join(map(shown, headings[:4]))} could each be the {what}"


def columns_headed(cells: Row, heading: str) -> list[int]:
    """Punctuation counts only where it tells two headings apart. "column 6" finds one with no heading of its own."""
    if not heading:
        return []
    texts = [typed(cell).casefold() for cell in cells]
    wanted = typed(heading).casefold()
    number = re.fullmatch(r"(?:column|row) ?(\d{1,7})", wanted)
    if number and wanted not in texts and 0 <= (column := int(number[1]) - 1) < len(cells):
        return [] if _has_own_heading(cells, column) else [column]
    exact = [column for column, text in enumerate(texts) if text == wanted]
    return exact or [column for column, text in enumerate(texts) if squeezed(text) == squeezed(wanted) != ""]


def _has_own_heading(cells: Row, column: int) -> bool:
    text = typed(cells[column]).casefold()
    return bool(text) and [typed(cell).casefold() for cell in cells].count(text) == 1


def typed(heading: Cell) -> str:
    """The heading as a setting can hold it."""
    return " ".join(re.sub(r'[,;="]', " ", as_text(heading)).split())[:120]


def shared_name_wording(one: Sequence[Cell], other: Sequence[Cell]) -> str:
    """A heading for names that both headers have, such as Ticker, or ""."""
    wordings = [{squeezed(str(cell)) for cell in header if role_of(cell) is Role.NAME} for header in (one, other)]
    return next((word for word in WORDINGS[Role.NAME].split() if all(word in each for each in wordings)), "")
