import pytest

from tests.addin.libreoffice import running_office


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    with running_office(tmp_path_factory.mktemp("office")) as started:
        yield started
