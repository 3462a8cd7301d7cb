import doctest
import re

import pytest

import cdsxl
from cdsxl.catalog import FUNCTIONS
from cdsxl.reading import settings
from tests.accuracy import options
from tests.docs.generated import PAGES, ROOT, refreshed

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@every_page
def test_examples_and_generated_parts_are_current(page):
    text = page.read_text(encoding="utf-8")
    current = refreshed(text)
    if page.name == "accuracy.md":  # rounding differs between machines, and test_published holds the tolerances
        text, current = (re.sub(r"\| [\d.e+-]+ \|$", "", each, flags=re.MULTILINE) for each in (text, current))
    assert text == current, "run python -m tests.docs"


def test_python_examples(monkeypatch):
    monkeypatch.chdir(ROOT)
    code = "\n".join(
        re.findall(r"```pycon\n(.*?)```", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.DOTALL)
    )
    examples = doctest.DocTestParser().get_doctest(code, {}, "python.md", None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS).run(examples)
    assert result.attempted > 0
    assert result.failed == 0


@every_page
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ \[?([^\]\n]*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-")) for heading in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_every_function_has_an_example_that_runs():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    shown = set(re.findall(r"```excel\n[^`=]*=(\w+)", text))
    assert set(FUNCTIONS) - shown == {"cdsVersion"}  # its result differs from one machine to the next


def test_every_setting_is_described():
    described = set(re.findall(r"`([\w ]+)`", (ROOT / "docs/ranges.md").read_text(encoding="utf-8")))
    assert {label for label in settings._LABELS if not label.endswith(" column")} - described == set()


def test_every_name_of_the_python_api_is_described():
    described = set(re.findall(r"`(\w+)[`(]", (ROOT / "docs/python.md").read_text(encoding="utf-8")))
    assert set(cdsxl.__all__) - described == {"__version__"}


def test_the_gap_to_bloomberg_out_of_the_money_is_as_stated():
    ours, theirs = options.high_yield(None), options.published("bloomberg")
    payer, receiver = (options.A_BP * min(ours[side]) / min(theirs[side.lower()]) - 1 for side in ("Payer", "Receiver"))
    text = " ".join((ROOT / "docs/accuracy.md").read_text(encoding="utf-8").split())
    assert f"payer is {payer:.0%} above Bloomberg's and our cheapest receiver {receiver:.0%} above" in text
