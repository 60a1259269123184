"""The manual's links lead somewhere, and the README shows what the program does."""

import re
import tomllib

import pytest

from tests.conftest import ROOT
from tuner import load_result
from tuner.wording import assignments, percent

README = (ROOT / "README.md").read_text(encoding="utf-8")
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def block_of(language):
    return README.partition(f"```{language}\n")[2].partition("```")[0]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_leads_to_a_file_and_its_heading(page):
    broken = []
    for link in re.findall(r"\]\((?!http)([^)\s]+)\)", page.read_text(encoding="utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page

        if not target.exists() or (anchor and anchor not in anchors_of(target)):
            broken.append(link)

    assert broken == []


def test_the_readmes_study_is_the_examples():
    example = tomllib.loads((ROOT / "examples/bowl/study.toml").read_text())

    assert tomllib.loads(block_of("toml")) | {"name": "bowl"} == example


def test_the_readmes_table_is_the_committed_quick_studys():
    for name, winner in load_result(ROOT / "studies/results/quick").classes.items():
        (line,) = re.findall(f"^{name} .*", README, re.MULTILINE)

        assert assignments(winner.params) in line
        assert percent(winner.test.gain, signed=True) in line
