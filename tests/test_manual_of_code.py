"""The manual's pages about the code stay true to it."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
ENGINE = ROOT / "texsim" / "engine"


def rows_under(page, heading):
    """The cells of each row of the tables in one section."""
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    section = text.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    rows = [line.split("|")[1:-1] for line in section.splitlines() if line.startswith("| ")]
    return rows[1:]


def names_in(cell):
    return re.findall(r"`([^`]+)`", cell)


def test_each_rule_is_where_the_manual_says():
    rows = rows_under("code.md", "To change a rule")
    assert len(rows) > 10
    for _, files, names in rows:
        source = "".join((ENGINE / name).read_text(encoding="utf-8") for name in names_in(files))
        for name in names_in(names):
            assert re.search(rf"^(def|class) {name}\b", source, re.MULTILINE), name
