import os
import re

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


# What `tests/run --quick` leaves out: LibreOffice, Wine, new environments, and the largest inputs.
SLOW = re.compile(
    r"tests/(samples/|addin/test_(build|libreoffice|released|windows|installer|shim_\w+)|package/test_installed)"
    r"|test_limits|test_saved_again|test_properties|test_anything|test_one_route|test_refusals"
)


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: left out of the quick run")


def pytest_itemcollected(item):
    if SLOW.search(item.nodeid.partition("::")[0]):
        item.add_marker("slow")


def _fail_if_skipped(report):
    if os.environ.get("CI") and report.skipped and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"In CI nothing may be skipped: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _fail_if_skipped((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _fail_if_skipped((yield))
