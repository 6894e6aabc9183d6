"""The manual's examples print what they say, and its links lead somewhere."""

import re

import pytest

from tests.support.interpreters import CHECKOUT

PAGES = [*sorted(CHECKOUT.glob("*.md")), *sorted((CHECKOUT / "docs").glob("*.md"))]


@pytest.mark.parametrize("name", ["ffi.md", "immutability.md", "sandbox.md"])
def test_the_examples_print_what_they_say(lua, name):
    text = (CHECKOUT / "docs" / name).read_text()
    examples = re.findall(r"^```lua\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    assert examples and all("-->" in example for example in examples)
    source = "".join(f"do\n{example}end\n" for example in examples)
    printed = lua.output(source).replace("\t", "  ").splitlines()
    assert printed == re.findall(r"--> (.*)", source)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return [re.sub(r"[^-\w]", "", heading.lower().replace(" ", "-")) for heading in headings]


def test_links_lead_to_files_and_headings():
    links = [(page, name, anchor) for page in PAGES
             for name, anchor in re.findall(r"\]\(([-\w./]*)#?([-\w]*)\)", page.read_text())]
    assert len(links) > len(PAGES)
    for page, name, anchor in links:
        target = page.parent / name if name else page
        assert target.exists(), page
        assert not anchor or anchor in anchors_of(target), page
