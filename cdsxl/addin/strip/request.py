"""What was selected, and what the user will have to be asked about it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from cdsxl.addin.strip.steps import Block
from cdsxl.market.conventions import Settings
from cdsxl.reading.settings import read_settings
from cdsxl.reading.values.table import Table


class Question(NamedTuple):
    setting: str
    choices: tuple[str, ...]
    trial: str | float  # an answer that shows how much room the result needs
    is_filled_in: bool = False  # otherwise its cell is left empty, and the result fails until it is answered


@dataclass(frozen=True)
class Request:
    table: Table
    source: Block
    sheet_prefix: str  # of a reference to the source, from the sheet that is written on
    recovery: float
    model: str | None
    today: float
    questions: tuple[Question, ...] = ()

    @property
    def beside(self) -> bool:
        """Whether the results go beside the selection, and not on a new sheet."""
        return not self.sheet_prefix

    @property
    def corner(self) -> Block:
        """Where the first thing goes, if it goes to the right of the source."""
        return Block(self.source.top, self.source.right + 2) if self.beside else Block(2, 2)

    @property
    def reference(self) -> str:
        return f"{self.sheet_prefix}{self.source}"

    @cached_property
    def settings(self) -> Settings:
        return read_settings({question.setting: question.trial for question in self.questions} or None)


def takes_a_list(setting: str) -> bool:
    """Whether a second answer adds to the first, as for ignore columns."""
    return bool(getattr(Settings(), setting.replace(" ", "_"), None) == ())
