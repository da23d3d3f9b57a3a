"""A node's legs as the `[approaches]` of a scenario."""

from geopro.roundabout.placement import MOST_LANES
from texsim.formats.quarters import periods_of, tidy
from texsim.formats.utdf.draft import Draft, Table
from texsim.formats.utdf.lanes import Lane
from texsim.formats.utdf.legs import THROUGH_ANGLE, Leg
from texsim.formats.utdf.node import DIRECTIONS, TURNS, Group
from texsim.formats.utdf.to_platoons import upstream
from texsim.problems import refusal
from texsim.scenario.keys import Run
from texsim.scenario.keys.approach import COMPASS
from texsim.scenario.keys.lanes import MAX_LANES
from texsim.scenario.units import LENGTH, SPEED

_SIGNS = ("none", "stop", "yield")
_SPEEDS = {"us": (5, 100), "metric": (9, 160)}
LEAST_TRAVEL = 8.0
"""s at the speed limit that an approach must last, to hold a stop and the choice at yellow."""
BEFORE_BAY = 100.0
"""ft in which a driver can move over to a bay."""
SHORTEST, LONGEST = 200.0, 4000.0
USUAL_LOST_TIME = 2.0
"""s: both the start-up lost time and the green extension, which then cancel."""
PEAK_QUARTER = 1
"""Counted from 0. It leaves half an hour for the peak's queues to clear."""
PLAUSIBLE_FLOW = 2000
"""veh/h in a lane; about what a green that never ended would serve."""


def approach(draft: Draft, leg: Leg, flat: bool) -> Table:
    node, name = draft.node, leg.name
    lanes = draft.lanes.get(name, [])
    speed, leaving = node.along("Speed", name) or None, _outbound(draft, leg, "Speed")
    speed, leaving = (
        value and _within(draft, f"The speed of {name}", value, *_SPEEDS[draft.units])
        for value in (speed, leaving)
    )
    table: Table = {
        "bearing": None if leg.bearing == COMPASS.get(name) else leg.bearing,
        "through_angle": None if leg.through_angle == THROUGH_ANGLE else leg.through_angle,
        "lanes": [_lane(draft, lane) for lane in lanes],
        "exit_lanes": _exit_lanes(draft, leg),
        "speed_limit": speed or leaving,
        "exit_speed_limit": leaving if speed and leaving != speed else None,
    }
    if not lanes:
        return table
    if speed is None:
        draft.notes.append(f"{name} has no Speed; the default limit is used.")
    groups = [group for group in draft.groups if group.direction == name]
    # Synchro leaves a link's grade at 0 where the lanes have their own.
    grades = (node.lanes.number("Grade", group.name, low=-100) for group in groups)
    grade = node.along("Grade", name, low=-100) or next(filter(None, grades), 0)
    return table | {
        "length": _length(draft, name, speed),
        "lane_width": _width(draft, _main(lanes)),
        "median": _median(draft, name) or None,
        "grade": _within(draft, f"The grade of {name}", grade, -10, 15) or None,
        "curb_radius": _slip_radius(draft, lanes[-1].serves[-1]),
        "control": None if node.phases or node.is_roundabout else _sign(draft, name),
        "turn_on_red": False if node.phases and not _turns_on_red(draft, groups) else None,
        "saturation_flow": _saturation_flow(draft, _main(lanes)),
        **(_lost_time(draft, _main(lanes)) | _curbside(draft, groups) if node.phases else {}),
        "upstream": upstream(draft, leg),
        **_traffic(draft, groups, flat),
    }


def _within(draft: Draft, subject: str, value: float, low: float, high: float) -> float:
    kept = min(max(value, low), high)
    if kept != value:
        draft.notes.append(f"{subject} is {value:,g}, outside texsim's range; {kept:,g} is used.")
    return kept


def _main(lanes: list[Lane]) -> Group:
    """The group that speaks for an approach: the through one, or else the busiest."""
    return max((lane.owner for lane in lanes), key=lambda group: (group.turn == "T", group.volume))


def _width(draft: Draft, group: Group) -> float:
    width = draft.node.lanes.number("Width", group.name) or draft.feet(12)
    return _within(draft, f"The width of {group.name}", width, draft.feet(8.1), draft.feet(19.7))


def _lane(draft: Draft, lane: Lane) -> str | Table:
    words = list(dict.fromkeys(draft.legs.words[group] for group in lane.serves))
    turns = words if any(word in draft.legs.by_name for word in words) else "".join(words)
    width, control = _width(draft, lane.owner), draft.lane_control(lane)
    for group in lane.serves:
        if group not in draft.slip_lanes and control is None and draft.own_control(group):
            draft.notes.append(f"{group.name} shares a lane, and obeys that lane's control.")
    if island := lane.serves[-1] in draft.slip_lanes:
        control = draft.own_control(lane.serves[-1]) or ("signal" if draft.node.phases else "yield")
    subject, longest = f"The storage of {lane.owner.name}", draft.feet(LONGEST - 2 * BEFORE_BAY)
    main = _main(draft.lanes[lane.owner.direction])
    flow = _saturation_flow(draft, lane.owner)
    extras = {
        "bay": lane.bay and _within(draft, subject, lane.bay, draft.feet(10.2), longest),
        "width": width != _width(draft, main) and width,
        "island": island,
        "control": control,
        "saturation_flow": flow != _saturation_flow(draft, main) and flow,
    }
    extras = {key: value for key, value in extras.items() if value}
    return turns if isinstance(turns, str) and not extras else {"turns": turns, **extras}


def _slip_radius(draft: Draft, turn: Group) -> float | None:
    radius = turn in draft.slip_lanes and draft.node.lanes.number("Right Radius", turn.name)
    subject = f"The Right Radius of {turn.name}"
    return _within(draft, subject, radius, 0, draft.feet(299)) if radius else None


def _link_from_here(draft: Draft, leg: Leg) -> str | None:
    """The column of the neighbouring node's Links that leads away from this one."""
    links = draft.file.of("links", leg.neighbour)
    return next((way for way in DIRECTIONS if links.whole("Up ID", way) == draft.node.number), None)


def _outbound(draft: Draft, leg: Leg, record: str) -> float | None:
    way = _link_from_here(draft, leg)
    return (draft.file.of("links", leg.neighbour).number(record, way) or None) if way else None


def _exit_lanes(draft: Draft, leg: Leg) -> int | list[Table] | None:
    entering = [group for group, name in draft.legs.exits.items() if name == leg.name]
    if not entering:
        return []
    slips = [group for group in entering if group in draft.slip_lanes]
    adding = [group for group in slips if draft.node.lanes.number("Add Lanes", group.name)]
    count = _lanes_of_link(draft, leg)
    if count is None:
        draft.notes.append("An exit with no link has as many lanes as its widest movement.")
        if not slips:
            return None
    others = [len(draft.lanes_for(group)) for group in entering if group not in adding]
    most = MOST_LANES if draft.node.is_roundabout else MAX_LANES - len(adding)
    count = min(most, max(1, (count or 0) - len(adding), *others))
    return [*({} for _ in range(count)), {"accepts": "R"}] if adding else count


def _lanes_of_link(draft: Draft, leg: Leg) -> int | None:
    count, way = _outbound(draft, leg, "Lanes"), _link_from_here(draft, leg)
    if count is None or way is None:
        return None
    # The neighbour's count includes the bays at its own stop line, which do not reach back here.
    theirs = draft.file.of("lanes", leg.neighbour)
    for column in (way + turn for turn in TURNS if turn != "T"):
        if theirs.number("Storage", column):
            own = theirs.whole("Lanes", column) or 0
            count -= min(own, theirs.whole("StLanes", column) or own)
    return round(count)


def _length(draft: Draft, name: str, speed: float | None) -> float | None:
    bays = [lane.bay + draft.feet(BEFORE_BAY) for lane in draft.lanes[name] if lane.bay]
    travel = LEAST_TRAVEL * SPEED.to_inside(speed or 0, draft.units)
    least = max([round(draft.feet(max(SHORTEST, travel))), *bays])
    given = draft.node.along("Distance", name)
    length = min(max(given or draft.feet(1000), least), draft.feet(LONGEST))
    unit = LENGTH.label(draft.units)
    if not given:
        draft.notes.append(f"{name} has no Distance; {length:,g} {unit} is used.")
    elif length != given:
        verb = "lengthened" if length > given else "shortened"
        draft.notes.append(f"{name} is {verb} from {given:,g} to {length:,g} {unit}.")
    return length


def _median(draft: Draft, name: str) -> float:
    """Synchro's median holds the left-turn lanes; a scenario's is what is left beside them."""
    lefts = [lane.owner for lane in draft.lanes[name] if lane.owner.turn[0] in "UL"]
    median = draft.node.links.number("Median", name, low=-1000) or 0
    return tidy(max(0, median - sum(_width(draft, group) for group in lefts)))


def _sign(draft: Draft, name: str) -> str:
    codes = (draft.node.lanes.whole("SignControl", name + turn, high=2) for turn in ("T", *TURNS))
    code = next((code for code in codes if code is not None), None)
    if not draft.node.lanes.columns("SignControl"):
        fault = f"node {draft.node.number} has neither a timing plan nor a SignControl row."
        raise refusal(draft.file.source, fault, "Export it again with every section.")
    draft.notes.append("SignControl 0, 1 and 2 are read as free, stop and yield; check the signs.")
    return _SIGNS[code or 0]


def _turns_on_red(draft: Draft, groups: list[Group]) -> bool:
    rights = (group for group in groups if group.turn.startswith("R"))
    return all(draft.node.lanes.whole("Allow RTOR", group.name) != 0 for group in rights)


def _saturation_flow(draft: Draft, group: Group) -> float | None:
    flow = draft.node.lanes.number("IdealFlow", group.name)
    flow = flow or draft.file.of("network", 0).number("DefFlow")
    return _within(draft, f"The IdealFlow of {group.name}", flow, 1000, 2600) if flow else None


def _lost_time(draft: Draft, main: Group) -> Table:
    """`Lost Time Adjust` is the start-up lost time less the green extension. Each takes half."""
    adjusts = {
        group: draft.node.lanes.number("Lost Time Adjust", group.name, low=-100) or 0.0
        for group in draft.groups
        if group.direction == main.direction and group.lanes
    }
    if len(set(adjusts.values())) > 1:
        draft.notes.append("Every lane of an approach takes its main lanes' Lost Time Adjust.")
    if not adjusts.get(main):
        return {}
    adjust = _within(draft, f"The Lost Time Adjust of {main.name}", adjusts[main], -4, 4)
    phases = draft.node.phases
    yellows = [phases[n].yellow for n in main.protected + main.permitted if n in phases]
    # Drivers cannot use more than the whole yellow.
    extension = min([USUAL_LOST_TIME - adjust / 2, *yellows])
    return {
        "startup_lost_time": tidy(max(0.0, extension + adjust), 2),
        "green_extension": tidy(extension, 2),
    }


def _curbside(draft: Draft, groups: list[Group]) -> Table:
    """Parking and buses, which the file gives by lane group and a scenario for the curb lane."""
    table: Table = {}
    for key, record, most in (("parking", "ParkingManeuvers", 180), ("bus_stops", "BusStops", 250)):
        given = [draft.node.lanes.number(record, group.name) for group in groups]
        if rates := [rate for rate in given if rate is not None]:
            subject = f"The {record} of {groups[0].direction}"
            table[key] = _within(draft, subject, max(rates), 0, most)
    # A blank is no parking, and 0 is parked cars that stay.
    return table | {"bus_stops": table.get("bus_stops") or None}


def _traffic(draft: Draft, groups: list[Group], flat: bool) -> Table:
    hourly: dict[str, float] = {}
    quarters: list[dict[str, float]] = [{}, {}, {}, {}]
    for group in groups:
        word, volume = draft.legs.words[group], group.volume * group.growth / 100
        hourly[word] = hourly.get(word, 0) + volume
        peak = volume / _within(draft, f"The PHF of {group.name}", group.phf, 0.25, 1)
        for index, rates in enumerate(quarters):
            rate = peak if index == PEAK_QUARTER else (4 * volume - peak) / 3
            rates[word] = rates.get(word, 0) + rate
        if group.growth != 100:
            draft.notes.append(f"Volumes include the file's growth factor of {group.growth:g}%.")
        if volume > PLAUSIBLE_FLOW * (lanes := len(draft.lanes_for(group))):
            draft.notes.append(
                f"{group.name} has {volume:,g} veh/h in {lanes} lane{'s' * (lanes > 1)}, more than "
                "any street carries. It is kept; check it."
            )
    total = sum(group.volume for group in groups)
    heavy = sum(group.heavy * group.volume for group in groups) / total if total else None
    by_turn = {draft.legs.words[group]: group.heavy for group in groups if group.volume}
    peaked = not flat and any(group.volume and group.phf < 1 for group in groups)
    return {
        "heavy": None if heavy is None else tidy(heavy),
        "heavy_by_turn": by_turn if len(set(by_turn.values())) > 1 else None,
        "volume": {word: tidy(volume) for word, volume in hourly.items()},
        "periods": periods_of(quarters, Run().warmup) if peaked else None,
    }
