"""What a timing sheet says: tables with a column for each phase, as on a controller's screens."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from texsim.control.indication import TICKS_PER_SECOND
from texsim.control.plan import Detector, Pattern, Phase, SignalPlan, all_patterns, all_phases
from texsim.control.splits import coordinated_phases, lay_out
from texsim.report.places import crosswalk_names
from texsim.scenario.keys.signal_paths import overlap_name
from texsim.scenario.site import Site
from texsim.scenario.timing_table import clearance_of, green_in
from texsim.scenario.units import LENGTH

Cell = str | float | None
Rows = list[list[Cell]]

_REFERENCES = {
    "first_green": "Start of the first coordinated green (TS 2)",
    "last_green": "Start of the last coordinated green (TS 1)",
    "yellow": "Start of the coordinated yellow (Type 170)",
    "red": "End of the coordinated red clearance",
}


class Block(NamedTuple):
    title: str
    rows: Rows
    """The headings come first."""


def blocks_of(site: Site, plan: SignalPlan, sequence: dict[str, Any]) -> list[Block]:
    """`sequence` has the settings of a controller that does not run by rings."""
    phases = sorted(all_phases(plan), key=lambda phase: phase.number)
    blocks = [Block("Phase timing, seconds", _timing(site, plan, phases))]
    if plan.sequence:
        settings: Rows = [
            [key.replace("_", " ").capitalize(), _cell(v)] for key, v in sequence.items()
        ]
        blocks.append(Block(plan.sequence.title(), [["Setting", "Value"], *settings]))
    else:
        blocks.append(Block("Sequence", _sequence(plan)))
    blocks.append(Block("Overlaps", _overlaps(site, plan)))
    patterns = plan.patterns or (() if plan.actuated else (Pattern(),))
    for number, pattern in enumerate(patterns, start=1):
        title = f"Plan {number}" + f", from minute {pattern.start / 60:g}" * bool(pattern.start)
        blocks += _plan(title, plan, pattern, phases)
    blocks += [Block("Detectors", _detectors(site, plan)), Block("Pre-empts", _preempts(plan))]
    return [block for block in blocks if block.rows[1:]]


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    return round(value, 3) if isinstance(value, int | float) else str(value)


def _names(site: Site, indices: frozenset[int]) -> str:
    return " ".join(site.movements[index].name for index in sorted(indices))


def _numbers(numbers: tuple[int, ...] | list[int]) -> str:
    return ", ".join(map(str, numbers))


def _by_phase(phases: list[Phase], rows: dict[str, Callable[[Phase], object]]) -> Rows:
    """Without the rows that no phase uses."""
    table: Rows = [["Phase", *(phase.number for phase in phases)]]
    for title, value_of in rows.items():
        values = [value_of(phase) for phase in phases]
        cells = [None if v is None or v is False or v == "" else _cell(v) for v in values]
        table += [[title, *cells]] if any(cell is not None for cell in cells) else []
    return table


def _timing(site: Site, plan: SignalPlan, phases: list[Phase]) -> Rows:
    walks = crosswalk_names(site)

    def crossing(phase: Phase) -> str:
        own = (walks[each.name] for each in site.crosswalks if each.phase == phase.number)
        return ", ".join(name.removesuffix(" crosswalk") for name in own)

    # A phase's own green never runs if a plan replaces it from the start.
    first = all_patterns(plan)[0].greens
    greens: dict[str, Callable[[Phase], object]] = {"Green": lambda p: first.get(p.number, p.green)}
    options: dict[str, Callable[[Phase], object]] = {}
    if plan.actuated:
        greens = {
            "Minimum green": lambda p: p.min_green,
            "Passage": lambda p: p.passage,
            "Maximum 1": lambda p: first.get(p.number, p.green),
            "Maximum 2": lambda p: p.max_green_2 or None,
        }
        options = {
            "Added initial": lambda p: p.added_initial or None,
            "Maximum initial": lambda p: p.max_initial if p.added_initial else None,
            "Time before reduction": lambda p: p.min_gap is not None and p.time_before_reduction,
            "Time to reduce": lambda p: p.min_gap is not None and p.time_to_reduce,
            "Minimum gap": lambda p: p.min_gap,
            "Red revert": lambda p: None if plan.sequence else p.red_revert,
            "Recall": lambda p: p.recall != "none" and p.recall.capitalize(),
            "Pedestrian recall": lambda p: p.ped_recall,
            "Pedestrian recycle": lambda p: p.ped_recycle,
            "Dual entry": lambda p: p.dual_entry,
            "Enters with phase": lambda p: p.partner or None,
            "Simultaneous gap-out": lambda p: not plan.sequence and p.simultaneous_gap_out,
            "Guaranteed passage": lambda p: p.guaranteed_passage,
            "Conditional service": lambda p: p.conditional_service,
            "Never skipped": lambda p: not p.may_skip,
            "Never rests": lambda p: not p.may_rest,
            "Next phases": lambda p: _numbers(p.successors),
        }
    rows = {
        "Protected": lambda p: _names(site, p.protected),
        "Permitted": lambda p: _names(site, p.permitted),
        "Crosswalk": crossing,
        **greens,
        "Yellow": lambda p: p.yellow,
        "Red clearance": lambda p: p.red,
        "Walk": lambda p: p.walk or None,
        "Pedestrian clearance": lambda p: p.ped_clearance if p.walk else None,
        "Leading walk": lambda p: (p.walk and p.leading_walk) or None,
        "Rest in walk": lambda p: p.rest_in_walk,
    }
    return _by_phase(phases, rows | options)


def _sequence(plan: SignalPlan) -> Rows:
    head: list[Cell] = ["Ring", *(f"Barrier group {k}" for k in range(1, len(plan.rings[0]) + 1))]
    rows = [head]
    for number, ring in enumerate(plan.rings, start=1):
        rows.append([number, *(", then ".join(str(p.number) for p in group) for group in ring)])
    return rows


def _overlaps(site: Site, plan: SignalPlan) -> Rows:
    return [
        ["Overlap", "Parent phases", "Protected", "Permitted", "Flashing yellow arrow"],
        *(
            [
                overlap_name(each.number),
                _numbers(each.parents),
                _names(site, each.protected),
                _names(site, each.permitted),
                _cell(each.flashing_arrow),
            ]
            for each in plan.overlaps
        ),
    ]


def _plan(title: str, plan: SignalPlan, pattern: Pattern, phases: list[Phase]) -> Iterator[Block]:
    main = coordinated_phases(plan, pattern)
    if not main:
        yield Block(
            f"{title}: free", _by_phase(phases, {"Maximum": lambda p: green_in(p, pattern)})
        )
        return
    slots = lay_out(plan, pattern)
    cycle = max(slot.barrier for slot in slots.values()) / TICKS_PER_SECOND
    settings: Rows = [["Setting", "Value"], ["Cycle, s", cycle]]
    if pattern.cycle or pattern.offset is not None:
        settings += [["Offset, s", pattern.offset or 0.0], ["Coordinated phases", _numbers(main)]]
        settings.append(["Offset refers to", _REFERENCES[pattern.reference]])
    if pattern.cycle:
        settings.append(["Force-offs", "Floating" if pattern.floating else "Fixed"])
        settings.append(["Inhibit maximums", _cell(pattern.inhibit_max)])
    yield Block(title, settings)

    def split(phase: Phase) -> float:
        return (slots[phase.number].end - slots[phase.number].start) / TICKS_PER_SECOND

    rows: dict[str, Callable[[Phase], object]] = {
        "Split, s": split,
        "Split, %": lambda p: round(100 * split(p) / cycle, 1),
        "Green, s": lambda p: split(p) - clearance_of(p),
    }
    yield Block(f"{title}: splits", _by_phase(phases, rows))


def _detectors(site: Site, plan: SignalPlan) -> Rows:
    unit = LENGTH.label(site.units)
    rows: Rows = [["Detector", "Lanes", f"Setback, {unit}", f"Length, {unit}", "Phases"]]
    rows[0] += ["Mode", "Delay, s", "Extend, s"]
    for index, detector in enumerate(plan.detectors):
        zones = [zone for zone in site.zones if zone.detector == index]
        if not zones:
            continue
        first, road = zones[0], site.layout.roads[zones[0].road]
        sizes = (road.lanes[first.lane].end - first.end, first.end - first.start)
        called = [link.phase for link in detector.links]
        rows.append(
            [
                detector.number,
                f"{road.leg} {_numbers([zone.lane + 1 for zone in zones])}",
                *(round(LENGTH.from_inside(size, site.units), 1) for size in sizes),
                _numbers(plan.sequence.phases_of(detector.number) if plan.sequence else called),
                _mode(detector),
                detector.delay or None,
                detector.extend or None,
            ]
        )
    return rows


def _mode(detector: Detector) -> str:
    words = [detector.kind.capitalize()]
    for link in detector.links:
        words += ["call"] * link.calls + ["extend"] * link.extends + ["negated"] * link.negated
        words += [f"{link.lock} lock"] * (link.lock != "none")
        words += [f"switch to {link.switch_phase}"] * bool(link.switch_phase)
        words += [f"queue limit {link.queue_limit:g} s"] * bool(link.queue_limit)
    return ", ".join(dict.fromkeys(words))


def _preempts(plan: SignalPlan) -> Rows:
    head: list[Cell] = ["Pre-empt", "Kind", "Delay, s", "Entry green, s", "Entry walk, s"]
    head += [
        "Entry clearance, s",
        "Track phases",
        "Track green, s",
        "Dwell phases",
        "Least dwell, s",
    ]
    return [
        [*head, "Exit phases"],
        *(
            [
                *(each.number, "Rail" if each.rail else "Emergency", each.delay),
                *(each.min_green, each.walk, each.ped_clearance),
                *(_numbers(each.track_phases), each.track_green if each.track_phases else None),
                *(_numbers(each.dwell_phases) or "All red", each.min_dwell),
                _numbers(each.exit_phases),
            ]
            for each in plan.preempts
        ),
    ]
