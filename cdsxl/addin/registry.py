"""Excel's list of add-ins to open at start, and its settings that stop one from loading. Windows only."""

import re
import sys
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import Any

from cdsxl.addin.shim import ADDIN_NAME

if sys.platform == "win32":
    import winreg
else:
    winreg: Any = None

_OFFICE = r"Microsoft\Office\16.0"  # Excel 2016 and every later version, 32- or 64-bit
_EXCEL = rf"Software\{_OFFICE}\Excel"
_OPTIONS = rf"{_EXCEL}\Options"
_UNTICKED = rf"{_EXCEL}\Add-in Manager"
_BLOCKING_SETTINGS = {
    "disablealladdins": "Disable all Application Add-ins",
    "requireaddinsig": "Require Application Add-ins to be signed by Trusted Publisher",
}


def register(addin: Path) -> None:
    """Has Excel load the add-in, in place of any other copy: it cannot open two files of one name."""
    _rewrite_list([f'"{addin}"'])


def unregister() -> None:
    _rewrite_list([])


def registered_copies() -> list[Path]:
    """The copies that Excel reaches. It stops reading its list at the first gap in the numbers."""
    values = {name.upper(): value for name, value in _values(_OPTIONS).items()}
    entries: list[str] = []
    while _slot(len(entries)) in values:
        entries.append(values[_slot(len(entries))])
    return [Path(_file_in(entry)) for entry in entries if _is_ours(entry)]


def disabled_after_a_crash() -> bool:
    items = _values(rf"{_EXCEL}\Resiliency\DisabledItems").values()
    return any(isinstance(item, bytes) and ADDIN_NAME.encode("utf-16-le") in item.lower() for item in items)


def blocking_settings() -> list[str]:
    """The ticked Trust Center boxes that keep an unsigned add-in from running. A policy overrides the user."""
    keys = (rf"{_EXCEL}\Security", rf"Software\Policies\{_OFFICE}\Excel\Security")
    settings = {name.lower(): value for key in keys for name, value in _values(key).items()}
    return [label for name, label in _BLOCKING_SETTINGS.items() if settings.get(name) == 1]


def _rewrite_list(ours: list[str]) -> None:
    """Writes Excel's list of add-ins, the values OPEN, OPEN1 and so on. Others keep their text and their order."""
    listed = {
        int(name[4:] or 0): entry
        for name, entry in _values(_OPTIONS).items()
        if re.fullmatch(r"OPEN([1-9]\d*)?", name, re.IGNORECASE)
    }
    entries = [entry for _, entry in sorted(listed.items()) if not _is_ours(entry)] + ours
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _OPTIONS) as key:
        # Written before any is deleted, so that an interruption loses nobody's add-in.
        for number, entry in enumerate(entries):
            winreg.SetValueEx(key, _slot(number), 0, winreg.REG_SZ, entry)
        for number in listed.keys() - range(len(entries)):
            winreg.DeleteValue(key, _slot(number))
    for name in filter(_is_ours, _values(_UNTICKED)):
        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _UNTICKED) as key:
            winreg.DeleteValue(key, name)


def _slot(number: int) -> str:
    return f"OPEN{number or ''}"


def _file_in(entry: str) -> str:
    """The file that an entry of the list names: a path, usually in quotes, after any switches such as /R."""
    return re.sub(r"^\s*(/\w+\s+)*", "", entry).strip('" ')


def _is_ours(entry: object) -> bool:
    return isinstance(entry, str) and PureWindowsPath(_file_in(entry)).name.lower() == ADDIN_NAME


def machine_values(path: str) -> dict[str, Any]:
    """The values of a key under HKEY_LOCAL_MACHINE; none where this user may not read it."""
    with suppress(OSError), winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, path) as key:
        return _values_in(key)
    return {}


def _values(path: str) -> dict[str, Any]:
    with suppress(FileNotFoundError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, path) as key:
        return _values_in(key)
    return {}


def _values_in(key: Any) -> dict[str, Any]:
    return dict(winreg.EnumValue(key, index)[:2] for index in range(winreg.QueryInfoKey(key)[1]))
