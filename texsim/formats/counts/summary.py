"""A count as JSON and as text: how it was read, and its peak hours."""

import datetime
from collections import Counter
from typing import Any

from texsim.formats.counts.clock import DAY
from texsim.formats.counts.count import QUARTER, Count
from texsim.formats.counts.peak import Hour, busiest, moment
from texsim.formats.counts.words import TURNS
from texsim.formats.quarters import tidy
from texsim.problems import listed

FORMAT = 1
LATE_MORNING = 10 * 60
"""A busiest hour that starts after this minute is the rise to lunch, and not the commute."""
_DIRECTIONS = {
    "travel": "of travel: north means northbound (--directions leg flips them)",
    "leg": "name the entry leg: north means southbound (--directions travel flips them)",
}


def warnings_of(count: Count, hour: Hour) -> list[str]:
    lacking = {movement for interval in hour.intervals for movement in interval.missing}
    names = ["".join(movement) for movement in count.movements if movement in lacking]
    gaps = [f"Figures of {listed(names, 'and')} are missing in this hour, and count as zero."]
    return count.doubts + count.cautions + (gaps if names else [])


def as_json(count: Count, hour: Hour, date: datetime.date | None = None) -> dict[str, Any]:
    missing = Counter("".join(m) for each in count.intervals.values() for m in each.missing)
    morning = busiest(count, "am", date)
    return {
        "format": FORMAT,
        "site": count.site,
        "other_names": count.other_names,
        "reading": count.reading,
        "intervals": len(count.intervals),
        "total": tidy(sum(sum(each.volumes.values()) for each in count.intervals.values())),
        "sheet_totals": {"checked": count.totals_checked, "differing": count.totals_differing},
        "total_by_class": {name: tidy(total) for name, total in count.by_class.items()},
        "left_out": count.left_out,
        "missing": dict(sorted(missing.items())),
        "peak": _hour(count, hour),
        "am": _hour(count, morning),
        "pm": _hour(count, busiest(count, "pm", date)),
        "notes": count.notes + _notes(count, morning),
        "warnings": warnings_of(count, hour),
    }


def _notes(count: Count, morning: Hour | None) -> list[str]:
    notes = []
    if count.timed and count.step != QUARTER:
        notes.append(f"Intervals of {count.step} minutes give no peak hour factor.")
    if morning and morning.start % DAY > LATE_MORNING:
        notes.append(
            f"The morning's busiest hour starts at {moment(morning.start % DAY)}, after 10:00, so "
            "it is not the commuters' peak. For that, give a range such as --hour 7-9."
        )
    return notes


def _hour(count: Count, hour: Hour | None) -> dict[str, Any] | None:
    if hour is None:
        return None
    approaches = dict.fromkeys(approach for approach, _ in count.movements)
    return {
        "start": moment(hour.start) if count.timed else None,
        "volume": tidy(hour.volume),
        "quarters": [tidy(total) for total in hour.totals if hour.in_quarters],
        "phf": hour.phf and round(hour.phf, 3),
        "movements": {"".join(each): tidy(sum(hour.of(each))) for each in count.movements},
        "heavy": {name: tidy(hour.heavy(name)) for name in approaches if count.knows_heavy},
    }


def as_text(document: dict[str, Any]) -> str:
    """`document` is from `as_json`."""
    reading, peak = document["reading"], document["peak"]
    other = "end" if reading["times"] == "start" else "start"
    spans = "intervals" if QUARTER % reading["minutes"] else "quarter hours"
    spans = spans.removesuffix("s" * (document["intervals"] == 1))
    facts = [
        ("Site", ", ".join([document["site"], *document["other_names"][:1]])),
        ("Layout", reading["layout"]),
        ("Directions", _DIRECTIONS[reading["directions"]]),
        (
            "Times",
            peak["start"]
            and f"the {reading['times']} of {reading['minutes']}-minute intervals "
            f"(--times {other} flips them)",
        ),
        ("Counted", f"{document['total']:,} vehicles in {document['intervals']:,} {spans}"),
        ("Totals", _agreement(**document["sheet_totals"])),
        ("Classes", _totals(document["total_by_class"])),
        ("Left out", _totals(document["left_out"])),
        ("Missing", _totals(document["missing"], f"{spans} of ")),
        *(("Note", note) for note in document["notes"]),
        *((f"{half.upper()} peak", _brief(document[half])) for half in ("am", "pm")),
    ]
    lines = [f"{label:<12}{text}" for label, text in facts if text]
    quarters = ", ".join(f"{total:,}" for total in peak["quarters"])
    title = f"The hour {'from' if peak['start'] else 'has'} {_brief(peak)}"
    lines += ["", title + (quarters and f" (quarters {quarters})"), *_table(peak)]
    return "\n".join("".join(c if c.isprintable() else " " for c in line) for line in lines)


def _agreement(checked: int, differing: int) -> str:
    if not checked:
        return "the sheet has none to check the reading against"
    return f"the reading agrees with {checked - differing:,} of the sheet's own {checked:,}"


def _totals(totals: dict[str, float], lead: str = "") -> str:
    listing = ", ".join(f"{name} {total:,}" for name, total in totals.items())
    return listing and lead + listing


def _brief(hour: dict[str, Any] | None) -> str:
    if hour is None:
        return ""
    factor = f", PHF {hour['phf']:.3f}" if hour["phf"] else ""
    start = f"{hour['start']}: " if hour["start"] else ""
    return f"{start}{hour['volume']:,} vehicles{factor}"


def _table(hour: dict[str, Any]) -> list[str]:
    volumes, heavy = hour["movements"], hour["heavy"]
    turns = [turn for turn in TURNS if any(name[2:] == turn for name in volumes)]
    rows = [["", *turns, *["Heavy"] * bool(heavy)]]
    for approach in dict.fromkeys(name[:2] for name in volumes):
        figures = (volumes.get(approach + turn) for turn in turns)
        rows.append([approach, *("-" if each is None else f"{each:,}" for each in figures)])
        rows[-1] += [f"{heavy[approach]:.1f}%"] if heavy else []
    return [f"{row[0]:<4}" + "".join(f"{cell:>8}" for cell in row[1:]) for row in rows]
