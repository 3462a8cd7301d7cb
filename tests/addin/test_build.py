"""The built add-in, as independent tools read it, and the limits that Microsoft sets on VBA and the ribbon."""

import io
import re
import subprocess
import sys
import zipfile
from xml.etree import ElementTree

import olefile
import pytest
from oletools.olevba import VBA_Parser
from openxml_audit import OpenXmlValidator
from pyvbaanalysis import ConditionalCompilationEnvironment, analyze_workbook

from cdsxl.addin import generated
from cdsxl.addin.shim import SAMPLE_NAMES, SHIM_FOLDER, macro_parts, packed, shim_text
from cdsxl.addin.target import Target, target_in
from cdsxl.addin.xlam import addin_file, addin_modules
from cdsxl.catalog import FUNCTIONS
from cdsxl.cli import addin_commands as commands
from cdsxl.errors import InputError
from cdsxl.market.conventions import ModelName
from tests.addin.simulated_excel import TARGET, SimulatedExcel

AWKWARD_PATH = 'C:\\Zoë\'s "x" & ChrW(65) End Function\\' + "Пользователь𠮷" * 20 + "\\" + "a" * 300
AWKWARD = Target("1.2.3", f'"{AWKWARD_PATH}" $(CLSID)', AWKWARD_PATH)


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("build") / "cdsxl.xlam"
    path.write_bytes(addin_file(addin_modules(AWKWARD)))
    return path


@pytest.fixture(scope="module")
def sources(addin):
    parser = VBA_Parser(str(addin))
    found = {name.split(".")[0]: code for _, _, name, code in parser.extract_macros()}
    parser.close()
    return found


@pytest.fixture(scope="module")
def ribbon(addin):
    """Found as Excel finds it, through the package's relationships."""
    with zipfile.ZipFile(addin) as package:
        relationships = ElementTree.fromstring(package.read("_rels/.rels"))
        (part,) = [
            item.get("Target")
            for item in relationships
            if item.get("Type").endswith("2007/relationships/ui/extensibility")
        ]
        return ElementTree.fromstring(package.read(part))


@pytest.mark.parametrize("name", generated.modules())
def test_generated_text_is_fresh(name):
    assert shim_text(f"{name}.bas") == generated.modules()[name], "run python -m cdsxl.addin.generated"


def test_oletools_gets_the_source_back(sources):
    files = [path for path in SHIM_FOLDER.iterdir() if path.suffix != ".xml" and path.stem != "Forwarders"]
    assert set(sources) == {"Sheet1", "Target", *(path.stem for path in files)}
    for path in files:
        body = re.sub(r"(?m)^Attribute .*\n", "", sources[path.stem].replace("\r\n", "\n"))
        assert body == path.read_text().replace("XLWINGS_VERSION", "1.2.3")


def test_the_addin_is_valid_open_xml(addin):
    assert OpenXmlValidator().validate(addin).errors == []


def test_any_path_survives_as_vba_source(sources):
    assert target_in(sources) == AWKWARD
    assert all(source.isascii() for source in sources.values())
    assert SimulatedExcel().value("ServerCommand()") == TARGET.command


@pytest.mark.parametrize("is_64_bit", [True, False])
def test_static_analysis_is_clean(addin, tmp_path, is_64_bit):
    sample = tmp_path / "sample.xlsm"
    sample.write_bytes(packed(macro_parts(".xlsm", {"Forwarders": shim_text("Forwarders.bas")})))
    office = ConditionalCompilationEnvironment(compiler_constants={"VBA7": True, "Win32": True, "Win64": is_64_bit})
    for path in (addin, sample):
        assert [d for found in analyze_workbook(path, conditional_compilation=office).values() for d in found] == []


def test_static_analysis_would_find_a_slip(tmp_path):
    modules = addin_modules(TARGET)
    modules["Charts"] = modules["Charts"].replace("plot.HasTitle", "plt.HasTitle")
    (tmp_path / "slip.xlam").write_bytes(addin_file(modules))
    assert analyze_workbook(tmp_path / "slip.xlam")["Charts"]


def test_limits_of_the_vba_compiler(sources):
    for source in [*sources.values(), shim_text("Forwarders.bas")]:
        assert max(map(len, source.splitlines())) <= 1023
        assert not re.search(r"(.* _\r?\n){25}", source)
        assert not re.search(r"Declare (Function|Sub)", source)


def test_no_table_is_copied_by_passing_it(sources):
    by_value = {
        name
        for module, text in sources.items()
        if module != "Functions"
        for name in re.findall(r"ByVal (\w+) As Variant", text)
    }
    assert by_value == set()


def test_limits_of_the_function_wizard():
    for function in [*FUNCTIONS.values(), generated.CDS_ERROR]:
        for text in (function.summary, *(argument.help for argument in function.arguments)):
            assert 0 < len(text) <= 255


def test_only_the_worksheet_functions_are_public(sources):
    open_modules = [source for source in sources.values() if "Option Private Module" not in source]
    public = re.findall(r"(?m)^(?:Public )?(?:Function|Sub) (\w+)", "".join(open_modules))
    assert sorted(public) == sorted([*FUNCTIONS, "cdsError"])


def test_every_ribbon_callback_exists_with_the_parameters_that_office_passes(ribbon, sources):
    wanted = {
        ("button", "onAction"): ["ByVal"],
        ("editBox", "getText"): ["ByVal", "ByRef"],
        ("editBox", "onChange"): ["ByVal", "ByVal"],
        ("dropDown", "getSelectedItemID"): ["ByVal", "ByRef"],
        ("dropDown", "onAction"): ["ByVal", "ByVal", "ByVal"],
    }
    named = {
        callback: wanted[control.tag.split("}")[1], attribute]
        for control in ribbon.iter()
        for attribute, callback in control.items()
        if attribute.startswith(("on", "get"))
    }
    subs = re.findall(r"Public Sub (\w+)\((.*)\)", sources["Ribbon"])
    assert named == {name: re.findall(r"By\w+", parameters) for name, parameters in subs}


def test_the_ribbon_offers_every_model_and_repeats_no_id(ribbon):
    assert ribbon.tag == "{http://schemas.microsoft.com/office/2009/07/customui}customUI"
    assert {item.get("id") for item in ribbon.iterfind(".//{*}item")} == {"default", *ModelName}
    ids = [control.get("id") for control in ribbon.iterfind(".//*[@id]")]
    assert len(ids) == len(set(ids))


def test_build_is_reproducible_and_holds_the_samples_that_the_ribbon_opens(tmp_path):
    builds = []
    for folder in (tmp_path / "one", tmp_path / "nested/twö"):
        subprocess.run([sys.executable, "-m", "cdsxl", "build", "--out", folder], check=True)
        builds.append({path.name: path.read_bytes() for path in folder.iterdir()})
    assert builds[0] == builds[1]
    assert set(builds[0]) - {"cdsxl.xlam"} == set(SAMPLE_NAMES)
    for name, content in builds[0].items():
        with zipfile.ZipFile(io.BytesIO(content)) as package:
            project = olefile.OleFileIO(package.read("xl/vbaProject.bin"))
        # MS-OVBA 2.3.4.1: the signature, version 0xFFFF, a zero, two free bytes, and no cache.
        stream = project.openstream("VBA/_VBA_PROJECT").read()
        assert (stream[:5], len(stream)) == (b"\xcc\x61\xff\xff\x00", 7), name


def test_build_into_a_file_is_refused(tmp_path):
    (tmp_path / "taken").touch()
    with pytest.raises(InputError, match="folder that you may write to"):
        commands.build(tmp_path / "taken")


@pytest.mark.parametrize("command", [commands.install, commands.uninstall, commands.doctor])
def test_other_systems_are_told_what_works_there(command, monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    with pytest.raises(InputError, match="cdsxl strip"):
        command()


def test_the_microsoft_stores_python_is_refused(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(sys, "base_prefix", r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.12")
    monkeypatch.setenv("APPDATA", str(tmp_path))
    with pytest.raises(InputError, match=r"python\.org"):
        commands.install()
