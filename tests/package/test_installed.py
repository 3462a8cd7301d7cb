"""The package as a stranger gets it, in clean environments outside the checkout."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest

from tests.docs.commands import assert_examples_hold

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
GETTING_STARTED = ROOT / "docs/getting-started.md"
FIVE_YEAR_SURVIVAL = 0.8745937636590296  # of the UniCredit sample, from the original VBA function
ENVIRONMENT = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "VIRTUAL_ENV")}
# What needs no LibreOffice or Wine, and does not itself install anything.
PORTABLE_TESTS = "accuracy core market jobs reading writing api cli docs addin/test_converters.py addin/test_build.py"


def run(*command, cwd, **options):
    done = subprocess.run(command, cwd=cwd, env=ENVIRONMENT, capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout[-5000:] + done.stderr[-5000:]
    return done.stdout


def uv(*arguments, cwd):
    return run(sys.executable, "-m", "uv", "--quiet", *arguments, cwd=cwd)


def pythons():
    """The released Pythons on this machine that the package admits, oldest first."""
    folders = [*map(Path, os.get_exec_path()), *Path.home().glob(".pyenv/versions/*/bin")]
    found = {sys.version_info[1]: sys.executable}
    for path in (path for folder in folders if folder.name != "shims" for path in folder.glob("python3.*")):
        if minor := re.fullmatch(r"python3\.(\d+)", path.name):
            found.setdefault(int(minor[1]), path)
    oldest = int(PROJECT["requires-python"].removeprefix(">=3."))
    return [found[minor] for minor in sorted(found) if minor >= oldest]


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a git repository of its own, so that uncommitted work is tested too."""
    copy = tmp_path_factory.mktemp("repository")
    for name in run("git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).exists():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    author = "-c", "user.name=test", "-c", "user.email=test@example.invalid"
    for step in (["init"], ["add", "."], [*author, "commit", "--message", "Copy"]):
        run("git", *step, cwd=copy)
    return copy


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    uv("build", "--python", sys.executable, "--out-dir", folder, cwd=repository)  # by way of the source distribution
    return next(folder.glob("*.whl"))


def check_installed(folder):
    python, command = folder / "env/bin/python", folder / "env/bin/cdsxl"
    package = Path(run(python, "-c", "import cdsxl; print(cdsxl.__path__[0])", cwd=folder).strip())
    assert package.is_relative_to(folder)
    sample = package / "samples/unicredit.csv"
    stripped = json.loads(run(command, "strip", sample, "--format", "json", cwd=folder))
    assert stripped[5]["survival"] == pytest.approx(FIVE_YEAR_SURVIVAL, abs=1e-13)
    code = f"import cdsxl, pandas; print(cdsxl.strip(pandas.read_csv({str(sample)!r}), 0.4).survival(5))"
    assert float(run(python, "-c", code, cwd=folder)) == pytest.approx(FIVE_YEAR_SURVIVAL, abs=1e-13)
    shutil.copytree(package / "samples", folder / "paths/cdsxl/samples")

    def printed(words):
        done = subprocess.run([command, *words], cwd=folder / "paths", env=ENVIRONMENT, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    assert_examples_hold(GETTING_STARTED, printed)
    run(command, "build", "--out", "built", cwd=folder)
    built = {path.name for path in (folder / "built").iterdir()}
    assert built == {"cdsxl.xlam", *(path.name for path in (ROOT / "workbooks").glob("*.xlsm"))}
    assert "xl/vbaProject.bin" in zipfile.ZipFile(folder / "built/cdsxl.xlam").namelist()


def test_each_path_in_getting_started_has_a_command_to_run():
    _, *paths = GETTING_STARTED.read_text(encoding="utf-8").split("\n## ")
    assert paths
    assert [path.splitlines()[0] for path in paths if "\n$ cdsxl " not in path] == []


def test_the_wheel_is_pure_and_licensed(wheel):
    assert wheel.name.endswith("-py3-none-any.whl")
    assert any(name.endswith("LICENSE") for name in zipfile.ZipFile(wheel).namelist())


@pytest.mark.parametrize("age", ["oldest", "newest"])
def test_the_wheel_with_the_oldest_and_the_newest_of_everything(age, wheel, repository, tmp_path):
    uv("venv", "--python", pythons()[0 if age == "oldest" else -1], "env", cwd=tmp_path)
    floors = [requirement.replace(">=", "==") for requirement in PROJECT["dependencies"]] if age == "oldest" else []
    uv("pip", "install", "--python", "env", wheel, *floors, cwd=tmp_path)
    check_installed(tmp_path)

    tools = set(PROJECT["optional-dependencies"]["test"]) - {"ruff", "mypy", "pandas-stubs", "uv"}
    uv("pip", "install", "--python", "env", *tools, *floors, cwd=tmp_path)
    tests = [f"tests/{name}" for name in PORTABLE_TESTS.split()]
    run(tmp_path / "env/bin/python", "-m", "pytest", "-q", "-x", *tests, "-k", "not limit", cwd=repository)


def test_from_a_git_url(repository, tmp_path):
    """The installer clones the repository and builds its own wheel, so only committed files reach it."""
    uv("venv", "--python", sys.executable, "env", cwd=tmp_path)
    uv("pip", "install", "--python", "env", f"git+{repository.as_uri()}", cwd=tmp_path)
    check_installed(tmp_path)


def test_the_readme_strips_a_curve_in_a_fresh_clone(repository, tmp_path):
    run("git", "clone", repository, "clone", cwd=tmp_path)
    (command,) = re.findall(r"^.*cdsxl strip cdsxl/samples.*$", (ROOT / "README.md").read_text(encoding="utf-8"), re.M)
    assert f"{FIVE_YEAR_SURVIVAL:.4%}" in run("sh", "-c", command, cwd=tmp_path / "clone")
