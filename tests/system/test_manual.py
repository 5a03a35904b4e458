"""The manual's links lead somewhere, its prose is wrapped, and the README lists every page."""

import re
from collections import Counter

import pytest

from harness import ROOT

README = ROOT / "README.md"
PAGES = sorted((ROOT / "docs").rglob("*.md"))


def prose(page):
    return re.sub(r"(?ms)^ *```.*?^ *```$", "", page.read_text())


def targets(text):
    """Of the links and images that stay within the checkout."""
    found = re.findall(r"\]\(([^)]*)\)", re.sub(r"`[^`\n]*`", "", text))
    return [target for target in found if not re.match(r"[a-z]+:", target)]


def anchors(page):
    """As GitHub makes them: from the words of each heading, with a number on each repeat."""
    seen = Counter()
    for heading in re.findall(r"(?m)^#+ +(.*)$", prose(page)):
        name = re.sub(r"[^\w -]", "", heading.strip().lower()).replace(" ", "-")
        yield f"{name}-{seen[name]}" if seen[name] else name
        seen[name] += 1


def broken_links(page):
    def resolves(target):
        name, _, anchor = target.partition("#")
        path = page.parent / name if name else page
        return path.exists() and (not anchor or anchor in anchors(path))

    return [target for target in targets(prose(page)) if not resolves(target)]


@pytest.mark.parametrize("page", [README, *PAGES], ids=lambda page: page.name)
def test_every_link_resolves(page):
    assert broken_links(page) == []


def test_a_missing_file_or_heading_is_noticed(tmp_path):
    (tmp_path / "other.md").write_text("# The `--json` report\n```sh\n# a comment\n```\n")
    (tmp_path / "page.md").write_text(
        "# Top\n## Top\n[a](#top) [b](#top-1) [c](other.md#the---json-report) `[d](code)`\n"
        "[e](#top-2) [`f`](other.md#a-comment) ![g](gone.png)\n")
    assert broken_links(tmp_path / "page.md") == ["#top-2", "other.md#a-comment", "gone.png"]


@pytest.mark.parametrize("page", [README, *PAGES], ids=lambda page: page.name)
def test_prose_fits_in_120_columns(page):
    lines = prose(page).splitlines()
    assert [line for line in lines if len(line) > 120 and not line.startswith("|")] == []


def test_the_readme_leads_to_the_guides_and_then_lists_every_other_page_once():
    sections = dict(re.findall(r"(?ms)^## (.*?)\n(.*?)(?=^## |\Z)", prose(README)))
    assert next(iter(sections)) == "Guides"
    listed = re.findall(r"(?m)^\| \[[^]]+\]\(([^)]+)\) \|", sections["Manual"])
    assert sorted(ROOT / name for name in targets(sections["Guides"]) + listed) == PAGES


def test_the_option_reference_has_no_row_twice():
    rows = re.findall(r"(?m)^[|-] `.*", (ROOT / "docs/reference/options.md").read_text())
    assert rows and [row for row, count in Counter(rows).items() if count > 1] == []
