"""Yellow and red: who was caught, who went through. And crashes, by kind and cause."""

import math
from collections import Counter
from typing import NamedTuple

from texsim.control.checks import served_by
from texsim.control.plan import all_phases
from texsim.measures.groups import Group
from texsim.measures.injury import crash_risk
from texsim.measures.measure import VEHICLES, Measure, evaluate
from texsim.measures.statistics import Measures, ratio
from texsim.measures.trip_table import TripTable
from texsim.records import CAUSES, CRASH_KINDS, Crash, RunRecord, YellowChoice
from texsim.scenario.clearance import TURNING_SPEED
from texsim.scenario.site import Site
from texsim.scenario.units import (
    FLOW,
    PLAIN,
    Dimension,
)

DESIGN_BRAKING = 10.0
DESIGN_REACTION = 1.0
"""ft/s² and s: what the ITE's formula for the yellow expects of a driver who stops."""
GRAVITY = 32.2
PER_MILLION = Dimension("per million veh", "per million veh")
CRASH_COUNTS = ("crashes", "major_crashes", "bicycle_crashes")
"""These, and the counts by kind and cause, are given Poisson intervals."""


def change_intervals(site: Site) -> dict[int, tuple[float, float]]:
    """By movement, the shortest yellow and red clearance of the phases that serve it."""
    plan = site.signal
    intervals: dict[int, tuple[float, float]] = {}
    for phase in all_phases(plan) if plan else ():
        for movement in served_by(phase, plan) if plan else ():
            own = (phase.yellow, phase.red)
            intervals[movement] = min(own, intervals.get(movement, own))
    return intervals


def _braking(site: Site, choice: YellowChoice) -> float:
    return DESIGN_BRAKING + GRAVITY * site.approaches[choice.approach].grade


def is_trapped(site: Site, choice: YellowChoice, intervals: dict[int, tuple[float, float]]) -> bool:
    """Whether a driver could neither stop in the way that a yellow is timed for, nor, at the same
    speed, enter before the red and be clear before the red clearance ends. One who is still
    leaving a queue is taken to clear at the speed that a turn is timed for."""
    yellow, red = intervals.get(choice.movement, (math.inf, 0.0))
    can_stop = choice.time_to_line >= DESIGN_REACTION + choice.speed / (2 * _braking(site, choice))
    clear_after = choice.time_to_line + choice.to_clear / max(choice.speed, TURNING_SPEED)
    return not can_stop and (choice.time_to_line > yellow or clear_after > yellow + red)


def is_hard_stop(site: Site, choice: YellowChoice) -> bool:
    """Whether a stop took more braking, all the way to the line, than a yellow is timed for."""
    return not choice.went and choice.speed > 2.0 * _braking(site, choice) * choice.time_to_line


class Yellows(NamedTuple):
    """What a group's drivers did at the ends of green in the measured period."""

    site: Site
    choices: list[YellowChoice]
    into_red: list[float]
    """s after the start of red at which each entry on red was made."""

    def hourly(self, drivers: int) -> float:
        return drivers * 3600.0 / self.site.duration

    def in_dilemma_zone(self) -> float:
        near, far = self.site.behavior.dilemma_zone
        return self.hourly(sum(near <= choice.time_to_line <= far for choice in self.choices))

    def trapped(self) -> float:
        intervals = change_intervals(self.site)
        return self.hourly(sum(is_trapped(self.site, each, intervals) for each in self.choices))

    def hard_stops(self) -> float:
        return self.hourly(sum(is_hard_stop(self.site, choice) for choice in self.choices))

    def red_entries(self, earliest: float = -math.inf, before: float = math.inf) -> float:
        return self.hourly(sum(earliest <= time < before for time in self.into_red))


YELLOW_MEASURES: tuple[Measure[Yellows], ...] = (
    Measure("dilemma_zone", FLOW, Yellows.in_dilemma_zone, words="dilemma-zone exposure"),
    Measure("trapped", FLOW, Yellows.trapped),
    Measure("hard_stops", FLOW, Yellows.hard_stops),
    Measure("red_entries", FLOW, Yellows.red_entries),
    Measure("red_entries_0_1", FLOW, lambda yellows: yellows.red_entries(0.0, 1.0)),
    Measure("red_entries_1_2", FLOW, lambda yellows: yellows.red_entries(1.0, 2.0)),
    Measure("red_entries_later", FLOW, lambda yellows: yellows.red_entries(2.0)),
)
CRASH_MEASURES: tuple[Measure[list[Crash]], ...] = (
    Measure("crashes", PLAIN, len),
    Measure("major_crashes", PLAIN, lambda crashes: sum(crash.major for crash in crashes)),
)


class SiteCrashes(NamedTuple):
    """All the crashes of a run, and the traffic that had them."""

    crashes: list[Crash]
    bicycles: set[int]
    entering: int

    def with_bicycles(self) -> int:
        return sum(not self.bicycles.isdisjoint(crash.vehicles) for crash in self.crashes)

    def expected(self, level: str) -> float:
        risks = (crash_risk(crash, self.bicycles) for crash in self.crashes)
        return math.fsum(getattr(risk, level) for risk in risks if risk)


SITE_CRASH_MEASURES: tuple[Measure[SiteCrashes], ...] = (
    Measure("bicycle_crashes", PLAIN, SiteCrashes.with_bicycles),
    Measure("injury_crashes", PLAIN, lambda site: site.expected("injury")),
    Measure("serious_crashes", PLAIN, lambda site: site.expected("serious")),
    Measure("fatal_crashes", PLAIN, lambda site: site.expected("fatal")),
    Measure("entering_vehicles", VEHICLES, lambda site: site.entering),
    Measure("crash_rate", PER_MILLION, lambda site: ratio(1e6 * len(site.crashes), site.entering)),
)


def bicycles_of(site: Site, record: RunRecord) -> set[int]:
    """Their numbers."""
    classes = {k for k, each in enumerate(site.vehicle_classes) if each.type == "bicycle"}
    return {trip.vehicle for trip in record.trips if trip.vehicle_class in classes}


def site_crash_measures(site: Site, record: RunRecord) -> Measures:
    """The entering vehicles include those of warm-up, as the crashes do."""
    entering = sum(trip.stop_line <= site.warmup + site.duration for trip in record.trips)
    crashes = SiteCrashes(record.crashes, bicycles_of(site, record), entering)
    return evaluate(SITE_CRASH_MEASURES, crashes)


def yellow_measures(site: Site, record: RunRecord, group: Group) -> Measures:
    approaches = {approach for approach, _ in group.lanes}
    choices = [c for c in record.yellows if c.approach in approaches and c.time >= site.warmup]
    into_red = [
        entry.into_red
        for entry in record.red_entries
        if entry.approach in approaches and entry.time >= site.warmup
    ]
    return evaluate(YELLOW_MEASURES, Yellows(site, choices, into_red))


def crash_counts(record: RunRecord, table: TripTable, group: Group) -> Measures:
    """Those that involve any of the group's vehicles; as in the original, warm-up is included."""
    own = set(table["vehicle"][table.members(group)].tolist()) if record.crashes else set()
    crashes = [crash for crash in record.crashes if not own.isdisjoint(crash.vehicles)]
    return evaluate(CRASH_MEASURES, crashes)


def crash_breakdown(record: RunRecord) -> dict[tuple[str, ...], Measures]:
    kinds = Counter(crash.kind for crash in record.crashes)
    causes = Counter(crash.cause for crash in record.crashes)
    return {
        ("crash_kinds",): {kind: kinds[kind] for kind in CRASH_KINDS},
        ("crash_causes",): {cause: causes[cause] for cause in CAUSES},
    }
