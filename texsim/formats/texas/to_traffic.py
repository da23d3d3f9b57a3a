"""Converting a leg's traffic, and the project's own vehicle and driver classes."""

import math
from collections.abc import Sequence

from geopro.design import MPH
from texsim.formats.texas.classes import VehicleClass
from texsim.formats.texas.draft import Draft, Table, changed
from texsim.formats.texas.gdvdata import Stream, Traffic
from texsim.scenario.built_in_classes import DRIVERS, VEHICLES

HEADWAYS = {
    "CONSTAN": ("constant", None),
    "NEGEXP": ("exponential", None),
    "SNEGEXP": ("shifted_exponential", "minimum"),
    "ERLANG": ("erlang", "shape"),
    "GAMMA": ("gamma", "shape"),
    "LOGNRML": ("lognormal", "sd"),
    "UNIFORM": ("uniform", "sd"),
}
"""A scenario's name for each distribution, and for its parameter."""
DEFAULT_MIX = (1.5, 22.5, 23.3, 44.7, 2.6, 2.6, 0.2, 0.2, 0.2, 0.2, 1.0, 1.0)
DEFAULT_HEAVY = 8.0
"""Percent in classes 5 to 12 of the default mix, which the built-in shares then divide."""
LONGEST_CAR = 25.0
"""ft; tells a user's cars from trucks in files that have no type labels."""


def traffic(draft: Draft, index: int) -> Table:
    """The traffic keys of one approach. Each period lists what differs from the first."""
    leg = draft.junction.legs[index]
    if not leg.periods:
        return {}
    by_class = bool(draft.gdvdata.classes.vehicles) or any(p.user_mix for p in leg.periods)
    tables = [_period(draft, index, period, by_class) for period in leg.periods]
    defaults: Table = {"headway": "exponential", "median_lane_lefts": 80, "curb_lane_rights": 80}
    if len(tables) == 1:
        defaults["mean_speed"] = leg.inbound_speed_limit
        defaults["speed_85"] = tables[0].get("mean_speed", 0) + 5
    starts = [60 * sum(p.minutes for p in leg.periods[:k]) for k in range(1, len(tables))]
    periods = []
    for start, table in zip(starts, tables[1:], strict=True):
        period = {"start": start} | changed(table, defaults | tables[0])
        if "mean_speed" in period:
            period["speed_85"] = table["speed_85"]  # Left out, it would move with the mean.
        periods.append(period)
    run = draft.simdata.run
    lasts = min(sum(each.minutes for each in leg.periods), draft.gdvdata.general.generate)
    if lasts < run.warm_up + run.measured:
        note = f"Traffic goes on to the end of the run; the original's stops at minute {lasts:g}."
        draft.notes.append(note)
    return changed(tables[0] | {"periods": periods or None}, defaults)


def _period(draft: Draft, index: int, period: Traffic, by_class: bool) -> Table:
    stream = period.stream
    if not stream.volume:
        return {"volume": {}}
    table: Table = {"volume": _volumes(draft, index, period)}
    if by_class:
        mix = _percentages(period.stored_mix if period.user_mix else DEFAULT_MIX)
        table["mix"] = {vehicle_name(k): share for k, share in enumerate(mix) if share}
    else:
        table["heavy"] = DEFAULT_HEAVY
    table |= {
        "headway": _headway(stream),
        "mean_speed": stream.mean_speed,
        "speed_85": stream.p85_speed,
        "lane_shares": _percentages(period.entries),
        "median_lane_lefts": period.left_in_median_lane,
        "curb_lane_rights": period.right_in_curb_lane,
    }
    return table


def _percentages(shares: Sequence[float]) -> list[float]:
    """Scaled to total 100, where rounding in the file left them a little off."""
    total = math.fsum(shares)
    return [round(100 * share / total, 4) for share in shares]


def _volumes(draft: Draft, index: int, period: Traffic) -> Table:
    shares = _percentages(period.destinations)
    routes = draft.junction.routes(index)
    for target, share in enumerate(shares):
        if share and target not in routes:
            draft.refuse(
                draft.gdvdata.source,
                period.record,
                f"leg {index + 1}, destinations",
                f"{share:g}% of the traffic leaves by leg {target + 1}, but no path leads there.",
                "Put the movement's letter on an inbound and an outbound lane, or make it 0%.",
            )
    volumes = {key: period.stream.volume * shares[k] / 100 for k, key in routes.items()}
    for u_turn in draft.gdvdata.diamond.free_u_turns if draft.gdvdata.diamond else ():
        if u_turn.from_leg == index + 1 and (key := routes.get(u_turn.to_leg - 1)):
            varies = draft.junction.legs[index].varying_periods
            free = volumes[key] * (period.free_u_turn if varies else u_turn.use) / 100
            volumes = {"U": free} | volumes | {key: volumes[key] - free}
    return {key: round(volume, 4) for key, volume in volumes.items() if volume}


def _headway(stream: Stream) -> Table | str:
    name, parameter = HEADWAYS[stream.distribution]
    return {"distribution": name, parameter: stream.parameter} if parameter else name


def vehicle_name(index: int) -> str:
    """The original's first twelve classes take the places of the built-in ones."""
    return [*VEHICLES][index] if index < len(DEFAULT_MIX) else f"class_{index + 1}"


def driver_name(index: int) -> str:
    return [*DRIVERS][index] if index < len(DRIVERS) else f"class_{index + 1}"


def vehicle_classes(draft: Draft) -> Table:
    """What differs from the built-in classes."""
    classes = draft.gdvdata.classes
    tables = {}
    for index in range(draft.gdvdata.general.vehicle_classes):
        table = _vehicle(classes.vehicles[index]) if classes.vehicles else {}
        if classes.driver_mix:
            mix = _percentages(classes.driver_mix[index])
            table["drivers"] = {driver_name(k): share for k, share in enumerate(mix) if share}
        name = vehicle_name(index)
        if table or name not in VEHICLES:
            tables[name] = table
    if not classes.vehicles and draft.gdvdata.general.vehicle_classes > len(DEFAULT_MIX):
        draft.notes.append("Vehicle classes after the 12th have no values, and are medium cars.")
    return tables


def _vehicle(vehicle: VehicleClass) -> Table:
    kind = {"BC": "bicycle", "BC-1": "bicycle", "RAIL": "rail"}.get(vehicle.label)
    units = [
        changed(vars(unit), {"hitch_point": 0, "width": vehicle.width}) for unit in vehicle.units
    ]
    table = {
        "type": kind or ("car" if vehicle.length <= LONGEST_CAR else "truck"),
        "length": None if units else vehicle.length,
        "width": vehicle.width or None,
        "height": vehicle.height or None,
        "responsiveness": vehicle.characteristic / 100,
        "acceleration": vehicle.acceleration,
        "braking": vehicle.deceleration,
        "max_speed": round(vehicle.max_speed / MPH, 3),
        "turning_radius": vehicle.turning_radius,
        "units": units or None,
    }
    return changed(table, {})


def driver_classes(draft: Draft) -> Table:
    own = draft.gdvdata.classes.drivers
    tables: Table = {driver_name(k): {} for k in range(3, draft.gdvdata.general.driver_classes)}
    if tables and not own:
        draft.notes.append("Driver classes after the third have no values, and are average.")
    return tables | {
        driver_name(k): {"aggressiveness": each.characteristic / 100, "reaction": each.reaction}
        for k, each in enumerate(own)
    }
