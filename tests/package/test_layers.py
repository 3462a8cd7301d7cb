"""Inside the reader, each folder imports only those above it; and no module of the package is part of a circle."""

import graphlib

import pytest

from tests.package.test_structure import PACKAGE, imports_of

READER = ["values", "settings", "doubts", "headers", "files", "records", "quotes", "tables", "describe"]


def test_every_part_of_the_reader_has_its_place():
    assert {path.stem for path in (PACKAGE / "reading").glob("[!_]*")} == set(READER)


@pytest.mark.parametrize("part", READER)
def test_the_reader_imports_from_above(part):
    for path in (*(PACKAGE / "reading" / part).rglob("*.py"), *PACKAGE.glob(f"reading/{part}.py")):
        used = {name.split(".")[2] for name in imports_of(path) if name.startswith("cdsxl.reading.")}
        assert used <= set(READER[: READER.index(part) + 1]), path


@pytest.mark.parametrize("part", ["core", "market", "reading", "jobs"])
def test_no_modules_import_each_other(part):
    paths = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): path
        for path in (PACKAGE / part).rglob("*.py")
    }
    graph = {
        module: {each for name in imports_of(path) for each in (name, name.rpartition(".")[0]) if each in paths}
        for module, path in paths.items()
    }
    assert any(graph.values())
    graphlib.TopologicalSorter(graph).prepare()  # which raises CycleError
