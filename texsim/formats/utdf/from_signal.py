"""A signal's timing as the Timeplans and Phases rows of a node."""

from dataclasses import replace

from texsim.control.indication import TICKS_PER_SECOND
from texsim.control.plan import Pattern, Phase, SignalPlan, all_phases
from texsim.control.splits import lay_out
from texsim.formats.utdf.node import ACTUATED, COORDINATED, PRETIMED
from texsim.problems import refusal
from texsim.scenario.site import Site
from texsim.scenario.timing_table import clearance_of, green_in, measured_pattern

Value = str | float | None
Rows = dict[str, dict[str, Value]]
"""By record, and then by column. None is a blank."""

REFERENCES = {"last_green": 0, "yellow": 1, "red": 2, "first_green": 3}
AT_FLASHING_DONT_WALK = 4
CLOCK = ("Start", "End", "Yield", "Yield170", "LocalStart", "LocalYield", "LocalYield170")
"""The rows that say when in the cycle each phase runs."""
MOST_PHASES = 32


def ring_and_barrier_plan(site: Site, source: str) -> SignalPlan:
    plan = site.signal
    if plan is None or plan.sequence:
        raise refusal(source, "has no ring-and-barrier signal.", "Give it a [signal] with rings.")
    if max(phase.number for phase in all_phases(plan)) > MOST_PHASES:
        fault = f"has a phase numbered above {MOST_PHASES}, which UTDF cannot hold."
        raise refusal(source, fault, "Renumber it.")
    return plan


def timing_rows(
    site: Site, plan: SignalPlan, reference: tuple[list[int], int] | None = None
) -> tuple[Rows, Rows]:
    """Those of Timeplans and of Phases, for the timing in force when measuring starts.

    `reference` gives the phases and the code that the offset refers to, if not the plan's own.
    """
    pattern = measured_pattern(site, plan)
    kind = COORDINATED if pattern.cycle else ACTUATED if plan.actuated else PRETIMED
    main, code = reference or (_reference_phases(plan, pattern), REFERENCES[pattern.reference])
    cycle, offset, clock = _clock(plan, pattern, main, code)
    data = {
        "Control Type": kind,
        "Cycle Length": cycle,
        "Referenced To": code,
        "Reference Phase": int("".join(f"{number:02d}" for number in main)),
        "Offset": round(offset % cycle, 3),
    }
    phases: Rows = {}
    for ring, groups in enumerate(plan.rings, start=1):
        for barrier, group in enumerate(groups, start=1):
            for position, phase in enumerate(group, start=1):
                cells = {
                    "BRP": 100 * barrier + 10 * ring + position,
                    **_timers(phase, plan, pattern),
                }
                for record, value in (cells | clock[phase.number]).items():
                    phases.setdefault(record, {})[f"D{phase.number}"] = value
    return {record: {"DATA": value} for record, value in data.items()}, phases


def _reference_phases(plan: SignalPlan, pattern: Pattern) -> list[int]:
    if pattern.coordinated:
        return list(pattern.coordinated)
    first = [ring[0] for ring in plan.rings if ring[0]]
    # With no offset, the main street's through phases are the usual reference.
    return [group[0 if pattern.offset is not None else -1].number for group in first]


def _timers(phase: Phase, plan: SignalPlan, pattern: Pattern) -> dict[str, Value]:
    # Synchro has no leading walk, so its time goes to the green and the split stays.
    green = green_in(phase, pattern) + clearance_of(phase) - phase.yellow - phase.red
    least = min(phase.min_green, green)
    recall = {"none": 0, "soft": 1, "min": 1, "max": 3}[phase.recall] if plan.actuated else 3
    if phase.walk and phase.ped_recall and recall != 3:
        recall = 4 if phase.rest_in_walk else 2
    walking = phase.walk + phase.ped_clearance if phase.walk else 0.0
    return {
        "MinGreen": least,
        "MaxGreen": round(green, 3),
        "VehExt": phase.passage,
        "TimeBeforeReduce": phase.time_before_reduction,
        "TimeToReduce": phase.time_to_reduce,
        "MinGap": phase.passage if phase.min_gap is None else phase.min_gap,
        "Yellow": phase.yellow,
        "AllRed": phase.red,
        "Recall": recall,
        "Walk": phase.walk or None,
        "DontWalk": phase.ped_clearance if phase.walk else None,
        "MinSplit": round(max(least, walking) + phase.yellow + phase.red, 3),
        "DualEntry": int(phase.dual_entry),
        "InhibitMax": int(pattern.inhibit_max),
    }


def _clock(
    plan: SignalPlan, pattern: Pattern, main: list[int], code: int
) -> tuple[float, float, dict[int, dict[str, Value]]]:
    """The cycle, the offset and each phase's times. A free signal is laid out at its maximums."""
    phases = {phase.number: phase for phase in all_phases(plan)}
    splits = {n: green_in(phase, pattern) + clearance_of(phase) for n, phase in phases.items()}
    slots = lay_out(plan, replace(pattern, cycle=1.0, splits=splits, coordinated=tuple(main)))
    cycle = max(slot.barrier for slot in slots.values()) / TICKS_PER_SECOND
    starts = {n: slot.start / TICKS_PER_SECOND for n, slot in slots.items()}
    ends = {n: slot.end / TICKS_PER_SECOND for n, slot in slots.items()}
    yields = {n: ends[n] - phase.yellow - phase.red for n, phase in phases.items()}
    early = dict(yields)
    for n, phase in phases.items():
        held = not plan.actuated or phase.ped_recall or phase.recall == "max"
        if phase.walk and (held or (n in main and pattern.cycle)):
            early[n] -= phase.ped_clearance
    times = (starts, yields, ends, starts, early)[code]
    zero = (max if code == REFERENCES["last_green"] else min)(times[n] for n in main)
    offset = pattern.offset or 0.0
    if code == REFERENCES["red"]:
        # A scenario counts to the start of the red clearance, and the file to its end.
        first = min(main, key=yields.__getitem__)
        offset += zero - yields[first] - phases[first].yellow

    def cells(n: int) -> dict[str, Value]:
        system = [each[n] + offset for each in (starts, ends, yields, early)]
        local = [each[n] for each in (starts, yields, early)]
        values = (round(round(time - zero, 3) % cycle, 3) for time in (*system, *local))
        return dict(zip(CLOCK, values, strict=True))

    return cycle, offset, {n: cells(n) for n in phases}


def cell_text(value: Value) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return f"{value + 0.0:.3f}".rstrip("0").rstrip(".")
