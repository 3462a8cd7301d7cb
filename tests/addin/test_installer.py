"""install.cmd in Wine's Command Prompt, with a real pip, Windows wheels and the oldest xlwings allowed."""

import json
import shutil
from pathlib import Path

import pytest
from pyopenvba import ExcelFile

from cdsxl.addin.target import target_in
from tests.addin.every_function import CALLS, assert_same, expected
from tests.addin.wine import full_python, prepare, run_python, running_wine, windows_path

SCRIPTS = Path(__file__).parent / "wine"
SYSTEM = r"C:\windows\system32;C:\windows"


class Computer:
    """With an unzipped download, and a profile of its own."""

    def __init__(self, home, *, with_python):
        self.download, self.local, self.roaming = home / "cdsxl-main (1)", home / "Local", home / "Roaming"
        for folder in (self.download, self.local, self.roaming):
            folder.mkdir()
        for name in ("cdsxl", "vba_shim"):
            shutil.copytree(prepare.ROOT / name, self.download / name, ignore=shutil.ignore_patterns("__pycache__"))
        for name in ("install.cmd", "pyproject.toml", "README.md", "LICENSE"):
            shutil.copy(prepare.ROOT / name, self.download)
        self.addin = self.roaming / "Microsoft/AddIns/cdsxl/cdsxl.xlam"
        self.python = windows_path(self.local / "cdsxl-python/Scripts/python.exe")
        self.constraints = self.local / "constraints.txt"
        self.constraints.write_text(prepare.oldest_xlwings())
        self.path = f"{windows_path(full_python(home / 'Python 3').parent)};{SYSTEM}" if with_python else SYSTEM

    def run(self, line=r".\install", typed="\r\n", *, folder=None, excel_is_open=False, **variables):
        variables = {
            "PATH": self.path,
            "LOCALAPPDATA": windows_path(self.local),
            "APPDATA": windows_path(self.roaming),
            "PIP_NO_INDEX": "1",
            "PIP_FIND_LINKS": "file:///Z:" + prepare.WHEELS.as_uri().removeprefix("file://"),
            "PIP_CONSTRAINT": "file:///Z:" + self.constraints.as_uri().removeprefix("file://"),
            "PIP_COMPILE": "0",
        } | variables
        request = {"line": line, "typed": typed, "variables": variables, "excel_is_open": excel_is_open}
        request["folder"] = windows_path(folder or self.download)
        run = run_python(prepare.PYTHON / "python.exe", SCRIPTS / "in_prompt.py", stdin=json.dumps(request))
        assert run.returncode == 0, run.stderr
        return json.loads(run.stdout)

    def call(self, steps):
        client = windows_path(SCRIPTS / "vba_client.py")
        status, output = self.run(f'""{self.python}" -I "{client}" "{windows_path(self.addin)}""', json.dumps(steps))
        assert status == 0, output
        return json.loads(output.splitlines()[-1])


@pytest.fixture(scope="module", autouse=True)
def wine():
    with running_wine():
        yield


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    computer = Computer(tmp_path_factory.mktemp("Jo O'Brien"), with_python=True)
    status, output = computer.run()
    assert status == 0, output
    assert "click Self-test" in output
    yield computer
    computer.run(f'""{computer.python}" -I -m cdsxl uninstall"')


def test_the_script_has_the_line_ends_that_cmd_needs_to_find_its_labels():
    text = (prepare.ROOT / "install.cmd").read_bytes()
    assert text.count(b"\n") == text.count(b"\r\n") > 0


def test_every_function_through_the_oldest_xlwings(installed):
    with ExcelFile(installed.addin) as addin:
        assert target_in(addin.vba_modules()).xlwings_version.startswith(prepare.oldest_xlwings().split("==")[1])
    calls = {name: arguments for name, arguments in CALLS.items() if name != "cdsVersion"}
    answers = installed.call([["cdsxl.addin.functions", *call] for call in calls.items()])
    for answer, call in zip(answers, calls.items(), strict=True):
        assert_same(answer, expected(*call))


def test_a_double_click_upgrades_though_the_version_number_is_the_same(installed):
    checks = installed.download / "cdsxl/worksheet/checks.py"
    checks.write_text(checks.read_text().replace('f"cdsxl {', 'f"upgraded cdsxl {'))
    as_explorer_does = f'""{windows_path(installed.download / "install.cmd")}" "'
    status, output = installed.run(as_explorer_does, folder=installed.local)
    assert status == 0, output
    assert "Making an environment" not in output
    assert installed.call([["cdsxl.addin.functions", "cdsVersion", []]])[0].startswith("upgraded cdsxl")


def test_nothing_is_upgraded_while_excel_is_open(installed):
    status, output = installed.run(excel_is_open=True)
    assert (status, "Excel is open" in output, "Installing" in output) == (1, True, False)


def test_packages_that_cannot_be_reached_leave_the_addin_working(installed):
    status, output = installed.run(PIP_FIND_LINKS="")
    assert (status, "PIP_INDEX_URL" in output) == (1, True)
    assert "xlwings" in installed.call([["cdsxl.addin.functions", "cdsVersion", []]])[0]


def test_without_python_it_says_where_to_get_one(tmp_path):
    computer = Computer(tmp_path, with_python=False)
    status, output = computer.run()
    assert (status, "python.org" in output) == (1, True)
    assert not (computer.local / "cdsxl-python").exists()


def pass_for_arm64(site_packages):
    site_packages.mkdir(parents=True, exist_ok=True)
    (site_packages / "arm.pth").write_text("import sysconfig; sysconfig.get_platform = lambda: 'win-arm64'")


def test_an_arm64_python_is_not_used(tmp_path):
    computer = Computer(tmp_path, with_python=True)
    pass_for_arm64(tmp_path / "Python 3/Lib/site-packages")
    status, output = computer.run()
    assert (status, "not the ARM64 one" in output) == (1, True)
    assert not (computer.local / "cdsxl-python").exists()


def test_an_environment_that_was_made_for_arm64_is_made_again(tmp_path):
    """Each run stops when it finds Excel open, which is after the environment is made."""
    computer = Computer(tmp_path, with_python=True)
    computer.run(excel_is_open=True)
    assert "Making an environment" not in computer.run(excel_is_open=True)[1]
    pass_for_arm64(computer.local / "cdsxl-python/Lib/site-packages")
    assert "Making an environment" in computer.run(excel_is_open=True)[1]
    assert not list(computer.local.rglob("arm.pth"))


def test_run_from_inside_a_zip_file_it_says_to_extract(tmp_path):
    computer = Computer(tmp_path, with_python=False)
    (computer.download / "pyproject.toml").unlink()
    status, output = computer.run()
    assert (status, "Extract All" in output) == (1, True)
