"""The README, and the links of the manual."""

import re
import tomllib
from pathlib import Path

import texsim

ROOT = Path(__file__).parents[1]
README = (ROOT / "README.md").read_text(encoding="utf-8")
PAGES = sorted((ROOT / "docs").glob("*.md"))


def prose(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


def test_the_readme_s_scenario_loads_and_its_test_command_is_ci_s():
    assert texsim.load(tomllib.loads(re.findall(r"```toml\n(.*?)```", README, re.DOTALL)[0]))
    command = next(line for line in README.splitlines() if "pytest" in line)
    assert command in (ROOT / ".ci/run").read_text(encoding="utf-8")


def test_every_link_leads_to_a_file_and_every_anchor_to_a_heading():
    broken = []
    for page in [ROOT / "README.md", ROOT / "CHANGELOG.md", *PAGES]:
        for link in re.findall(r"\]\((?!http)([^)]+)\)", prose(page)):
            file, _, anchor = link.partition("#")
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {link}")
    assert not broken


def test_the_index_lists_every_page():
    index = prose(ROOT / "docs" / "README.md")
    assert [page.name for page in PAGES if f"({page.name})" not in index] == ["README.md"]
