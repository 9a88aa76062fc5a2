import re

from tests.docs.write_settings import PAGE, settings_page

ROOT = PAGE.parents[1]


def test_the_settings_page_is_up_to_date():
    assert PAGE.read_text() == settings_page(), "run `make docs`"


def test_every_link_between_pages_leads_somewhere():
    pages = [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]
    links = [
        page.parent / link
        for page in pages
        for link in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text())
    ]

    assert links
    assert [link for link in links if not link.exists()] == []
