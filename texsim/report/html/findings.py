"""What the results say, in plain sentences."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence

from texsim.control.plan import all_phases
from texsim.measures.summary import Summary
from texsim.measures.units import OUTPUT_UNITS
from texsim.report.html.markup import TURN_NAMES
from texsim.report.html.queues import Storage, storages
from texsim.report.html.timing import served
from texsim.report.incidents import incident_sentences
from texsim.scenario.site import Site

NOTABLE_SHARE = 0.01
"""Of the time; a bay that is blocked for less is not mentioned."""
OFTEN_MAXES_OUT = 0.5
OFTEN_FAILS = 0.1
"""Both are shares of a phase's greens."""
LONG_PEDESTRIAN_WAIT = 30.0
"""s; beyond this, people grow likely to cross against the signal."""

Tracks = Mapping[str, Sequence[Sequence[float]]]


def findings(site: Site, results: Summary, tracks: Tracks) -> list[str]:
    """`tracks` are those of the first run's replay."""
    if results["intersection"]["control_delay"]["mean"] is None:
        return ["No vehicle arrived in the measured period."]
    return [
        *_service(results),
        *_capacity(results),
        *_storage(site, results, tracks),
        *_phases(site, results),
        *_people(results),
        *incident_sentences(results),
    ]


def _listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _service(results: Summary) -> Iterator[str]:
    whole = results["intersection"]
    bound = "more than " if whole["unfinished"]["mean"] else ""
    level = f", which is level of service {whole['los']}" if whole["los"] else ""
    yield f"The average driver loses {bound}{whole['control_delay']['mean']:,.0f} s{level}."
    movements = results.get("routes") or results["movements"]
    delays = {name: entry["control_delay"]["mean"] or 0.0 for name, entry in movements.items()}
    worst = max(delays, key=delays.__getitem__)
    level = f" (level {movements[worst]['los']})" if movements[worst]["los"] else ""
    yield f"{worst} waits longest, at {delays[worst]:,.0f} s a vehicle{level}."
    poor = [name for name, entry in movements.items() if entry["los"] in ("E", "F")]
    if others := [name for name in poor if name != worst]:
        yield f"{_listed(others)} {'are' if others[1:] else 'is'} at level E or F as well."


def _capacity(results: Summary) -> Iterator[str]:
    if overloaded := [name for name, entry in results["movements"].items() if entry["overloaded"]]:
        yield (
            f"More traffic comes for {_listed(overloaded)} than can be served, so queues and "
            "delays keep growing for as long as that demand lasts."
        )
    for name, entry in results["approaches"].items():
        if (wait := entry["entry_delay"]["mean"] or 0.0) >= 5.0:
            yield (
                f"The {name} queue reaches beyond the length of street that was modelled. The "
                f"{wait:,.0f} s a vehicle spent there is in the delay, but not in the queues."
            )


def _bay_name(bay: Storage, all_lanes: Sequence[Storage]) -> str:
    kind = TURN_NAMES["L" if "L" in bay.turns else bay.turns[-1]]
    twins = sum(
        (e.approach, e.turns, e.is_bay) == (bay.approach, bay.turns, True) for e in all_lanes
    )
    return f"{bay.approach} {kind} bay" + (f" (lane {bay.lane.number})" if twins > 1 else "")


def _storage(site: Site, results: Summary, tracks: Tracks) -> Iterator[str]:
    lanes, unit = list(storages(site)), OUTPUT_UNITS[site.units].length_name
    bays = [each for each in lanes if each.is_bay]
    found = []
    for bay in bays:
        entry, name = results["lanes"][bay.name], _bay_name(bay, lanes)
        overflow = tracks.get(f"overflow.{bay.lane.road}.{bay.lane.number - 1}", ())
        cycles = share_of_cycles(site, tracks.get("cycle", ()), overflow)
        blocked = entry["spillback_time"]["mean"] / site.duration
        time = f"{blocked:.0%} of the time" if blocked >= NOTABLE_SHARE else "under 1% of the time"
        if cycles:
            found.append(
                f"The {name} overflows in {cycles:.0%} of cycles in the first run. Over all runs, "
                f"it blocks the next lane for {time}."
            )
        elif blocked >= NOTABLE_SHARE:
            found.append(f"The {name} overflows, and blocks the next lane for {time}.")
        if (starved := entry["starved_time"]["mean"] / site.duration) >= NOTABLE_SHARE:
            found.append(
                f"The queue beside the {name} keeps its traffic out for {starved:.0%} of the time."
            )
    yield from found
    if bays and not found:
        yield "No turn bay is overfull or cut off for as much as 1% of the time."
    reaches = {each.name: results["lanes"][each.name]["reach_95"]["mean"] for each in lanes}
    if reaches[longest := max(reaches, key=reaches.__getitem__)] >= 1.0:
        yield (
            f"The longest queue is in lane {longest}. For 95% of the time it stays within "
            f"{reaches[longest]:,.0f} {unit} of the stop line."
        )


def share_of_cycles(
    site: Site, cycles: Sequence[Sequence[float]], track: Sequence[Sequence[float]]
) -> float | None:
    """Of the whole cycles in the measured period, those in which a track was ever not 0."""
    starts = [row[0] for row in cycles if site.warmup <= row[0] <= site.warmup + site.duration]
    if len(starts) < 2:
        return None
    touched: set[int] = set()
    for (since, value), until in zip(
        track, [row[0] for row in track[1:]] + [math.inf], strict=False
    ):
        if value:
            touched.update(range(bisect_right(starts, since), bisect_right(starts, until) + 1))
    return len(touched - {0, len(starts)}) / (len(starts) - 1)


def _phases(site: Site, results: Summary) -> Iterator[str]:
    for phase in sorted(all_phases(site.signal) if site.signal else [], key=lambda p: p.number):
        entry, troubles = results["phases"][str(phase.number)], []
        greens = entry["greens"]["mean"] or math.inf
        if (share := entry["max_outs"]["mean"] / greens) >= OFTEN_MAXES_OUT:
            troubles.append(f"runs to its maximum in {share:.0%} of its greens")
        if (share := entry["split_failures"]["mean"] / greens) >= OFTEN_FAILS:
            troubles.append(f"ends before its queue has cleared in {share:.0%} of its greens")
        if troubles:
            serves = f", for {served(site, phase)}," if phase.protected | phase.permitted else ""
            yield f"Phase {phase.number}{serves} {_listed(troubles)}."


def _people(results: Summary) -> Iterator[str]:
    waits = {name: entry["delay"]["mean"] or 0.0 for name, entry in results["crosswalks"].items()}
    if long := [f"{k} ({wait:.0f} s)" for k, wait in waits.items() if wait > LONG_PEDESTRIAN_WAIT]:
        yield (
            f"Pedestrians wait more than {LONG_PEDESTRIAN_WAIT:.0f} s on average at "
            f"crosswalk{'s' * (len(long) > 1)} {_listed(long)}."
        )
    if gave_up := results["intersection"]["gave_up"]["mean"]:
        yield f"{gave_up:,.1f} drivers a run are blocked or miss their turn, and take another exit."
