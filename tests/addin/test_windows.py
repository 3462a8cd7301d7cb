"""Under Wine: install, doctor and uninstall, and calls through xlwings' real DLL and COM server."""

import json
import shutil
from dataclasses import dataclass, replace
from pathlib import Path

import pytest
from pyopenvba import ExcelFile

from cdsxl.addin import ribbon
from cdsxl.addin.shim import SAMPLE_NAMES
from cdsxl.addin.target import target_in
from cdsxl.addin.xlam import addin_file, addin_modules
from tests.addin.every_function import CALLS, assert_same, expected
from tests.addin.wine import linked_python, run_python, running_wine, windows_path
from tests.support import CURVE, GRID, NA, TODAY, assert_failure, changed

SCRIPTS = Path(__file__).parent / "wine"
EXCEL = r"Software\Microsoft\Office\16.0\Excel"
OPTIONS, UNTICKED, SECURITY = (rf"{EXCEL}\{key}" for key in ("Options", "Add-in Manager", "Security"))
SOLVER, DESK = '/R "C:\\Office\\SOLVER.XLAM"', '"C:\\Desk\\notcdsxl.xlam"'
BEFORE = {
    OPTIONS: {"OPEN": SOLVER, "OPEN1": '/R "D:\\old\\CDSXL.xlam"', "OPEN2": DESK, "OpenDir": "C:\\", "Options5": 128},
    UNTICKED: {"C:\\other.xlam": "", "E:\\cdsxl.xlam": ""},
    SECURITY: {"VBAWarnings": 2},
}


@dataclass
class User:
    python: Path
    appdata: Path
    registry: dict

    @property
    def addin(self):
        return self.appdata / "Microsoft/AddIns/cdsxl/cdsxl.xlam"

    @property
    def target(self):
        with ExcelFile(self.addin) as addin:
            return target_in(addin.vba_modules())

    def run(self, command, **circumstances):
        request = {"command": command, "appdata": windows_path(self.appdata), "registry": self.registry}
        run = run_python(self.python, SCRIPTS / "as_user.py", stdin=json.dumps(request | circumstances))
        assert run.returncode == 0, run.stderr
        reply = json.loads(run.stdout)
        self.registry = reply["registry"]
        return reply["status"], " ".join(reply["output"].split())


@pytest.fixture(scope="module", autouse=True)
def wine():
    with running_wine():
        yield


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    home = tmp_path_factory.mktemp("Zoë O'Brien & Co")
    user = User(linked_python(home / "Pythön 3 (desk)"), home / "App Dätä", BEFORE)
    status, output = user.run("install")
    assert status == 0, output
    assert "through the DLL and the COM server is right" in output
    return user


@pytest.fixture
def user(installed, tmp_path):
    """A copy of the installation, to break."""
    appdata = shutil.copytree(installed.appdata, tmp_path / "appdata")
    copy = User(installed.python, appdata, json.loads(json.dumps(installed.registry)))
    copy.registry[OPTIONS]["OPEN2"] = f'"{windows_path(copy.addin)}"'
    return copy


def test_install_adds_itself_and_changes_nothing_else(installed):
    ours = f'"{windows_path(installed.addin)}"'
    assert installed.registry == BEFORE | {
        OPTIONS: BEFORE[OPTIONS] | {"OPEN1": DESK, "OPEN2": ours},
        UNTICKED: {"C:\\other.xlam": ""},
    }
    assert {path.name for path in installed.addin.parent.iterdir()} == {"cdsxl.xlam", *SAMPLE_NAMES}
    assert installed.target.command.startswith(f'"{windows_path(installed.python)}"')


def test_install_can_be_run_twice(user):
    before = user.registry, user.addin.read_bytes()
    assert user.run("install")[0] == 0
    assert (user.registry, user.addin.read_bytes()) == before


def test_uninstall_closes_the_gap_and_spares_the_users_files(user):
    user.registry[OPTIONS]["OPEN3"] = '"later.xlam"'
    (user.addin.parent / "mine.xlsx").touch()
    assert user.run("uninstall") == (0, "Removed the add-in from Excel.")
    assert user.registry[OPTIONS] == BEFORE[OPTIONS] | {"OPEN1": DESK, "OPEN2": '"later.xlam"'}
    assert [path.name for path in user.addin.parent.iterdir()] == ["mine.xlsx"]
    assert user.run("uninstall") == (0, "The add-in was not installed.")
    assert_fault(user, "There is no add-in", "cdsxl install")


@pytest.mark.parametrize("command", ["install", "uninstall"])
@pytest.mark.parametrize("hindrance", ["excel_is_open", "held_file"])
def test_nothing_changes_while_excel_is_in_the_way(user, command, hindrance):
    user.addin.write_bytes(b"the old add-in")
    before = user.registry, sorted(user.addin.parent.iterdir())
    status, output = user.run(command, **{hindrance: windows_path(user.addin)})
    assert status == 2
    assert ("Excel is open" if hindrance == "excel_is_open" else "close Excel") in output
    assert (user.registry, sorted(user.addin.parent.iterdir())) == before
    assert user.addin.read_bytes() == b"the old add-in"


def assert_fault(user, *words):
    status, output = user.run("doctor")
    assert status == 1, output
    for word in words:
        assert word in output[output.index("FAULT") :], output


def rebuild(user, **changes):
    user.addin.write_bytes(addin_file(addin_modules(replace(user.target, **changes))))


def test_doctor_finds_that_xlwings_was_upgraded(user):
    rebuild(user, xlwings_version="0.30.0")
    assert_fault(user, "built for xlwings 0.30.0", "cdsxl install")


def test_doctor_finds_that_cdsxl_was_upgraded(user):
    modules = addin_modules(user.target)
    user.addin.write_bytes(addin_file(modules | {"Functions": "Option Explicit\n"}))
    assert_fault(user, "another version of cdsxl", "cdsxl install")


def test_doctor_finds_a_missing_dll(user, tmp_path):
    rebuild(user, dll_folder=windows_path(tmp_path))
    assert_fault(user, ".dll is missing", "--force-reinstall")


def test_doctor_blames_an_arm_python_and_no_virus_scanner(user, tmp_path):
    rebuild(user, dll_folder=windows_path(tmp_path))  # xlwings' wheel for it has no DLL
    status, output = user.run("doctor", platform="win-arm64")
    assert (status, "built for win-arm64" in output, "virus" in output) == (1, True, False)


def test_doctor_finds_a_damaged_addin(user):
    user.addin.write_bytes(user.addin.read_bytes()[:1000])
    assert_fault(user, "damaged", "cdsxl install")


def test_doctor_finds_a_moved_environment_and_what_keeps_excel_from_loading(user):
    rebuild(user, command='"C:\\gone\\python.exe"')
    del user.registry[OPTIONS]["OPEN1"]  # Excel reads no further than the gap
    user.registry[rf"{EXCEL}\Resiliency\DisabledItems"] = {"1A2B": list("c:\\CDSXL.xlam".encode("utf-16-le"))}
    user.registry[r"Software\Policies\Microsoft\Office\16.0\Excel\Security"] = {"RequireAddinSig": 1}
    assert_fault(user, "not set to load", "Disabled Items", "Trusted Publisher", "moved or deleted")


# Microsoft's "Attack surface reduction rules reference": 1 blocks, 2 audits and 6 warns.
NO_CHILDREN, NO_WIN32 = "d4f940ab-401b-4efc-aadc-ad5f3c50688a", "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"
DEFENDER = r"Software\Policies\Microsoft\Windows Defender"
ASR = rf"{DEFENDER}\Windows Defender Exploit Guard\ASR"


def test_doctor_finds_defenders_rules_in_group_policy_and_from_intune(user):
    user.registry[rf"{ASR}\Rules"] = {NO_CHILDREN.upper(): "1"}
    user.registry[rf"{DEFENDER}\Policy Manager"] = {"ASRRules": f"{NO_CHILDREN}=0|{NO_WIN32}=6"}
    user.registry[rf"{ASR}\ASROnlyExclusions"] = {windows_path(user.addin.parent)[:-1]: "0"}
    assert_fault(user, NO_CHILDREN, NO_WIN32, "python.exe from that rule", "cdsxl.xlam from that rule")


def test_doctor_passes_a_rule_that_only_audits_or_that_excludes_the_addin(user):
    user.registry[rf"{ASR}\Rules"] = {NO_CHILDREN: "2", NO_WIN32: "1"}
    user.registry[rf"{ASR}\ASROnlyExclusions"] = {windows_path(user.appdata) + r"\*\AddIns\cdsxl": "0"}
    status, output = user.run("doctor")
    assert status == 0, output


def test_doctor_says_why_python_cannot_load_cdsxl(user, tmp_path):
    user.python = linked_python(tmp_path / "python")
    (tmp_path / "python/xlwings.py").write_text("raise ImportError('half installed')")
    rebuild(user, command=f'"{windows_path(user.python)}"')
    assert_fault(user, "ImportError: half installed", "pip")


def test_doctor_finds_that_the_dll_cannot_start_python(user):
    rebuild(user, command=f'"{windows_path(user.python)}" -c pass')
    assert_fault(user, "A call through the DLL failed", "IT department")


FUNCTIONS_MODULE = "cdsxl.addin.functions"
MISSING = {"error": -2147352572}
NAMES = [["Name", "5Y"], ["#1 Bank", 50], ["Société Générale 銀行", 60], ["007", 70]]
LAYOUT = [GRID, "Quotes", 1, 1, True, "40%", "default", 46149]
ODD_CALLS = {
    "one row": [FUNCTIONS_MODULE, "survivalProbability", [CURVE[:1], 0.4]],
    "missing": [FUNCTIONS_MODULE, "hazardRates", [CURVE, 0.4, MISSING, 2]],
    "empty": [FUNCTIONS_MODULE, "survivalProbability", [changed(CURVE, 1, 2, None), 0.4]],
    "#N/A": [FUNCTIONS_MODULE, "survivalProbability", [changed(CURVE, 1, 2, {"error": NA}), 0.4]],
    "#SPILL!": [FUNCTIONS_MODULE, "survivalProbability", [CURVE, {"error": -2146826243}]],
    "names": [FUNCTIONS_MODULE, "cdsGrid", [TODAY, NAMES, 0.4, 0.03]],
    "layout": ["cdsxl.addin.ribbon", "strip", LAYOUT],
    "released layout": ["cdsxl.addin.strip_layout", "layout", LAYOUT],
    "check": ["cdsxl.addin.ribbon", "check", [GRID, "A1:F4"]],
    "released add-in": ["cdsxl.udfs", "cdsBook", [*CALLS["cdsBook"], ""]],
    "a Table's body": [
        FUNCTIONS_MODULE,
        "hazardRates",
        [[["Years", "Price", "Spread"], *CURVE], 0.4, "", "", "", True],
    ],
    "kill": "kill",
    "restarted": [FUNCTIONS_MODULE, "survivalProbability", [CURVE, 0.4]],
}


@pytest.fixture(scope="module")
def answers(installed, tmp_path_factory):
    """From one session with the command that the installed add-in holds, started in a folder of impostors."""
    folder = tmp_path_factory.mktemp("workbooks")
    for module in ("cdsxl", "xlwings", "numpy"):
        (folder / f"{module}.py").write_text("raise SystemExit('a module was taken from the current folder')")
    steps = {function: [FUNCTIONS_MODULE, function, arguments] for function, arguments in CALLS.items()} | ODD_CALLS
    script, addin = SCRIPTS / "vba_client.py", windows_path(installed.addin)
    stdin = json.dumps(list(steps.values()))
    run = run_python(installed.python, "-E", script, addin, stdin=stdin, cwd=folder, PYTHONPATH=windows_path(folder))
    assert run.returncode == 0, run.stderr
    return dict(zip(steps, json.loads(run.stdout), strict=True))


@pytest.mark.parametrize("function", [name for name in CALLS if name != "cdsVersion"])
def test_every_function_through_the_dll(answers, function):
    assert_same(answers[function], expected(function, CALLS[function]))


def test_the_version_is_that_of_the_windows_python(answers):
    assert answers["cdsVersion"].endswith("Python 3.11.9")


def test_one_row_missing_arguments_and_empty_cells(answers):
    assert_same(answers["one row"], expected("survivalProbability", [CURVE[:1], 0.4]))
    assert_same(answers["a Table's body"], expected("hazardRates", [CURVE, 0.4]))
    assert_same(answers["missing"], expected("hazardRates", [CURVE, 0.4, None, 2]))
    assert_same(answers["empty"], expected("survivalProbability", [changed(CURVE, 1, 2, None), 0.4]))


@pytest.mark.parametrize("code", ["#N/A", "#SPILL!"])
def test_error_cells(answers, code):
    assert_failure(answers[code], code)


def test_names_come_back_as_they_went(answers):
    assert [row[0].removeprefix("'") for row in answers["names"]] == [row[0] for row in NAMES]


def test_the_released_addins_call_is_still_answered(answers):
    assert answers["released add-in"] == answers["cdsBook"]


def test_the_ribbons_layout_comes_through(answers):
    assert answers["layout"] == answers["released layout"] == ribbon.strip(*LAYOUT)
    assert [[answers["check"]]] == ribbon.check(GRID, "A1:F4")


def test_a_killed_server_fails_its_call_and_can_be_restarted(answers):
    assert answers["kill"] is True
    assert answers["restarted"] == answers["survivalProbability"]
