"""The labelled input cells that Strip's formulas read."""

from cdsxl.addin.strip.request import Question, Request, takes_a_list
from cdsxl.addin.strip.steps import DATE, PERCENT, Block, Steps
from cdsxl.reading.describe import describe
from cdsxl.reading.values.cells import looks_numeric
from cdsxl.reading.values.roles import Role

WIDTH = 5
PLACEHOLDER_RATE = 0.03
_LEAST_HEIGHT = 6
_LONGEST_HINT = 120
_NAME_ERROR = 5  # what ERROR.TYPE gives for #NAME?


def curve_recovery(request: Request) -> float | None:
    """The recovery to offer. None for a curve with its own, which another figure could only contradict."""
    column_map = describe(request.table, request.settings).column_map
    cells = column_map.cells(Role.RECOVERY) if column_map else []
    return None if any(map(looks_numeric, cells)) else request.recovery


class Panel:
    """The column of inputs, which grows downward. Each input gives back its cell's address."""

    def __init__(self, steps: Steps, corner: Block) -> None:
        self.corner, self._steps, self._rows = corner, steps, 1
        self._is_waiting = False
        steps.add("text", corner, "Inputs: check each one")
        steps.add("heading", corner)
        steps.add("widen", corner.through(corner.cell(0, 1)))

    @property
    def below(self) -> Block:
        return self.corner.cell(max(self._rows, _LEAST_HEIGHT) + 1, 0)

    def input(self, label: str, value: str | float | None, number_format: str = "General", note: str = "") -> str:
        first = self._next_row()
        self._steps.add("text", first, label)
        self._steps.add("input", first.cell(0, 1), "" if value is None else value, number_format)
        if note:
            self._steps.add("text", first.cell(0, 2), f" {note}")  # the space keeps users' text from being a formula
        return str(first.cell(0, 1))

    def rate(self) -> str:
        return self.input("Flat rate", PLACEHOLDER_RATE, PERCENT, "a placeholder: enter yours")

    def curve_recovery(self, recovery: float | None) -> str:
        return self.input("Recovery", recovery, PERCENT, "the table gives it" if recovery is None else "")

    def settings(self, questions: tuple[Question, ...]) -> str:
        """A row for each question. An answer may call for a further setting, so an open one brings a spare row."""
        if not questions:
            return '""'
        first = self.corner.cell(self._rows, 0)
        for question in questions:
            value, hint = (question.trial, "") if question.is_filled_in else (None, _hint(question))
            self.input(question.setting.capitalize(), value, _format_of(question.setting), hint)
        self._is_waiting = not all(question.is_filled_in for question in questions)
        if self._is_waiting:
            spare = self._next_row()
            for column in (0, 1):
                self._steps.add("input", spare.cell(0, column), "", "General")
            self._steps.add("text", spare.cell(0, 2), " any other setting, and its value")
        return str(first.through(self.corner.cell(self._rows - 1, 1)))

    def note(self, text: str) -> None:
        self._steps.add("text", self._next_row(), text)

    def explain(self, result: Block) -> None:
        """While a question is open, shows the reader's own words for it."""
        if self._is_waiting:
            self._steps.add("formula", self._next_row(), f"=cdsError({result})")

    def warn_of_old_addin(self, result: Block) -> None:
        """For a function that an add-in may lack, if the package was upgraded without it."""
        cure = "The add-in lacks this function. Close Excel, and run install.cmd again."
        is_unknown = f"IFERROR(ERROR.TYPE({result.cell(0, 0)})={_NAME_ERROR},FALSE)"
        self._steps.add("formula", self._next_row(), f'=IF({is_unknown},"{cure}","")')

    def _next_row(self) -> Block:
        self._rows += 1
        return self.corner.cell(self._rows - 1, 0)


def _hint(question: Question) -> str:
    if question.setting == "valuation date" or not question.choices:
        return "fill this in"
    return f"fill this in, such as {' or '.join(question.choices)}"[:_LONGEST_HINT]


def _format_of(setting: str) -> str:
    """The number format of a setting's cell. Headings, statuses and marks must stay as typed."""
    is_text = setting.endswith("column") or takes_a_list(setting)
    return DATE if setting == "valuation date" else "@" if is_text else "General"
