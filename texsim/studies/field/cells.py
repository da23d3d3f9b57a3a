"""Numbers and headings as people type them in a sheet of observations."""

import re

_BLANKS = ("", "-", "--", "na", "n/a", "#n/a", "nan", "none", "null")
_NUMBER = re.compile(r"([+-]?(?:\d[\d.,' ]*|[.,]\d+)(?:e[+-]?\d{1,2})?)([^\d]*)")
_UNITS = {
    "s": r"(s|secs?|seconds?)((/|per)veh(icle)?)?",
    "ms": r"ms|msec|milliseconds?",
    "min": r"mins?|minutes?",
    "veh/h": r"vph|(veh|vehs|vehicles|ped|peds)(/|per)(h|hr|hour)",
    "veh": r"vehs?|vehicles|cars",
    "per veh": r"(stops)?(/|per)veh(icle)?",
    "ft": r"ft|feet",
    "m": r"m|metres|meters",
    "mph": r"mph|mi/h",
    "km/h": r"km/h|kph",
    "%": r"%|percent",
}


def is_blank(cell: str) -> bool:
    return cell.casefold() in _BLANKS


def is_comment(first_cell: str) -> bool:
    """A lone "#" is a heading, and #DIV/0! or #N/A a spreadsheet's value."""
    return bool(re.match(r"```|#(?![A-Z/0]+[!?]|N/A|$)", first_cell))


def is_total(cell: str) -> bool:
    return bool(re.fullmatch(r"(grand ?|sub)?totals?:?|sum|mean|average", cell.casefold()))


def unit_named(text: str) -> str | None:
    """The usual spelling of a unit; "" for no text, and None for what is no known unit."""
    text = re.sub(r"[\s.]", "", text.casefold())
    known = (unit for unit, spellings in _UNITS.items() if re.fullmatch(spellings, text))
    return next(known, None) if text else ""


def split_heading(heading: str) -> tuple[str, str]:
    """Its words and its unit as written: "Delay (s/veh)", "delay_s", "Volume, vph"."""
    if marked := re.fullmatch(r"(.+?)\s*(?:[(\[](.*)[)\]]|,\s*(.*))", heading):
        return marked[1], marked[2] or marked[3] or ""
    if (tail := re.fullmatch(r"(.+?)(?: in)?[ _]([^ _]+)", heading)) and unit_named(tail[2]):
        return tail[1], tail[2]
    return heading, ""


def number_in(cell: str, *, large: bool = False) -> tuple[float, str] | None:
    """A cell's number and the unit after it, or None if it has no one clear number.

    Where values are `large`, as volumes are, 1,250 is over a thousand and 1.250 may be.
    """
    if len(cell) > 60 or not (found := _NUMBER.fullmatch(cell.casefold())):
        return None
    text, unit = found[1].strip(), unit_named(found[2])
    if large and re.fullmatch(r"[1-9]\.\d{3}", text):
        return None
    grouped = re.fullmatch(r"\+?[1-9]\d{0,2}([.,' ])\d{3}((?!\1)[.,]\d+)?", text)
    comma = large and re.fullmatch(r"\+?\d\d?,\d{3}", text)
    if grouped and (grouped[2] or grouped[1] in "' " or comma):
        text = text.replace(grouped[1], "")
    try:
        return None if unit is None else (float(text.replace(",", ".")), unit)
    except ValueError:
        return None
