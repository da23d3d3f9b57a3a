"""A measure in words, by its dotted name in results.json."""

from texsim.measures.catalog import declaration_of

_PLACES = {"lanes": "lane ", "phases": "phase ", "crosswalks": "crosswalk "}


def measure_label(name: str) -> str:
    """ "movements.NBL.control_delay" is "NBL control delay"."""
    section, *place, measure = name.split(".")
    declared = declaration_of(section, measure)
    words = declared.words if declared and declared.words else measure.replace("_", " ")
    return _PLACES.get(section, "") + " ".join([*place, words])


def unit_of(name: str, units: str) -> str:
    """Empty for a count or a ratio."""
    declared = declaration_of(name.partition(".")[0], name.rpartition(".")[2])
    return declared.unit.label("metric" if units == "metric" else "us") if declared else ""


def format_number(value: float, like: float | None = None) -> str:
    """To three figures or the whole number; an interval has the decimals of what it is `like`."""
    size = abs(value if like is None else like)
    decimals = 0 if size >= 100 or size == 0 else 1 if size >= 10 else 2 if size >= 1 else 3
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"


def with_unit(text: str, unit: str) -> str:
    return f"{text} {unit}".rstrip()
