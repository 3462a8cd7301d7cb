"""Makes the refusal of every function of the API list all that it needs."""

import inspect
from typing import Any

from cdsxl.reading.doubts import asking_once


def ask_once_in(package: dict[str, Any]) -> None:
    """Replaces each function that the package exports. `package` is its namespace."""
    for name in package["__all__"]:
        if inspect.isfunction(package[name]):
            package[name] = asking_once(package[name], on_error="raise")  # so that a trial raises its rows' doubts
            package[name].__module__ = package["__name__"]  # where pickle looks for it
