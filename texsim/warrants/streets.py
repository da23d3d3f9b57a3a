"""The intersection as the warrants see it: a major and a minor street, their lanes and speed."""

import math
from dataclasses import dataclass, field
from itertools import combinations

from geopro.mirror import KEEP_RIGHT, Mirror
from texsim.formats.counts.approaches import counted_approaches
from texsim.formats.counts.count import Count
from texsim.problems import listed, refusal
from texsim.scenario.keys import Scenario
from texsim.scenario.resolve.to_site import examine
from texsim.scenario.units import SPEED
from texsim.warrants.thresholds import FAST_STREET, REDUCED, Lanes

OPPOSITE = 135
"""Degrees between the bearings of two approaches, from which they are one street."""
ABOUT_HALF = 0.4
"""The share of a major approach's traffic from which its left-turn lane counts as a lane."""


@dataclass(frozen=True)
class Judgments:
    """What the MUTCD leaves to the engineer, and what a count does not show."""

    major: tuple[str, ...] = ()
    lanes: Lanes | None = None
    right_turns: int | None = None
    """Percent of the minor street's that are counted."""
    small_community: bool = False
    full_values: bool = False
    stopped_delay: tuple[str, float] | None = None
    """An approach, and its vehicle-hours in its busiest hour."""
    crashes: tuple[int | None, int | None] = (None, None)
    """Correctable ones in 12 months, and in 36."""


@dataclass
class Streets:
    counted_as: dict[str, str]
    """The count's name for each approach of the scenario."""
    major: list[str]
    legs: int
    mirror: Mirror = KEEP_RIGHT
    """Where traffic keeps left, what the MUTCD says of right turns is applied to left turns."""
    major_lanes: int = 1
    minor_lanes: dict[str, int] = field(default_factory=dict)
    """By approach."""
    right_turns: dict[str, int] = field(default_factory=dict)
    """The percent that is counted, by minor approach."""
    speed: str = ""
    percent: int = 100
    """Of the signal warrants' volumes."""
    all_way_percent: int = 100
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def streets_of(source: str, scenario: Scenario, count: Count, judgments: Judgments) -> Streets:
    """Raises `ScenarioError` unless the count fits the scenario, and that has two streets."""
    outcome = examine(scenario)
    if len(outcome.network.junctions) > 1:
        raise refusal(source, "has several junctions.", "Test each with a scenario of its own.")
    totals = {m: sum(i.volumes[m] for i in count.intervals.values()) for m in count.movements}
    counted_as = counted_approaches(source, scenario, outcome.turning, totals)
    volumes = {
        name: sum(total for (way, _), total in totals.items() if way == counted_as.get(name))
        for name, approach in scenario.approaches.items()
        if approach.lanes
    }
    streets = Streets(counted_as, [], len(scenario.approaches), scenario.mirror)
    _choose_major(source, streets, scenario, volumes, judgments.major)
    if absent := [name for name in volumes if not volumes[name]]:
        streets.warnings.append(f"The count has no traffic on {listed(absent, 'and')}.")
    for name in volumes:
        if name in streets.major:
            across = scenario.mirror.letters("UL")
            lefts = sum(totals.get((counted_as.get(name, ""), turn), 0) for turn in across)
            lanes = _major_lanes(scenario, name, lefts >= ABOUT_HALF * volumes[name] > 0)
            streets.major_lanes = max(streets.major_lanes, lanes)
        else:
            _add_minor(streets, scenario, name, judgments.right_turns)
    if judgments.lanes:
        streets.major_lanes = judgments.lanes[0]
        streets.minor_lanes = dict.fromkeys(streets.minor_lanes, judgments.lanes[1])
    _choose_percent(streets, scenario, judgments)
    return streets


def _lanes(scenario: Scenario, name: str) -> list[tuple[set[str], str]]:
    """The turns and the control of each lane that brings cars to the stop line."""
    approach, ways = scenario.approaches[name], examine(scenario).turning.movements
    return [
        (
            {
                scenario.mirror.letters(w.turn)
                for w in ways
                if w.approach == name and index in w.lanes
            },
            lane.control or approach.control or "signal",
        )
        for index, lane in enumerate(approach.lanes)
        if lane.turns and "car" in (lane.users or ["car"])
    ]


def _has_priority(scenario: Scenario, name: str) -> bool:
    """A right-turn lane may have a control of its own, which says nothing of the street."""
    lanes = _lanes(scenario, name)
    main = [lane for lane in lanes if lane[0] != {"R"}] or lanes
    return {control for _, control in main} == {"none"}


def _choose_major(
    source: str,
    streets: Streets,
    scenario: Scenario,
    volumes: dict[str, float],
    given: tuple[str, ...],
) -> None:
    """The street that the signs favour, or else the busier."""
    turning = examine(scenario).turning
    pairs = [
        [one, other]
        for one, other in combinations(volumes, 2)
        if abs(math.remainder(turning.bearings[one] - turning.bearings[other], 360)) >= OPPOSITE
    ]

    def volume(names: list[str]) -> float:
        return sum(volumes[name] for name in names)

    busiest = max([*pairs, *([name] for name in volumes)], key=volume, default=[])
    free = [name for name in volumes if _has_priority(scenario, name)]
    if given:
        streets.major = list(dict.fromkeys(turning.leg_named(name) or name for name in given))
    else:
        streets.major = free if 0 < len(free) < min(3, len(volumes)) else busiest
    if not set(streets.major) < set(volumes):
        remedy = f"Give --major one or two of {listed(volumes, 'and')}, and leave a minor street."
        raise refusal(source, f"{listed(streets.major, 'and')} cannot be its major street.", remedy)
    if set(busiest).isdisjoint(streets.major) and volume(busiest) > volume(streets.major):
        streets.warnings.append(
            f"The minor street is the busier, and the MUTCD normally takes that as the major "
            f"street. To test it so, give --major {','.join(busiest)}."
        )


def _major_lanes(scenario: Scenario, name: str, many_lefts: bool) -> int:
    lanes = [turns for turns, _ in _lanes(scenario, name)]
    counted = [turns for turns in lanes if "T" in turns or (many_lefts and "L" in turns)]
    through = any("T" in turns for turns in lanes)
    return min(2, max(1, len(counted if through else lanes)))


def _add_minor(streets: Streets, scenario: Scenario, name: str, right_turns: int | None) -> None:
    lanes = _lanes(scenario, name)
    rights = [(turns, control) for turns, control in lanes if "R" in turns]
    others = {control for turns, control in lanes if "R" not in turns}
    bypass = all(
        turns == {"R"} and control in {"none", "yield"} - others for turns, control in rights
    )
    if right_turns is None and rights and others and bypass:
        right_turns = 0
        note = "right turns have a free lane, so they and it are left out."
        streets.notes.append(f"{name} {scenario.mirror.words(note)}")
    streets.right_turns[name] = 100 if right_turns is None else right_turns
    counted = [turns for turns, _ in lanes if turns != {"R"} or streets.right_turns[name]]
    streets.minor_lanes[name] = min(2, max(1, len(counted)))


def _choose_percent(streets: Streets, scenario: Scenario, judgments: Judgments) -> None:
    """Only a speed that the file gives counts: the default 85th percentile is no measurement."""
    major = [scenario.approaches[name] for name in streets.major]
    limit = max(approach.speed_limit for approach in major)
    measured = max((approach.speed_85 or 0 for approach in major), default=0)
    unit, fast = SPEED.label(scenario.units), SPEED.from_us(FAST_STREET, scenario.units)
    streets.speed = f"limit {limit:.0f} {unit}"
    if measured:
        streets.speed += f", 85th percentile {measured:.0f} {unit}"
    if judgments.full_values:
        return
    if max(limit, measured) > fast or judgments.small_community:
        streets.percent = REDUCED
    if (measured or limit) > fast:
        streets.all_way_percent = REDUCED
        if not measured:
            streets.notes.append(
                "The all-way stop's 70% values need an 85th-percentile speed over 40 mph. The "
                "scenario has no speed_85, so the limit stands for it."
            )
