"""The failures a user can cause. Each carries the Excel error that a cell shows for it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager


class CdsError(ValueError):
    """Base of every cdsxl failure. Its text says what was found and what would work."""

    code = "#VALUE!"

    def at(self, place: str) -> "CdsError":
        """The same failure, saying where it was found."""
        return type(self)(f"{place}: {self}")


class InputError(CdsError):
    """Input that cannot be read, or that reads two ways."""

    def __init__(self, reason: str, code: str = "#VALUE!") -> None:
        super().__init__(reason)
        self.code = code

    def at(self, place: str) -> "InputError":
        return InputError(f"{place}: {self}", self.code)

    @property
    def each(self) -> Sequence["InputError"]:
        """The single faults and doubts that this refusal lists."""
        return (self,)


class Doubt(InputError):
    """Input that reads two ways, or lacks a fact, until `setting` is given as one of `choices`.

    A `setting` that starts with two dashes is a flag of the command line, and the choice "" leaves that flag out.
    A doubt may also be settled `otherwise`, by another setting and its value.
    """

    def __init__(
        self,
        reason: str,
        setting: str,
        choices: Sequence[str] = (),
        code: str = "#VALUE!",
        otherwise: tuple[str, str] | None = None,
    ) -> None:
        super().__init__(reason, code)
        self.setting, self.choices, self.otherwise = setting, tuple(choices), otherwise

    @property
    def answers(self) -> list[tuple[str, str]]:
        """Each way to settle it, as a label and a value."""
        return [*((self.setting, str(choice)) for choice in self.choices), *filter(None, [self.otherwise])]

    def at(self, place: str) -> "Doubt":
        return Doubt(f"{place}: {self}", self.setting, self.choices, self.code, self.otherwise)

    def __reduce__(self) -> tuple[type["Doubt"], tuple[object, ...]]:  # so that it can cross between processes
        return Doubt, (str(self), self.setting, self.choices, self.code, self.otherwise)


class Doubts(Doubt):
    """Several faults and doubts in one refusal, so that all can be settled at once. It stands for the first doubt."""

    def __init__(self, errors: Sequence[InputError]) -> None:
        listed = " ".join(f"({number}) {error}." for number, error in enumerate(errors, 1)).removesuffix(".")
        first = next((error for error in errors if isinstance(error, Doubt)), Doubt("", ""))
        reason = f"{len(errors)} things need settling. {listed}"
        super().__init__(reason, first.setting, first.choices, errors[0].code, first.otherwise)
        self._errors = tuple(errors)

    @property
    def each(self) -> Sequence[InputError]:
        return self._errors

    def at(self, place: str) -> "Doubts":
        return Doubts([error.at(place) for error in self._errors])

    def __reduce__(self) -> tuple[type["Doubt"], tuple[object, ...]]:
        return Doubts, (self._errors,)


def all_of(errors: Sequence[InputError]) -> InputError:
    """One refusal that lists each of these once."""
    distinct = list({str(each): each for error in errors for each in error.each}.values())
    return distinct[0] if len(distinct) == 1 else Doubts(distinct)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Says where any InputError raised inside was found."""
    try:
        yield
    except InputError as error:
        raise error.at(place) from None


class NoCurveError(CdsError):
    """Quotes that are readable, but that no curve fits."""

    code = "#NUM!"
