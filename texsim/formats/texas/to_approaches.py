"""Converting a leg's shape, lanes and lane controls."""

from statistics import mode

from texsim.formats.texas.diamond_legs import curb_radius
from texsim.formats.texas.draft import Draft, Table, changed
from texsim.formats.texas.gdvdata import Lane
from texsim.formats.texas.movements import heading
from texsim.problems import listed
from texsim.scenario.keys.approach import COMPASS, Approach
from texsim.scenario.keys.lanes import TURNS

CONTROLS = {"UN": "none", "YI": "yield", "ST": "stop"} | dict.fromkeys(("SI", "RT", "LT"), "signal")
ON_RED = {"RT": "R", "LT": "L"}
USERS = {"V": ("car", "truck", "bus"), "B": ("bicycle",), "E": ("emergency",), "R": ("rail",)}
NARROWEST_MOTOR_LANE = 8.0
SHORTEST_LANE = 10.0
"""ft; the least that a scenario lets a lane be open, or closed."""


def approach(draft: Draft, index: int) -> Table:
    """The keys of one leg, other than its traffic."""
    leg = draft.junction.legs[index]
    widths = [lane.width for lane in leg.inbound_lanes + leg.outbound_lanes]
    width = mode([each for each in widths if each >= NARROWEST_MOTOR_LANE] or [12.0])
    control, lane_controls = _controls(draft, index)
    lanes = [
        _inbound(draft, index, number, width) | own for number, own in enumerate(lane_controls)
    ]
    exits = [_outbound(draft, index, number, width) for number in range(len(leg.outbound_lanes))]
    limit = leg.inbound_speed_limit if lanes else leg.outbound_speed_limit
    own_exit_limit = exits and leg.outbound_speed_limit != limit
    implied = COMPASS.get(draft.junction.names[index])
    table = {
        "bearing": None if heading(leg) == implied else heading(leg),
        "lanes": [_shortest(lane, "turns") for lane in lanes],
        "exit_lanes": [_shortest(lane, "accepts") for lane in exits] or 0,
        "length": leg.inbound_length if lanes else None,
        "exit_length": leg.outbound_length if exits else None,
        "speed_limit": limit,
        "exit_speed_limit": leg.outbound_speed_limit if own_exit_limit else None,
        "lane_width": width,
        "median": leg.median or None,
        "offset": leg.centreline_offset,
        "curb_radius": abs(curb_radius(draft.gdvdata, index)),
    }
    if draft.junction.limits_matter:
        table |= {"through_angle": leg.straight_limit, "u_turn_angle": leg.u_turn_limit}
    return changed(table | control, Approach)


def _shortest(lane: Table, key: str) -> Table | str:
    """A lane with nothing but its letters is written as a string."""
    letters = lane.get(key)
    return letters if len(lane) == 1 and isinstance(letters, str) else lane


def _inbound(draft: Draft, index: int, number: int, width: float) -> Table:
    leg = draft.junction.legs[index]
    lane = leg.inbound_lanes[number]
    served = [each for each in draft.junction.leaving(index) if number in each.lanes]
    keys = [each.key for each in served]
    table: Table = {
        "turns": ("".join(keys) if set(keys) <= set(TURNS) else keys) or None,
        "bay": lane.open_inner if 0 < lane.open_inner < leg.inbound_length else None,
        "ends_after": lane.open_outer or None,
    }
    label = f"{draft.junction.names[index]} lane {number + 1}"
    idle = [c for c in lane.movements if c != "X" and all(c != m.original for m in served)]
    if lane.reaches_intersection and not served:
        # Its width still places the other lanes, so it stays, as a lane that ends.
        whole = leg.inbound_length + lane.stop_line_offset - SHORTEST_LANE
        end = lane.open_outer or (SHORTEST_LANE if lane.open_inner else whole)
        table |= {"bay": None, "ends_after": end}
        draft.notes.append(f"{label} has no path in the original, so it ends after {end:g} ft.")
    elif lane.reaches_intersection and idle:
        letters = listed((letter.replace("S", "T") for letter in idle), "and")
        draft.notes.append(f"{label} loses {letters}, for which the original has no path.")
    return changed(table | _shape(draft, lane, width), {})


def _outbound(draft: Draft, index: int, number: int, width: float) -> Table:
    leg = draft.junction.legs[index]
    lane = leg.outbound_lanes[number]
    entering = [each for each in draft.junction.movements if each.target == index]
    letters = set(lane.movements.replace("S", "T"))
    if any(each.turn != each.original.replace("S", "T") for each in entering):
        letters = {each.turn for each in entering if any(to == number for _, to in each.pairs)}
    table = {
        "accepts": "".join(t for t in TURNS if t in letters) if lane.reaches_intersection else None,
        "ends_after": lane.open_inner if 0 < lane.open_inner < leg.outbound_length else None,
        "bay": lane.open_outer or None,
    }
    return changed(table | _shape(draft, lane, width), {})


def _shape(draft: Draft, lane: Lane, width: float) -> Table:
    # A lane that refuses only rail is open to all, unless the project has rail vehicles.
    rail = any(vehicle.label == "RAIL" for vehicle in draft.gdvdata.classes.vehicles)
    admits_all = set(lane.users) >= set("BERV" if rail else "BEV")
    users = [kind for letter, kinds in USERS.items() if letter in lane.users for kind in kinds]
    return {
        "width": None if lane.width == width else lane.width,
        "setback": -lane.stop_line_offset or None,
        "users": None if admits_all else users,
    }


def _controls(draft: Draft, index: int) -> tuple[Table, list[Table]]:
    """The approach's control keys, and those of each lane that departs from them."""
    inbound = draft.junction.legs[index].inbound_lanes
    lanes = range(len(inbound))
    codes = [draft.lane_control(index, lane) for lane in lanes]
    movements = draft.junction.leaving(index)
    turns = [{each.turn for each in movements if lane in each.lanes} for lane in lanes]
    for lane in lanes:
        if codes[lane] == "BL" and turns[lane]:
            draft.refuse(
                draft.simdata.source,
                draft.simdata.run_record + 2,
                f"leg {draft.junction.keys[index]}, lane {lane + 1}, lane control",
                f"BL says that the lane ends early, but in {draft.gdvdata.source} it does not.",
                "Give the two files of one project, or give the lane a control.",
            )
    words = {lane: CONTROLS.get(codes[lane], "none") for lane in lanes if turns[lane]}
    implied = "signal" if draft.simdata.signal.phases else None
    usual = mode([*words.values(), implied or "none"])
    own: list[Table] = [changed({"control": words.get(lane)}, {"control": usual}) for lane in lanes]

    keys: Table = {"control": usual if lanes and usual != implied else None}

    on_red = {lane: ON_RED.get(codes[lane]) for lane in words}
    on_red = {lane: turn for lane, turn in on_red.items() if turn in turns[lane]}
    # Left to itself, a scenario allows right on red from the outermost motor lane that turns right.
    rights = [lane for lane in lanes if "R" in turns[lane] and inbound[lane].users != "B"]
    if on_red != {lane: "R" for lane in rights[-1:] if words[lane] == "signal"}:
        keys["turn_on_red"] = False
        for lane, turn in on_red.items():
            own[lane]["turn_on_red"] = turn
    return keys, own
