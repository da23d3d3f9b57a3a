"""The ring diagram, to the scale of the greens that were run, and what each phase did."""

from collections.abc import Iterator
from typing import Any

from texsim.control.plan import Phase, SignalPlan, all_phases, is_pretimed
from texsim.measures.summary import Summary
from texsim.report.html.chart import WIDTH, box, coordinates, label, line, svg
from texsim.report.html.markup import (
    NOTHING,
    Content,
    Markup,
    number,
    row,
    section,
    table,
    tag,
    with_interval,
)
from texsim.scenario.site import Site

GREEN, YELLOW, RED, INK = "#2f9e63", "#f3c531", "#c8202a", "#1d232b"
RING_HEIGHT, LEFT, BARRIER = 84.0, 48.0, 8.0


def timing_section(site: Site, results: Summary, scene: dict[str, Any]) -> Markup | None:
    if site.signal is None:
        return None
    note = (
        "Each phase's mean green, then its yellow and red, to scale. Solid arrows are protected "
        "and broken ones permitted; heavy lines are barriers."
    )
    if not is_pretimed(site.signal):
        note += " A green is averaged over the cycles in which it ran, so rings need not add up."
    drawing = _diagram(site.signal, results, scene)
    return section(
        "Signal timing",
        tag("figure", drawing, tag("figcaption", note)),
        _table(site, site.signal, results),
    )


def _intervals(phase: Phase, results: Summary) -> tuple[float, float, float]:
    green = results["phases"][str(phase.number)]["green"]["mean"]
    return green or 0.0, phase.yellow, phase.red


def _diagram(plan: SignalPlan, results: Summary, scene: dict[str, Any]) -> Markup:
    lengths = [
        max(sum(sum(_intervals(phase, results)) for phase in part) for part in group)
        for group in zip(*plan.rings, strict=True)
    ]
    scale = (WIDTH - LEFT - BARRIER * len(lengths)) / (sum(lengths) or 1.0)
    arrows = {p["number"]: p["arrows"] for ring in scene["rings"] for part in ring for p in part}
    height = RING_HEIGHT * len(plan.rings)
    marks: list[Content] = []
    for index, ring in enumerate(plan.rings):
        top, start = RING_HEIGHT * index, LEFT
        marks.append(label(f"Ring {index + 1}", 0, top + 36, kind="faint"))
        for part, length in zip(ring, lengths, strict=True):
            left = start
            for phase in part:
                times = _intervals(phase, results)
                marks.append(_phase(phase.number, times, arrows[phase.number], left, top, scale))
                left += sum(times) * scale
            start += length * scale + BARRIER
            marks.append(box(start - BARRIER / 2 - 1.5, top, 3.0, RING_HEIGHT, INK))
    return svg("Ring and barrier diagram. The table has the same times.", WIDTH, height, marks)


def _phase(
    phase: int, times: tuple[float, ...], arrows: list[Any], left: float, top: float, scale: float
) -> Iterator[Markup]:
    width = sum(times) * scale
    yield box(left, top + 4, width - 2, 58, "#f1f4f7")
    yield label(f"Φ{phase}", left + 4, top + 14, kind="strong")
    size = min(22.0, width / 2.6)
    for arrow in arrows:
        shaft, head = (
            [(left + width / 2 + size * x, top + 37 - size * y) for x, y in arrow[part]]
            for part in ("shaft", "head")
        )
        colour, dashes = ("#8b95a1", "3 2") if arrow["permitted"] else (INK, None)
        yield line(shaft, colour, 1.5, dashes)
        yield tag("polygon", points=coordinates(head), fill=colour)
    start = left
    for time, colour, name in zip(
        times, (GREEN, YELLOW, RED), ("green", "yellow", "red"), strict=True
    ):
        yield box(start, top + 62, time * scale - 0.7, 16, colour, f"{name} {time:.1f} s")
        start += time * scale
    if times[0] * scale > 40:
        yield label(
            f"{times[0]:.1f} s", left + times[0] * scale / 2, top + 70, "middle", "reversed"
        )


def _table(site: Site, plan: SignalPlan, results: Summary) -> Markup:
    headings = ["Phase", "Serves", "Green\ns", "Yellow\ns", "Red\ns", "On green\n%"]
    counts = {"split_failures": "Split failures"}
    if not is_pretimed(plan):
        headings.insert(3, "Range\ns")
        counts |= {"gap_outs": "Gap outs", "max_outs": "Max outs", "force_offs": "Force offs"}
        counts |= {"skips": "Skips"}
    rows = []
    for phase in sorted(all_phases(plan), key=lambda each: each.number):
        entry = results["phases"][str(phase.number)]
        extremes = [number(entry[name]["mean"]) for name in ("green_min", "green_max")]
        rows.append(
            row(
                str(phase.number),
                tag("span.words", served(site, phase)),
                with_interval(entry["green"], 1)
                if entry["green"]["sd"]
                else number(entry["green"]["mean"], 1),
                *([] if is_pretimed(plan) else ["\N{EN DASH}".join(extremes)]),
                number(phase.yellow, 1),
                number(phase.red, 1),
                number(entry["arrivals_on_green"]["mean"]),
                *(number(entry[name]["mean"], 1) for name in counts),
            )
        )
    note = (
        "On green is the share of vehicles that arrive then. Counts are per run. A split failure "
        "is a green that ends before its queue clears."
    )
    return tag("div", table([*headings, *counts.values()], rows), tag("p.note", note))


def served(site: Site, phase: Phase) -> str:
    """The movements of a phase, with those that it only permits in brackets."""
    names = [site.movements[index].name for index in sorted(phase.protected)]
    names += [f"({site.movements[index].name})" for index in sorted(phase.permitted)]
    return " ".join(names) or NOTHING
