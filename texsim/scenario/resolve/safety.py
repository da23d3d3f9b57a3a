"""From the keys of hazards, incidents, messages and special vehicles to a site's script."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from texsim.control.checks import served_by
from texsim.control.plan import all_phases
from texsim.problems import Key, listed, suggest
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.keys import safety as keys
from texsim.scenario.keys.fields import fold
from texsim.scenario.lane_access import admits, opens_at_start, stretches
from texsim.scenario.resolve.places import Places, index_of
from texsim.scenario.resolve.traffic import headway_parameter
from texsim.scenario.script import (
    CRASH_BRAKING,
    HAZARD_TIMES,
    Command,
    Crashes,
    Hazards,
    LaneLocation,
    Message,
    PredictionInputs,
    PreemptTrigger,
    Response,
    Script,
    SpecialVehicleArrival,
)
from texsim.scenario.site import Site, is_trip
from texsim.scenario.table_units import given_inside
from texsim.scenario.units import LENGTH

LONGEST_STEP = 0.25
"""s: with longer steps, two bodies can pass through each other between two looks."""
ACTING = 1.5
"""s that a driver needs to begin acting on a message."""
USUAL_BRAKING = 10.0
"""ft/s², over the whole of a stop."""
VALUES = {"speed": "speed", "speed-hard": "speed", "stop-at": "at", "crash": "deceleration"}
"""The key that holds each command's value."""


def script_of(scenario: Scenario, site: Site, found: Findings) -> Script:
    places = Places(site, found)
    specials = [
        _special(table, ("special_vehicles", k), places)
        for k, table in enumerate(scenario.special_vehicles)
    ]
    names = [table.name for table in scenario.special_vehicles]
    for k, name in enumerate(names):
        if name is not None and name in names[:k]:
            fault = f'"{name}" is the name of an earlier special vehicle.'
            found.error(("special_vehicles", k, "name"), fault, "Give each its own.")
    messages = [
        message_of(table, ("messages", k), places, [name for name in names if name])
        for k, table in enumerate(scenario.messages)
    ]
    messages += [_incident(t, ("incidents", k), places) for k, t in enumerate(scenario.incidents)]
    script = Script(
        _hazards(scenario.hazards),
        _crashes(scenario.crashes, found),
        tuple(each for each in messages if each),
        tuple(each for each in specials if each),
        tuple(_callers(scenario, site, found)),
        _prediction(scenario.crashes),
    )
    _warn_of_idle_hazards(script, site, found)
    _warn_of_late_starts(scenario, site, found)
    return script


def _prediction(table: keys.Crashes) -> PredictionInputs:
    daily = (table.aadt_major, table.aadt_minor, table.k_factor / 100.0)
    return PredictionInputs(table.setting, *daily, table.lighting, table.calibration)


def _hazards(table: keys.Hazards) -> Hazards:
    as_given = ("distraction", *HAZARD_TIMES)
    return Hazards(**{key: value if key in as_given else value / 100.0 for key, value in table})


def _crashes(table: keys.Crashes, found: Findings) -> Crashes:
    given = given_inside(table, found.system)
    given["passing_speed"] /= 100.0
    given = {key: value for key, value in given.items() if hasattr(Crashes, key)}
    return Crashes(**given | ({"clearance": math.inf} if table.clearance == keys.NEVER else {}))


def _warn_of_idle_hazards(script: Script, site: Site, found: Findings) -> None:
    hazards, mixes = script.hazards, [p.mix for each in site.approaches for p in each.periods]
    used = {k for mix in mixes for k, share in enumerate(mix) if share}
    used |= {each.vehicle_class for each in script.specials}
    cyclists = any(site.vehicle_classes[k].type == "bicycle" for k in used)
    controls = {control for approach in site.approaches for control in approach.controls}
    for key, needs, has in (
        ("run_red", "no lane has a signal", "signal" in controls),
        ("late_entry", "no lane has a signal", "signal" in controls),
        ("fail_to_yield", "there is no crosswalk or bicycle", bool(site.crosswalks) or cyclists),
        ("run_stop", "no lane has a stop sign", "stop" in controls),
        ("ignore_obstruction", "nothing hides any road", bool(site.layout.sight)),
    ):
        if getattr(hazards, key) and not has:
            found.warn(("hazards", key), f"has no effect, as {needs}.", "Remove it.")
    if hazards.any and site.step > LONGEST_STEP:
        fault = "is so long that some crashes will be missed between two steps."
        found.warn(("run", "step"), fault, f"Use {LONGEST_STEP} s or less with hazards.")


def _warn_of_late_starts(scenario: Scenario, site: Site, found: Findings) -> None:
    end = site.warmup + site.duration
    for table, key, times in (
        ("incidents", "start", [each.start for each in scenario.incidents]),
        ("messages", "start", [each.start for each in scenario.messages]),
        ("special_vehicles", "time", [each.time for each in scenario.special_vehicles]),
    ):
        for k in (k for k, time in enumerate(times) if time >= end):
            fault = f"is not before the measured period ends, at {end:,g} s."
            found.warn((table, k, key), fault, "Give an earlier time, or raise run.duration.")


def message_of(
    table: keys.Message, key: Key, places: Places, names: Sequence[str]
) -> Message | None:
    found = places.found
    given = given_inside(table, found.system)
    wanted = VALUES.get(table.command)
    for other in dict.fromkeys(VALUES.values()):
        if other != wanted and other in given:
            found.error((*key, other), f'"{table.command}" takes no {other}.', "Remove it.")
    if wanted in ("speed", "at") and wanted not in given:
        found.error((*key, wanted), f'is missing, and "{table.command}" needs it.', "Add it.")
        return None
    if isinstance(table.vehicle, str) and table.vehicle not in names:
        remedy = suggest(table.vehicle, names) if names else "Name one, or give a number."
        found.error((*key, "vehicle"), "no special vehicle has that name.", remedy)
    placed = table.type == "roadside" or wanted == "at" or table.lanes or table.stretch
    spot = None
    if placed or table.approach or table.exit or table.movement:
        spot = places.spot(table, key, table.lanes, table.stretch)
        if spot is None:
            return None
        _check_heeded(table, spot, key, places)
    value = given.get(wanted or "", CRASH_BRAKING if table.command == "crash" else 0.0)
    if spot and wanted == "at":
        value = places.position(spot, table, value, (*key, "at"))
        if value < spot.start:
            fault = "is behind every driver in the stretch, so nobody will stop."
            found.warn((*key, "at"), fault, "Put the stretch before it.")
    end = table.start + (table.duration or math.inf)
    response = _response(table.response, (*key, "response"), found) if table.response else None
    direct = table.type == "direct"
    return Message(
        command=table.command,
        start=table.start,
        end=end,
        value=value,
        spot=spot,
        vehicle=table.vehicle or 0,
        direct=direct,
        response=response,
    )


def _check_heeded(table: keys.Message, spot: LaneLocation, key: Key, places: Places) -> None:
    found, road = places.found, places.site.layout.roads[spot.road]
    if table.command in ("stop-at-line", "run-red") and road.to_junction is None:
        fault = f'has no stop line ahead, so "{table.command}" does nothing.'
        found.warn((*key, "exit"), fault, "Name an approach.")
    if VALUES.get(table.command) == "speed" and spot.end - spot.start < ACTING * road.speed_limit:
        fault = "is so short that drivers leave it before they have changed speed."
        found.warn((*key, "stretch"), fault, "Give the whole stretch in which the speed holds.")


def _response(table: keys.Response, key: Key, found: Findings) -> Response:
    if table.mean == 0.0:
        return Response("constant", 0.0, 0.0)
    parameter = headway_parameter(table, 3600.0 / table.mean, key, found, "responses an hour")
    return Response(table.distribution, table.mean, parameter)


def _incident(table: keys.Incident, key: Key, places: Places) -> Message | None:
    spot = places.spot(table, key, (table.lane,), None, "lane")
    if spot is None:
        return None
    at = places.position(spot, table, given_inside(table, places.found.system)["at"], (*key, "at"))
    if not places.found.doubts([(*key, "at")]):
        _check_traffic_comes(spot, at, key, places)
    end = table.start + table.duration
    return Message("stop-at", table.start, end, at, spot, direct=True, planned=True)


def _check_traffic_comes(spot: LaneLocation, at: float, key: Key, places: Places) -> None:
    """An incident needs a vehicle to befall, or the run would quietly go on without it."""
    site, found = places.site, places.found
    road = site.layout.roads[spot.road]
    lane = road.lanes[spot.lanes[0]]
    if spot.movement >= 0:
        move = site.movements[spot.movement]
        paths = (p for p in site.layout.paths if (p.source.road, p.target.road) == move.route)
        fit, fault = {p.source.number for p in paths}, f"does not serve {move.name}"
    else:
        # A stop line that is set forward or back leaves the lanes' ends a little apart.
        fit = {
            each.number
            for each in road.lanes
            if not each.closed or any(a <= at <= b for a, b in stretches(each))
        }
        fault = "is a bay that has not begun there, or a lane that has ended"
    if lane.number not in fit:
        remedy = f"Give lane {listed(map(str, sorted(fit)))}." if fit else "Move it."
        found.error((*key, "lane"), f"lane {lane.number} {fault}.", remedy)
    elif spot.movement < 0 and road.from_junction is None:
        needed = road.speed_limit**2 / (2.0 * USUAL_BRAKING)
        if at - lane.start < needed:
            fault = "is so near the start of the approach that perhaps no driver can stop there."
            remedy = f"Leave {found.show(LENGTH, round(needed, -1))} before it, by a longer length."
            found.warn((*key, "at"), fault, remedy)


def _special(table: keys.SpecialVehicle, key: Key, places: Places) -> SpecialVehicleArrival | None:
    special = special_of(table, key, places)
    if special is None:
        return None
    windows: tuple[tuple[Command, keys.Window | None], ...] = (
        ("go", table.go),
        ("run-red", table.run_red),
    )
    script = [
        Message(command, each.start, each.start + (each.duration or math.inf), direct=True)
        for command, each in windows
        if each
    ]
    if stop := table.stop:
        site = places.site
        if not (stop.approach or stop.exit or stop.movement):
            own = site.approaches[site.movements[special.movement].approach]
            stop = stop.model_copy(update={"approach": own.name})
        spot = places.spot(stop, (*key, "stop"), (), None)
        if spot is None:
            return None
        if spot.road not in site.movements[special.movement].route:
            fault = f"is not on the way of {table.movement}."
            places.found.error((*key, "stop"), fault, "Name a place that it passes.")
        feet = given_inside(stop, places.found.system)["at"]
        at = places.position(spot, stop, feet, (*key, "stop", "at"))
        halt = Message("stop-at", stop.start, math.inf, at, spot, direct=True, planned=True)
        script.append(replace(halt, dwell=stop.dwell))
        if table.lane is None:
            special = replace(special, lane=_curb_lane(site, special))
    return replace(special, script=tuple(script))


def _curb_lane(site: Site, special: SpecialVehicleArrival) -> int:
    """The rightmost lane that it may enter in, counted from 0."""
    move, kind = site.movements[special.movement], site.vehicle_classes[special.vehicle_class]
    lanes = site.layout.roads[move.route[0]].lanes
    usable = (
        each for each in lanes if opens_at_start(each) and admits(site.layout, kind.type, each)
    )
    return max((each.number for each in usable), default=0) - 1


def special_of(
    table: keys.SpecialVehicle, key: Key, places: Places
) -> SpecialVehicleArrival | None:
    """Who the vehicle is and where it goes, without its script."""
    site, found = places.site, places.found
    trips = [move.name if is_trip(site, move) else "" for move in site.movements]
    movement = index_of(table.movement, trips, (*key, "movement"), "movement", found)
    kinds = [each.name for each in site.vehicle_classes]
    kind = index_of(fold(table.vehicle_class), kinds, (*key, "vehicle_class"), "class", found)
    drivers = [each.name for each in site.driver_classes]
    driver = index_of(fold(table.driver_class), drivers, (*key, "driver_class"), "class", found)
    if movement is None or kind is None or driver is None:
        return None
    move = site.movements[movement]
    road = site.layout.roads[move.route[0]]
    if kind in move.unfit:
        fault = f"{table.vehicle_class} has no lane for {move.name}, or cannot make the turn."
        found.error((*key, "vehicle_class"), fault, "Choose another class or movement.")
    elif not _gets_green(site, movement) and site.vehicle_classes[kind].type != "rail":
        fault = f"{move.name} never gets a green."
        found.error((*key, "movement"), fault, "Add it to a phase's protected or permitted.")
    if table.lane is not None and table.lane > len(road.lanes):
        remedy = f"Give a lane from 1 to {len(road.lanes)}."
        found.error((*key, "lane"), f"{road.leg} has no lane {table.lane}.", remedy)
    speeds = tuple((each.time, given_inside(each, found.system)["speed"]) for each in table.speeds)
    for place in (k for k in range(1, len(speeds)) if speeds[k][0] <= speeds[k - 1][0]):
        fault = "is not after the time before it."
        found.error((*key, "speeds", place, "time"), fault, "List the points in order of time.")
    speed = given_inside(table, found.system).get("speed", road.speed_limit)
    lane = (table.lane or 0) - 1
    name = table.name or ""
    return SpecialVehicleArrival(
        movement=movement,
        vehicle_class=kind,
        driver_class=driver,
        speed=speed,
        lane=lane,
        emergency=table.emergency,
        name=name,
        time=table.time,
        every=table.every,
        speeds=speeds,
    )


def _gets_green(site: Site, movement: int) -> bool:
    plan, route = site.signal, site.movements[movement].route
    if plan is None:
        return True
    served = set().union(*(served_by(phase, plan) for phase in all_phases(plan)))
    return all(
        index in served or set(site.approaches[turn.approach].controls) != {"signal"}
        for index, turn in enumerate(site.movements)
        if turn.route in set(pairwise(route))
    )


def _callers(scenario: Scenario, site: Site, found: Findings) -> Iterator[PreemptTrigger]:
    names = [approach.name for approach in site.approaches]
    for number, table in (scenario.signal.preempts if scenario.signal else {}).items():
        key = ("signal", "preempts", number, "approaches")
        called = [index_of(name, names, key, "approach", found) for name in table.approaches]
        roads = tuple(site.approaches[index].road for index in called if index is not None)
        if roads and site.signal and number.isdecimal():
            yield PreemptTrigger(int(number), table.kind == "rail", roads, table.notice)
