"""Which inbound lane leads to which outbound lane."""

from collections.abc import Iterator
from dataclasses import dataclass

from geopro.design import Design, LaneDesign, Problem
from geopro.layout import Turn
from geopro.roads import Mouth, RoadPlan
from geopro.turns import LETTERS, turn_letters

Ranked = list[tuple[int, LaneDesign]]
"""Lanes with their indices, from the side of the road that their movement keeps to."""


@dataclass(frozen=True)
class LanePair:
    """A path that is wanted. Roads and lanes are indices."""

    source_road: int
    source_lane: int
    target_road: int
    target_lane: int
    turn: Turn
    shifts_lane: bool


def reaches_stop_line(lane: LaneDesign) -> bool:
    return lane.open_upstream is None or lane.open_downstream is not None


def open_at_start(lane: LaneDesign) -> bool:
    return lane.open_downstream is None or lane.open_upstream is not None


def pair_lanes(design: Design, plans: list[RoadPlan]) -> tuple[list[LanePair], list[Problem]]:
    """The pairs in the order of `Layout.paths`, and each movement that is left without one."""
    letters = turn_letters(design)
    pairs: list[LanePair] = []
    problems: list[Problem] = []
    for index, plan in enumerate(plans):
        source = plan.mouth
        if not source.inbound:
            continue
        exits = {
            road: (mouth, letters[source.leg.name, mouth.leg.name])
            for road, other in enumerate(plans)
            for mouth in other.mouths
            if not mouth.inbound and mouth.junction == source.junction
        }
        found = [
            LanePair(index, lane, road, target_lane, turn, shifts)
            for road, (target, turn) in exits.items()
            for lane, target_lane, shifts in _movement(
                source, target, turn, design.options.lane_shifts
            )
        ]
        pairs += sorted(found, key=lambda pair: (pair.source_lane, LETTERS.index(pair.turn)))
        problems += _unserved(plan, exits, found)
    for plan in plans:
        problems += _unknown_origins(plan, letters)
    return pairs, problems


def _movement(
    source: Mouth, target: Mouth, turn: Turn, lane_shifts: bool
) -> list[tuple[int, int, bool]]:
    """The source lane, target lane and lane shift of each path between two legs."""
    sources = [
        (index, lane)
        for index, lane in enumerate(source.lanes)
        if reaches_stop_line(lane) and {turn, target.leg.name} & set(lane.turns)
    ]
    targets = [
        (index, lane)
        for index, lane in enumerate(target.lanes)
        if open_at_start(lane)
        and (lane.accepts is None or {turn, source.leg.name} & set(lane.accepts))
    ]
    if turn == "U":
        return [(i, k, False) for i, lane in sources for k, to in targets if _share_users(lane, to)]
    if turn == "R":
        sources, targets = sources[::-1], targets[::-1]
    skipped = _lanes_to_skip(source, sources, target, targets) if turn == "T" else 0
    paired = _by_rank(sources, targets, skipped, lane_shifts)
    return sorted((*pair, shifts) for pair, shifts in paired)


def _lanes_to_skip(source: Mouth, sources: Ranked, target: Mouth, targets: Ranked) -> int:
    """With exit lanes to spare, through traffic takes the ones most nearly ahead of it.

    Where the design says what the lanes accept or admit, that decides instead.
    """
    alike = len({lane.users for _, lane in sources + targets}) == 1
    if not sources or not alike or any(lane.accepts is not None for _, lane in targets):
        return 0
    # The two legs face each other, so lanes in line have opposite `across` coordinates.
    centre = source.lane_centre(sources[0][0])
    return min(
        range(max(len(targets) - len(sources), 0) + 1) if targets else (),
        key=lambda k: round(abs(centre + target.lane_centre(targets[k][0])), 6),
        default=0,
    )


def _by_rank(
    sources: Ranked, targets: Ranked, skipped: int, lane_shifts: bool
) -> Iterator[tuple[tuple[int, int], bool]]:
    """Joins lanes of equal rank; surplus inbound lanes merge into the last outbound one.

    Lanes are ranked for one vehicle type at a time, so that a bicycle or bus lane does not take
    the place that cars need. The types that fewest lanes admit choose first.
    """
    lanes = [lane for _, lane in sources + targets]
    types = [None, *sorted({name for lane in lanes for name in lane.users or ()})]
    types.sort(key=lambda user: sum(_admits(lane, user) for lane in lanes))
    paired: dict[tuple[int, int], bool] = {}
    for user in types:
        froms, tos = (
            [each for each in side if _admits(each[1], user)] for side in (sources, targets)
        )
        for index, lane in froms:
            if not tos or any(paired.get((index, k)) is False for k, _ in tos):
                continue
            rivals, choices = froms, tos
            if lane.users and (alike := [each for each in tos if each[1].users == lane.users]):
                rivals, choices = [each for each in froms if each[1].users == lane.users], alike
            rank = min([i for i, _ in rivals].index(index) + skipped, len(choices) - 1)
            paired[index, choices[rank][0]] = False
            if lane_shifts:
                for k, _ in choices[max(rank - 1, 0) : rank + 2]:
                    paired.setdefault((index, k), True)
    yield from paired.items()


def _admits(lane: LaneDesign, user: str | None) -> bool:
    """None stands for every type that no lane names."""
    return lane.users is None or user in lane.users


def _share_users(one: LaneDesign, other: LaneDesign) -> bool:
    return one.users is None or other.users is None or bool(one.users & other.users)


def _unserved(
    plan: RoadPlan, exits: dict[int, tuple[Mouth, Turn]], pairs: list[LanePair]
) -> Iterator[Problem]:
    choices = ", ".join(f"{turn} to {mouth.leg.name}" for mouth, turn in exits.values()) or "none"
    for index, lane in enumerate(plan.mouth.lanes):
        served = {pair.target_road for pair in pairs if pair.source_lane == index}
        for entry in lane.turns if reaches_stop_line(lane) else ():
            fitting = {
                road: mouth.leg.name
                for road, (mouth, turn) in exits.items()
                if entry in (turn, mouth.leg.name)
            }
            if not fitting:
                message = f'"{entry}" leads to no exit. The exits from here are: {choices}.'
                remedy = "Remove it from the lane, or give that leg outbound lanes."
            elif not served & fitting.keys():
                names = " or ".join(fitting.values())
                message = f'"{entry}" leads to {names}, where no outbound lane takes it.'
                remedy = (
                    "Open an outbound lane there at the junction, to this movement and to "
                    "this lane's vehicle types."
                )
            else:
                continue
            yield plan.problem(message, remedy, "turns", index + 1)


def _unknown_origins(plan: RoadPlan, letters: dict[tuple[str, str], Turn]) -> Iterator[Problem]:
    for mouth in plan.mouths:
        if mouth.inbound:
            continue
        known = [*LETTERS, *(source for source, target in letters if target == mouth.leg.name)]
        for number, lane in enumerate(mouth.lanes, 1):
            for entry in lane.accepts or ():
                if entry not in known:
                    message = f'"{entry}" is neither a turn nor a leg of this junction.'
                    yield plan.problem(
                        message, f"Use one of {', '.join(known)}.", "accepts", number
                    )
