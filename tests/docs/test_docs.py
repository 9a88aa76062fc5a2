import re

from tests.docs.write_pages import DOCS, PAGES

ROOT = DOCS.parent


def test_the_pages_that_come_from_the_code_are_up_to_date():
    for name, page in PAGES.items():
        assert (DOCS / name).read_text() == page(), "run `make docs`"


def test_every_link_between_pages_leads_somewhere():
    pages = [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]
    links = [
        page.parent / link
        for page in pages
        for link in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text())
    ]

    assert links
    assert [link for link in links if not link.exists()] == []
