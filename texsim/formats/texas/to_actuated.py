"""Converting the semi-actuated, full-actuated and NEMA controllers: all settings of one."""

from itertools import pairwise

from geopro.layout import Layout
from texsim.formats.texas.controllers import (
    ActuatedTiming,
    MainStreetTiming,
    NemaTiming,
    Overlap,
    Phase,
    Signal,
)
from texsim.formats.texas.draft import Draft, Table, changed
from texsim.formats.texas.to_signal import PROTECTED, clashes_of, levels_of, lists_of
from texsim.formats.texas.to_traffic import HEADWAYS
from texsim.problems import listed
from texsim.scenario.keys import signal as keys

CONTROLS = ("SEMI-ACT", "FULL-ACT", "NEMA")
SHORTEST_GREEN = 0.1
ALWAYS_WRITTEN = ("min_green", "passage", "max_green", "yellow", "red")


def actuated_signal(draft: Draft, layout: Layout | None) -> Table:
    """The `[signal]` table, but for its detectors."""
    given = draft.simdata.signal
    clashes = clashes_of(draft, layout) if layout else []
    heads: list[Phase | Overlap] = [*given.phases, *given.overlaps]
    protected = [
        (_parents(each), {k for k, v in levels_of(draft, each, []).items() if v == PROTECTED})
        for each in heads
    ]

    def levels(head: Phase | Overlap) -> dict[str, int]:
        beside = [names for parents, names in protected if _meet(given, _parents(head), parents)]
        return levels_of(draft, head, clashes, frozenset().union(*beside))

    shown = [levels(phase) for phase in given.phases]
    table: Table = {"type": "actuated"}
    if draft.simdata.run.control == "NEMA":
        rings = [[list(group) for group in ring] for ring in given.rings]
        table |= {"rings": rings, "carry_green": False, "clear_arrows": False}
    else:
        table |= _carrying(draft, shown)
    table["phases"] = {
        str(phase.phase): lists_of(own) | timing_of(phase, len(given.phases))
        for phase, own in zip(given.phases, shown, strict=True)
    }
    _share_added_initial(draft, table["phases"])
    overlaps = {
        chr(ord("A") + index): {"parents": list(overlap.parents)} | lists_of(levels(overlap))
        for index, overlap in enumerate(given.overlaps)
        if overlap.parents
    }
    return table | changed({"overlaps": overlaps or None, "plans": _plans(given) or None}, {})


def _share_added_initial(draft: Draft, tables: Table) -> None:
    """The original's greens are those of an initial interval timed for the queue in one lane,
    where a NEMA controller adds the whole setting for an actuation in any."""
    given, shared = draft.simdata.signal, []
    for phase in given.phases:
        table = tables[str(phase.phase)]
        numbers = {each.number for each in phase.detectors if each.action != "EXT"}
        lanes = {
            (each.leg, each.first_lane + lane)
            for each in given.detectors
            if each.number in numbers and each.type != "IN"
            for lane in range(each.lanes)
        }
        if table.get("added_initial") and len(lanes) > 1:
            table["added_initial"] = round(table["added_initial"] / len(lanes), 3)
            shared.append(phase.phase)
    if shared:
        draft.notes.append(
            f"The added initial green of phase {listed(shared, 'and')} is divided by the number of "
            "lanes that its detectors cover, which gives the original's greens."
        )


def _parents(head: Phase | Overlap) -> tuple[int, ...]:
    return head.parents if isinstance(head, Overlap) else (head.phase,)


def _meet(signal: Signal, some: tuple[int, ...], others: tuple[int, ...]) -> bool:
    """Whether one of `some` phases can be green with one of the `others`."""
    places = {
        number: (ring, group)
        for ring, groups in enumerate(signal.rings)
        for group, numbers in enumerate(groups)
        for number in numbers
    }
    pairs = [(places[a], places[b]) for a in some for b in others if a in places and b in places]
    return bool({*some} & {*others}) or any(a[0] != b[0] and a[1] == b[1] for a, b in pairs)


def _carrying(draft: Draft, shown: list[dict[str, int]]) -> Table:
    """The original keeps a movement green between two phases, unless an all-red comes between."""
    phases = draft.simdata.signal.phases
    carried, stopped = False, []
    for phase, (own, following) in zip(phases, pairwise([*shown, shown[0]]), strict=True):
        assert isinstance(phase.timing, ActuatedTiming | MainStreetTiming)
        after = [shown[k - 1] for k in phase.next_phases if k <= len(shown)] or [following]
        if any(other.get(name, 0) >= level for other in after for name, level in own.items()):
            carried = carried or not phase.timing.all_red
            stopped += [phase.phase] * bool(phase.timing.all_red)
    if stopped:
        here = "stays green" if carried else "has the phase's yellow first"
        draft.notes.append(
            f"The original's all-red after phase {listed(stopped, 'and')} stops a movement that "
            f"the next phase serves too. Here it {here}."
        )
    return {"carry_green": False} if stopped and not carried else {}


def timing_of(phase: Phase, count: int) -> Table:
    """One of `count` phases. What every timing sheet has is written even if it is the default."""
    timing = phase.timing
    if isinstance(timing, NemaTiming):
        table = _nema(timing)
    else:
        assert isinstance(timing, ActuatedTiming | MainStreetTiming)
        table = _sequential(phase, timing, count)
    table["max_green"] = max(table["max_green"], SHORTEST_GREEN)
    return {key: table[key] for key in ALWAYS_WRITTEN if key in table} | changed(table, keys.Phase)


def _sequential(phase: Phase, timing: ActuatedTiming | MainStreetTiming, count: int) -> Table:
    clears = not set(phase.green.values()) <= {"UN"}
    successors = [number for number in phase.next_phases if number != phase.phase]
    in_order = [(phase.phase + step) % count + 1 for step in range(len(successors))]
    table: Table = {
        "yellow": timing.yellow if clears else 0.0,
        "red": timing.all_red if clears else 0.0,
        "red_revert": 0,
        "successors": None if successors == in_order else successors,
    }
    if isinstance(timing, MainStreetTiming):
        return table | {
            "min_green": timing.min_green,
            "max_green": timing.min_green,
            "recall": "min",
        }
    return table | {
        "min_green": round(timing.initial + timing.vehicle_interval, 3),
        "passage": timing.vehicle_interval,
        "max_green": timing.max_extension,
        "recall": "min" if timing.recall else "none",
        "detector_logic": phase.detector_logic.lower(),
        "may_skip": timing.may_skip,
        "may_rest": not timing.minor,
    }


def _nema(timing: NemaTiming) -> Table:
    table: Table = {
        "min_green": timing.min_green,
        "passage": timing.passage,
        "max_green": timing.max1,
        "max_green_2": max(timing.max2, SHORTEST_GREEN) if timing.max2_from else None,
        "yellow": timing.yellow,
        "red": timing.red_clearance,
        "red_revert": timing.red_revert,
        "recall": "max" if timing.max_recall else "min" if timing.min_recall else "none",
        "partner": timing.dual_entry_phase or None,
        "conditional_service": timing.conditional_service,
    }
    if timing.walk:
        table |= {
            "walk": timing.walk,
            "ped_clearance": timing.ped_clearance,
            "ped_recall": timing.ped_recall,
            "ped_recycle": timing.ped_recycle,
        }
    if timing.volume_density:
        table |= {
            "added_initial": timing.added_initial,
            "max_initial": timing.max_initial,
            "min_gap": timing.min_gap,
            "time_before_reduction": timing.time_before_reduction,
            "time_to_reduce": timing.time_to_reduce,
        }
    return table


def _plans(signal: Signal) -> list[Table]:
    """A plan for each minute at which some phase changes to its second maximum."""
    changes = {
        p.phase: p.timing.max2_from for p in signal.phases if isinstance(p.timing, NemaTiming)
    }
    return [
        {"start": 60 * minute, "max_2": [k for k, at in changes.items() if 0 < at <= minute]}
        for minute in sorted(set(changes.values()) - {0})
    ]


def crosswalks(draft: Draft) -> Table:
    """The original's pedestrians call a phase and have no place. They get the leg to the right of
    that phase's traffic, and as in the original no driver waits for them."""
    names, tables = draft.junction.names, {}
    for phase in draft.simdata.signal.phases:
        timing = phase.timing
        if not isinstance(timing, NemaTiming) or timing.pedestrians is None:
            continue
        if not timing.walk:
            draft.notes.append(f"Phase {phase.phase} has no walk, so its pedestrians are left out.")
            continue
        legs = [int(leg) - 1 for (leg, _), code in phase.green.items() if leg.isdigit()] or [0]
        rightmost = [each.target for each in draft.junction.leaving(legs[0])][-1:] or legs
        distribution, parameter = HEADWAYS[timing.pedestrians.distribution]
        headway = {"distribution": distribution, parameter: timing.pedestrians.parameter}
        tables[f"phase_{phase.phase}"] = {
            "leg": names[rightmost[0]],
            "phase": phase.phase,
            "volume": timing.pedestrians.volume,
            "headway": headway if parameter else distribution,
            "drivers_yield": False,
        }
    return tables
