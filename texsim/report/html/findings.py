"""What the results say, in plain sentences."""

import math
from collections.abc import Iterator, Sequence

from texsim.measures.summary import Summary
from texsim.measures.units import OUTPUT_UNITS
from texsim.report.incidents import incident_sentences
from texsim.report.movement_table import exceeds_storage, movement_rows
from texsim.report.places import crosswalk_names
from texsim.report.warnings import bay_troubles, waiting_outside
from texsim.scenario.site import Site

OFTEN_MAXES_OUT = 0.5
OFTEN_FAILS = 0.1
"""Both are shares of a phase's greens."""
LONG_PEDESTRIAN_WAIT = 30.0
"""s; beyond this, people grow likely to cross against the signal."""


def findings(site: Site, results: Summary) -> list[str]:
    """One sentence of each kind, at most."""
    if results["intersection"]["control_delay"]["mean"] is None:
        return ["No vehicle arrived in the measured period."]
    return [
        *_service(results),
        *_capacity(results),
        *_storage(site, results),
        *_phases(results),
        *_people(site, results),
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
    yield from waiting_outside(results)


def _storage(site: Site, results: Summary) -> Iterator[str]:
    unit = OUTPUT_UNITS[site.units].length_name
    rows = [row for row in movement_rows(site, results) if row["kind"] == "movement"]
    rows.sort(key=lambda row: -row["back_of_queue_95"])
    if rows and (length := rows[0]["back_of_queue_95"]) >= 1.0:
        names = [row["name"] for row in rows if row["back_of_queue_95"] == length]
        yield f"The longest 95th-percentile queue is {length:,.0f} {unit}, on {_listed(names)}."
    if short := [
        f"{row['name']} ({row['back_of_queue_95']:,.0f} {unit} against {row['storage']:,.0f})"
        for row in rows
        if exceeds_storage(row)
    ]:
        yield f"The 95th-percentile queue is longer than the turn bay on {_listed(short)}."
    elif any(row["storage"] for row in rows):
        yield "Every turn bay holds its 95th-percentile queue."
    yield from bay_troubles(site, results)


def _phases(results: Summary) -> Iterator[str]:
    for measure, least, one, several in (
        (
            "split_failures",
            OFTEN_FAILS,
            "ends before its queue clears",
            "end before their queues clear",
        ),
        ("max_outs", OFTEN_MAXES_OUT, "runs to its maximum", "run to their maximums"),
    ):
        shares = {
            number: share
            for number, entry in results["phases"].items()
            if (share := entry[measure]["mean"] / (entry["greens"]["mean"] or math.inf)) >= least
        }
        if shares:
            subject = f"Phase{'s' * (len(shares) > 1)} {_listed(list(shares))}"
            often = _listed([f"{share:.0%}" for share in shares.values()])
            yield f"{subject} {several if len(shares) > 1 else one} in {often} of greens."


def _people(site: Site, results: Summary) -> Iterator[str]:
    names = crosswalk_names(site)
    waits = {names[k]: entry["delay"]["mean"] or 0.0 for k, entry in results["crosswalks"].items()}
    if long := [f"{k} ({wait:.0f} s)" for k, wait in waits.items() if wait > LONG_PEDESTRIAN_WAIT]:
        yield (
            f"Pedestrians wait more than {LONG_PEDESTRIAN_WAIT:.0f} s on average at "
            f"the {_listed(long)}."
        )
    if gave_up := results["intersection"]["gave_up"]["mean"]:
        yield f"{gave_up:,.1f} drivers a run are blocked or miss their turn, and take another exit."
