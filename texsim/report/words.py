"""A measure in words, by its dotted name in results.json."""

_WORDS = {
    "queue_95": "95th-percentile queue",
    "queue_mean": "mean queue",
    "queue_max": "longest queue",
    "cycle_queue_95": "95th-percentile queue by cycle",
    "reach_95": "95th-percentile queue length",
    "reach_mean": "mean queue length",
    "reach_max": "greatest queue length",
    "stops": "stop rate",
    "dilemma_zone": "dilemma-zone exposure",
}
_PLACES = {"lanes": "lane ", "phases": "phase ", "crosswalks": "crosswalk "}


def words_for(name: str) -> str:
    """ "movements.NBL.control_delay" is "NBL control delay"."""
    section, *place, measure = name.split(".")
    words = _WORDS.get(measure, measure.replace("_", " "))
    return _PLACES.get(section, "") + " ".join([*place, words])


def unit_of(name: str, units: str) -> str:
    """Empty for a count or a ratio."""
    measure, metric = name.rpartition(".")[2], units == "metric"
    if measure in ("volume", "demand"):
        return "ped/h" if name.startswith("crosswalks") else "veh/h"
    if measure.endswith(("_percent", "_on_green")):
        return "%"
    if measure.endswith("_vehicles") or measure in ("unfinished", "waiting_max", "present_mean"):
        return "veh"
    if measure.endswith("speed"):
        return "km/h" if metric else "mph"
    if {"delay", "time", "green"} & set(measure.split("_")):
        return "s"
    if measure.startswith("reach") or measure == "distance":
        return "m" if metric else "ft"
    if "queue" in measure:
        return "veh"
    return {"stops": "per veh", "dilemma_zone": "veh/h"}.get(measure, "")


def figure(value: float, like: float | None = None) -> str:
    """To three figures or the whole number; an interval has the decimals of what it is `like`."""
    size = abs(value if like is None else like)
    decimals = 0 if size >= 100 or size == 0 else 1 if size >= 10 else 2 if size >= 1 else 3
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"


def with_unit(text: str, unit: str) -> str:
    return f"{text} {unit}".rstrip()
