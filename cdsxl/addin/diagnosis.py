"""What `cdsxl doctor` checks: each link from Excel's list of add-ins to a real result. Windows only."""

import subprocess
import sysconfig
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba.exceptions import PyOpenVBAError

from cdsxl.addin import defender, registry
from cdsxl.addin.target import Target, target_in, this_python
from cdsxl.addin.xlam import addin_modules

_REINSTALL = "Close Excel, and double-click install.cmd or run cdsxl install."
_TRIAL = ([[1.0, 0.97, 50.0], [2.0, 0.94, 80.0]], 0.4)


@dataclass(frozen=True)
class Finding:
    text: str
    remedy: str = ""  # none for a link that is sound


def findings(addin: Path) -> Iterator[Finding]:
    if not addin.is_file():
        yield Finding(f"There is no add-in at {addin}.", _REINSTALL)
        return
    try:
        with ExcelFile(addin) as book:
            modules = book.vba_modules()
        target = target_in(modules)
    except (OSError, LookupError, zipfile.BadZipFile, PyOpenVBAError):
        target = None
    if target is None or not target.command:
        yield Finding(f"{addin} is damaged, or was not made by cdsxl install.", _REINSTALL)
        return
    yield Finding(f"The add-in is at {addin}.")
    yield from _excel_loads(addin)
    yield from _defender_allows(addin, target)

    for finding in _chain_to_python(target, modules):
        yield finding
        if finding.remedy:
            return


def _chain_to_python(target: Target, modules: dict[str, str]) -> Iterator[Finding]:
    """The links from the add-in to a result. Each means nothing unless the one before it is sound."""
    yield _same_python(target.python)
    yield _same_versions(target, modules)
    yield _dlls_present(target)
    yield _python_imports(target.python)
    yield _real_call(target)


def _excel_loads(addin: Path) -> Iterator[Finding]:
    if registry.registered_copies() == [addin]:
        yield Finding("Excel is set to load it.")
    else:
        yield Finding("Excel is not set to load it.", _REINSTALL)
    if registry.disabled_after_a_crash():
        yield Finding(
            "Excel has disabled it after a crash.",
            "In Excel, go to File > Options > Add-ins > Manage: Disabled Items, and enable cdsxl.",
        )
    for setting in registry.blocking_settings():
        yield Finding(
            f'Excel\'s setting "{setting}" keeps it from running.',
            "See File > Options > Trust Center > Trust Center Settings > Add-ins, or ask your IT department.",
        )


def _defender_allows(addin: Path, target: Target) -> Iterator[Finding]:
    needs = {defender.CHILD_PROCESSES: target.python, defender.WIN32_CALLS: addin}
    blocking = {rule: path for rule, path in needs.items() if defender.blocks(rule, str(path))}
    for rule, path in blocking.items():
        yield Finding(
            f'Microsoft Defender\'s rule "{rule.title}" ({rule.guid}) is on, and will stop the add-in in Excel.',
            f"Ask your IT department to exclude {path} from that rule. If Self-test passes in Excel, they have.",
        )
    if not blocking:
        yield Finding("No Defender rule that you can read stops it. Only Self-test, in Excel, rules out other blocks.")


def _same_python(python: Path) -> Finding:
    if not python.is_file():
        return Finding(f"It starts {python}, which is gone: that environment was moved or deleted.", _REINSTALL)
    if not python.samefile(this_python().python):
        return Finding(
            f"It starts {python}, which is not the Python that is running now.",
            "Run cdsxl doctor from that environment, or close Excel and run cdsxl install to switch to this one.",
        )
    return Finding(f"It starts {python}.")


def _same_versions(target: Target, modules: dict[str, str]) -> Finding:
    if target.xlwings_version != version("xlwings"):
        return Finding(
            f"It was built for xlwings {target.xlwings_version}, but {version('xlwings')} is here now.", _REINSTALL
        )
    installed = {name: source.replace("\r\n", "\n") for name, source in modules.items()}
    if not all(installed.get(name, "").endswith(source) for name, source in addin_modules(target).items()):
        return Finding("It was built by another version of cdsxl.", _REINSTALL)
    return Finding(f"It matches this cdsxl, and xlwings {target.xlwings_version}.")


def _dlls_present(target: Target) -> Finding:
    if (platform := sysconfig.get_platform()) != "win-amd64":
        return Finding(
            f"This Python is built for {platform}, and the add-in needs one for win-amd64, which has xlwings' DLLs.",
            "Install Python with python.org's 64-bit installer, not its ARM64 or 32-bit one, and run install.cmd.",
        )
    for bits in (64, 32):
        if not target.dll(bits).is_file():
            return Finding(
                f"{target.dll(bits)} is missing. A virus scanner may have removed it.",
                f'Close Excel, run "{target.python}" -m pip install --force-reinstall --no-deps '
                f"xlwings=={target.xlwings_version}, and then cdsxl install.",
            )
    return Finding("xlwings' DLLs for 32- and 64-bit Excel are there.")


def _python_imports(python: Path) -> Finding:
    """Whether that Python loads cdsxl. It is run apart from the DLL, which says that Python stopped but not why."""
    command = [str(python), "-E", "-P", "-c", "import xlwings.com_server, cdsxl.addin.functions"]
    run = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace", check=False
    )
    if run.returncode:
        cause = (run.stderr.strip() or f"exit status {run.returncode}").splitlines()[-1]
        return Finding(
            f"That Python cannot load cdsxl and xlwings: {cause}",
            "Install cdsxl into it again with pip (the add-in ignores PYTHONPATH), and then run cdsxl install.",
        )
    return Finding("That Python loads cdsxl and xlwings.")


def _real_call(target: Target) -> Finding:
    # Imported only now that they are known to load.
    import pywintypes

    from cdsxl import udfs
    from cdsxl.addin import dll

    remedy = f"Ask your IT department to let Excel load {target.dll(64)} and start {target.python}."
    try:
        with dll.com_server(target) as server:
            answer = dll.call(server, "cdsxl.addin.functions", "survivalProbability", *_TRIAL)
    except (OSError, pywintypes.com_error) as error:
        return Finding(f"A call through the DLL failed: {error}", remedy)
    if answer != tuple(map(tuple, udfs.survivalProbability(*_TRIAL))):
        return Finding(f"A call through the DLL gave a wrong result: {answer}", _REINSTALL)
    return Finding("A curve stripped through the DLL and the COM server is right.")
