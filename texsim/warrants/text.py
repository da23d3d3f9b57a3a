"""A warrant study in words, for the terminal and for the page."""

import textwrap

from texsim.problems import listed
from texsim.report.table import WIDTH, printable
from texsim.warrants.study import BORDERLINE, LIMITS, Document

_LANES = {1: "1 lane", 2: "2 or more lanes"}


def basis(study: Document) -> list[tuple[str, str]]:
    """What the study rests on, each with its label."""
    count, major = study["count"], study["major"]
    curbside = study.get("drive_on", "right")
    minor = [
        f"{name}, {_LANES[each['lanes']]}, with {each['right_turns']}% of its {curbside} turns"
        for name, each in study["minor"].items()
    ]
    why = "an isolated community of under 10,000" if study["small_community"] else "over 40 mph"
    return [
        ("Count", ", ".join(filter(None, (count["file"], count["site"], count["day"])))),
        (
            "Major street",
            f"{listed(major['approaches'], 'and')}, {_LANES[major['lanes']]} each, "
            f"{major['speed']}",
        ),
        ("Minor street", "; ".join(minor)),
        (
            "Values",
            "100%"
            if study["percent"] == 100
            else f"70%, since the site is {'in ' * study['small_community']}{why}",
        ),
    ]


def result(warrant: Document) -> str:
    return str(warrant["result"]).capitalize() + ", borderline" * bool(warrant["borderline"])


def as_text(study: Document) -> str:
    lines = [study["name"]]
    lines += [_wrapped(text, f"{label:<14}") for label, text in basis(study)]
    for warrant in study["warrants"].values():
        lines += ["", f"{warrant['title']}: {result(warrant)}", _wrapped(warrant["reason"], "  ")]
    lines += ["", *_hourly_table(study), ""]
    lines.append(
        _wrapped(f"Y: the hour passes. ?: it is borderline. {BORDERLINE} {shifted_hours(study)}")
    )
    lines += [_wrapped(note, "Note: ") for note in study["notes"]]
    lines.append(
        _wrapped(
            f"Every threshold is second-hand, and the curves are fits; those of warrant 2 have "
            f"one source. {LIMITS}",
            "Note: ",
        )
    )
    return "\n".join(printable(line) for each in lines for line in each.split("\n"))


def shifted_hours(study: Document) -> str:
    """Says why a total may exceed the hours that are marked, if one does."""
    starts = {hour["start"] for hour in study["hours"]}
    shifted = [
        criterion["title"]
        for criterion in study["criteria"].values()
        if any(point["start"] not in starts for point in criterion["hours_met"])
    ]
    if not shifted:
        return ""
    return (
        f"An hour may start on any quarter, which gives more hours for {listed(shifted, 'and')} "
        "than this table marks."
    )


def _wrapped(text: str, lead: str = "") -> str:
    return textwrap.fill(text, WIDTH, initial_indent=lead, subsequent_indent=" " * len(lead))


def _hourly_table(study: Document) -> list[str]:
    criteria, minor = study["criteria"].values(), list(study["minor"])
    names, percents = zip(*(each["title"].split() for each in criteria), strict=True)
    blank = [""] * (1 + len(minor))
    rows = [["Hour", "Major", *minor, *names], ["", *["veh/h"] * len(blank), *percents]]
    for hour in study["hours"]:
        marks = [
            "-Y"[point["met"]] + " ?"[point["borderline"]] for point in hour["criteria"].values()
        ]
        volumes = (hour["major"], *hour["minor"].values())
        rows.append([hour["start"], *(f"{volume:,}" for volume in volumes), *marks])
    rows.append(["Hours met", *blank, *(f"{len(each['hours_met'])} " for each in criteria)])
    rows.append(["Needed", *blank, *(f"{each['hours_needed']} " for each in criteria)])
    widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)]
    return [
        (row[0].ljust(widths[0] - 2) + "".join(map(str.rjust, row[1:], widths[1:]))).rstrip()
        for row in rows
    ]
