"""A project's special vehicles, VMS messages and crash settings, as a scenario's keys."""

from dataclasses import dataclass

from geopro.design import MPH
from geopro.layout import Road
from texsim.formats.texas.draft import Draft, Table, changed
from texsim.formats.texas.scripts import SpecialVehicle, VmsMessage
from texsim.formats.texas.to_traffic import HEADWAYS, driver_name, vehicle_name
from texsim.scenario.keys.safety import Crashes
from texsim.scenario.site import Site, is_trip

TYPES = ("roadside", "in-vehicle", "direct")
COMMANDS = (
    *("speed", "speed-hard", "stop-at-line", "stop-at", "brake", "crash"),
    *("change-left", "change-right", "go", "run-red", "distract"),
)
"""Both in the order of the original's codes."""


@dataclass(frozen=True)
class _Place:
    keys: Table
    road: Road

    def position(self, from_upstream: float) -> float:
        length = min(lane.end - lane.start for lane in self.road.lanes)
        along = min(max(from_upstream, 0.0), length)
        return round(along if "exit" in self.keys else length - along, 1)


def script_keys(draft: Draft, site: Site) -> Table:
    """`site` is the project's geometry."""
    specials = (
        _special(draft, site, k, v) for k, v in enumerate(draft.gdvdata.special_vehicles, 1)
    )
    messages = (_message(draft, site, k, each) for k, each in enumerate(draft.simdata.vms, 1))
    tables = {
        "crashes": _crashes(draft),
        "special_vehicles": [each for each in specials if each],
        "messages": [each for each in messages if each],
    }
    return {key: table for key, table in tables.items() if table}


def _crashes(draft: Draft) -> Table:
    given = draft.simdata.behaviour
    if not given.stop_on_collision:
        # The original lets the vehicles go on as if nothing had happened.
        return {"clearance": 0} if draft.gdvdata.special_vehicles or draft.simdata.vms else {}
    keys = {"passing_speed": given.collision_passing_speed, "patience": given.evasive_mean}
    return {"clearance": "never"} | changed(keys | {"patience_sd": given.evasive_sd}, Crashes)


def _place(draft: Draft, site: Site, code: str, number: int) -> _Place | None:
    """None for a path, which only the original's own numbering identifies, or an unknown leg."""
    key = {"R": "IR", "L": "IL"}.get(code, str(number))
    if code in ("", "P") or key not in draft.junction.keys:
        return None
    name = draft.junction.names[draft.junction.keys.index(key)]
    for road in site.layout.roads:
        if road.leg == name and (road.to_junction is None) == (code == "O"):
            return _Place({"exit" if code == "O" else "approach": name}, road)
    return None


def _special(draft: Draft, site: Site, count: int, given: SpecialVehicle) -> Table | None:
    ends = _place(draft, site, "I", given.inbound_leg), _place(draft, site, "O", given.outbound_leg)
    roads = site.layout.roads
    ways = [
        move.name
        for move in site.movements
        if ends[0] and ends[1] and is_trip(site, move)
        if (roads[move.route[0]], roads[move.route[-1]]) == (ends[0].road, ends[1].road)
    ]
    if not ways:
        legs = f"leg {given.inbound_leg} to leg {given.outbound_leg}"
        draft.notes.append(f"Special vehicle {count} is left out: no path leads from {legs}.")
        return None
    table: Table = {
        "time": given.time,
        "movement": ways[0],
        "vehicle_class": vehicle_name(given.vehicle_class - 1),
        "driver_class": driver_name(given.driver_class - 1),
        "speed": round(given.speed / MPH, 2),
        "lane": given.lane or None,
        "emergency": given.emergency or None,
        "go": _window(given.time, given.go_time, given.go_duration),
        "run_red": _window(given.time, given.red_time, given.red_duration),
    }
    if given.stop_time and given.dwell:
        if place := _place(draft, site, given.stop_place, given.stop_number):
            stop = {"at": place.position(given.stop_position), "dwell": given.dwell}
            table["stop"] = place.keys | stop | {"start": max(0.0, given.stop_time - given.time)}
        else:
            draft.notes.append(f"The stop of special vehicle {count} is left out: {_NO_PLACE}")
    return changed(table, {})


def _window(arrival: float, start: float, duration: float) -> Table | None:
    """The original's times count from the start of the run."""
    begin = max(0.0, start - arrival)
    length = round(start + duration - arrival - begin, 3)
    return {"start": round(begin, 3), "duration": length} if start and length >= 0.1 else None


_NO_PLACE = "it is on no leg's lanes. For a path, add it with the name of the movement."


def _message(draft: Draft, site: Site, count: int, given: VmsMessage) -> Table | None:
    place = _place(draft, site, given.place, given.number)
    if place is None:
        draft.notes.append(f"VMS message {count} is left out: {_NO_PLACE}")
        return None
    if given.vehicle:
        draft.notes.append(
            f"VMS message {count} is for vehicle {given.vehicle}. texsim draws other traffic, so "
            "that number is another vehicle's; to mean a special vehicle, give it a name."
        )
    command = COMMANDS[given.message - 1]
    name, parameter = HEADWAYS[given.distribution]
    response = {"distribution": name, "mean": given.mean}
    lanes = range(max(given.first_lane, 1), min(given.last_lane, len(place.road.lanes)) + 1)
    stretch = [place.position(given.first_position), place.position(given.last_position)]
    table = {
        "type": TYPES[given.type - 1],
        "command": command,
        "start": given.start,
        "duration": max(given.duration, 0.1),
        **place.keys,
        "lanes": list(lanes) or None,
        "stretch": stretch if given.last_position > given.first_position else None,
        "vehicle": given.vehicle or None,
        "speed": given.value if command.startswith("speed") else None,
        "at": place.position(given.value) if command == "stop-at" else None,
        "deceleration": abs(given.value) or None if command == "crash" else None,
        "response": response | ({parameter: given.parameter} if parameter else {}),
    }
    return changed(table, {})
