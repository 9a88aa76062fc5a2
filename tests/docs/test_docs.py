import re
from collections import Counter

from tests.docs.write_pages import DOCS, PAGES

ROOT = DOCS.parent


def test_the_pages_that_come_from_the_code_are_up_to_date():
    for name, page in PAGES.items():
        assert (DOCS / name).read_text() == page(), "run `make docs`"


def prose_of(page):
    return re.sub(r"^ *```.*?^ *```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def anchors_in(page):
    """The anchors that GitHub gives to the headings. It numbers a heading that repeats."""
    anchors, seen = set(), Counter()
    for heading in re.findall(r"^#{1,6} +(.+)", prose_of(page), flags=re.MULTILINE):
        text = re.sub(r"\]\([^)]*\)", "", heading.strip().lower())
        anchor = re.sub(r"[^\w -]", "", text).replace(" ", "-")
        anchors.add(f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor)
        seen[anchor] += 1
    return anchors


def links():
    """Each link between pages: the page that it is on, the file that it leads to, and its anchor."""
    return [
        (str(page.relative_to(ROOT)), page.parent / path if path else page, anchor)
        for page in (ROOT / "README.md", *ROOT.glob("docs/**/*.md"))
        for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text())
    ]


def test_every_link_between_pages_leads_somewhere():
    assert links()
    assert [(page, target) for page, target, _ in links() if not target.exists()] == []


def test_every_anchor_names_a_heading():
    anchored = [(page, target, anchor) for page, target, anchor in links() if anchor]

    assert anchored
    assert [(page, anchor) for page, target, anchor in anchored if anchor not in anchors_in(target)] == []
