"""What the lines above a table say of it: the site, the date and the class."""

import re
from itertools import dropwhile, takewhile

from texsim.formats.counts import words
from texsim.formats.counts.clock import date_among, stamp_in
from texsim.readers.sheets import Row, squash

_SITE_LABELS = ("intersection", "site", "location", "studyname")


def _pairs(rows: list[Row]) -> list[tuple[str, str]]:
    """Labels and their values, from "Site: Elm" in one cell or in two."""
    pairs = []
    for row in rows:
        cells = [cell for cell in row.cells if cell]
        for cell, following in zip(cells, [*cells[1:], ""], strict=True):
            label, value, *_ = *re.split(r":(?!\d\d)|(?<!\d):", cell, maxsplit=1), ""
            pairs.append((squash(label), value.strip() or following.lstrip(": ")))
    return pairs


def site_in(rows: list[Row]) -> str:
    values = {label: value for label, value in _pairs(rows) if value and "peakh" not in label}
    named = (value for label, value in values.items() if words.role_of(label) == "site")
    return next((values[label] for label in _SITE_LABELS if label in values), next(named, ""))


def date_in(rows: list[Row]) -> str:
    pairs = _pairs(rows)
    labelled = (stamp_in(value) for label, value in pairs if words.role_of(label) == "date")
    if date := next((stamp.date for stamp in labelled if stamp and stamp.date), ""):
        return date
    own = (
        row for row in rows if not re.search("(?i)print|export|generat|creat", " ".join(row.cells))
    )
    return next((date for row in own for cell in row.cells if (date := date_among(cell))), "")


def class_in(rows: list[Row]) -> str:
    for row in reversed(rows):
        cells = list(dict.fromkeys(filter(None, row.cells)))
        if any(map(str.isdigit, cells)) and words.is_sum(cells[0]):
            continue
        if words.groups_printed(cells[0]):
            return " - ".join(cells).replace("- - ", "- ")
        if len(cells) == 1:
            # "Count - Cars - Trucks" lists the classes that are added, and is not of trucks.
            pieces = re.split(" - |: ", cells[0])
            if tail := list(takewhile(words.is_class, reversed(pieces))):
                return " - ".join(reversed(tail))
        elif words.role_of(cells[0]) == "class":
            return " - ".join([cells[1], *takewhile(words.is_class, cells[2:])])
        elif len(cells) == 2 and words.is_class(cells[0]):
            return " - ".join(takewhile(words.is_class, cells))
    return ""


def says_pm(rows: list[Row]) -> bool:
    """As "PM Peak Period" does, but not the time at which a report was printed."""
    untimed = (" ".join(row.cells) for row in rows if not re.search(r"\d:\d", "".join(row.cells)))
    halves = re.findall(r"\b(am|pm|afternoon|evening)\b", " ".join(untimed).casefold())
    return bool(halves) and "am" not in halves


def title_in(rows: list[Row]) -> str:
    """The last line of one cell, or of merged cells. A street's name over each approach is none."""
    for row in reversed(rows):
        cells = list(dropwhile(lambda cell: not cell, row.cells))
        if len(set(cells)) == 1:
            return cells[0]
    return ""
