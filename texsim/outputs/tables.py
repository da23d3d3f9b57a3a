"""The tables of a run's vehicles, yellows, entries on red, crashes and trajectories."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import TextIO

from texsim.files import not_a_formula
from texsim.measures.close_calls import conflicts_of_entry
from texsim.measures.injury import crash_risk
from texsim.measures.safety import bicycles_of, change_intervals, is_hard_stop, is_trapped
from texsim.measures.trip_table import TripTable
from texsim.measures.units import OUTPUT_UNITS
from texsim.records import Body, RunRecord, Walker
from texsim.scenario.site import Site

VEHICLES_HEADER = (
    "run,vehicle,class,approach,lane,movement,arrived,stop_line,exited,total_delay,"
    "entered,travel_time,distance,queue_delay,stopped_delay,slow_delay,stops,lane_changes,"
    "entry_delay,control_delay,unfinished,intended,driver\n"
)
YELLOW_HEADER = (
    "run,vehicle,approach,time_to_line,speed,decision,ran_red,time,into_red,trapped,hard_stop\n"
)
CRASHES_HEADER = (
    "run,time,x,y,kind,cause,major,angle,vehicle_1,movement_1,class_1,speed_1,delta_v_1,"
    "vehicle_2,movement_2,class_2,speed_2,delta_v_2,"
    "impact_speed,injury_risk,serious_risk,fatal_risk\n"
)
RED_ENTRIES_HEADER = (
    "run,time,vehicle,class,driver,approach,lane,movement,into_red,speed,cause,pet\n"
)
PEDESTRIANS_HEADER = "time,pedestrian,crosswalk,x,y,heading,speed,crossing\n"
TRAJECTORIES_HEADER = "time,vehicle,front_x,front_y,rear_x,rear_y,width,speed,acceleration\n"


def text_cell(text: str) -> str:
    """A user's name for something, as a cell that no spreadsheet takes for a formula."""
    text = not_a_formula(text)
    # Semicolons and tabs separate cells in some locales.
    if any(character in text for character in ',;"\t\r\n'):
        text = '"' + text.replace('"', '""') + '"'
    return text


def vehicle_rows(site: Site, record: RunRecord) -> Iterator[str]:
    """A row per arrival, as things stood when the measured period ended.

    Only the entry and control delays look further, to when the run stopped.
    """
    table, end = TripTable(site, record), site.warmup + site.duration
    scale = OUTPUT_UNITS[site.units].length
    classes = _cells(each.name for each in site.vehicle_classes)
    drivers = _cells(each.name for each in site.driver_classes)
    movements = _cells(each.name for each in site.movements)
    approaches = _cells(site.approaches[each.approach].name for each in site.movements)
    delays = (table[name].tolist() for name in ("total_delay", "entry_delay", "control_delay"))
    for trip, total, entry, control in zip(record.trips, *delays, strict=True):
        entered = f"{trip.entered:.3f}" if trip.entered <= end else ""
        stop_line = f"{trip.stop_line:.3f}" if trip.stop_line <= end else ""
        if trip.exited <= end:
            journey = (
                f"{trip.exited:.3f},{total:.3f},{entered},{trip.exited - trip.entered:.3f},"
                f"{trip.distance * scale:.2f},{trip.queue_delay:.3f},{trip.stopped_delay:.3f},"
                f"{trip.slow_delay:.3f},{trip.stops},{trip.lane_changes}"
            )
        else:
            journey = f",,{entered},,,,,,,"
        yield (
            f"{record.run},{trip.vehicle},{classes[trip.vehicle_class]},"
            f"{approaches[trip.movement]},{trip.lane + 1},{movements[trip.movement]},"
            f"{trip.arrived:.3f},{stop_line},{journey},{entry:.3f},{control:.3f},"
            f"{math.isnan(trip.exited):d},{movements[trip.intended]},{drivers[trip.driver_class]}\n"
        )


def yellow_rows(site: Site, record: RunRecord) -> Iterator[str]:
    approaches = _cells(each.name for each in site.approaches)
    scale = OUTPUT_UNITS[site.units].speed
    intervals = change_intervals(site)
    into_red = {(each.vehicle, each.approach): each.into_red for each in record.red_entries}
    for choice in record.yellows:
        late = into_red.get((choice.vehicle, choice.approach)) if choice.ran_red else None
        trapped = is_trapped(site, choice, intervals)
        yield (
            f"{record.run},{choice.vehicle},{approaches[choice.approach]},"
            f"{choice.time_to_line:.3f},{choice.speed * scale:.2f},"
            f"{'go' if choice.went else 'stop'},{choice.ran_red:d},{choice.time:.3f},"
            f"{'' if late is None else f'{late:.3f}'},{trapped:d},{is_hard_stop(site, choice):d}\n"
        )


def red_entry_rows(site: Site, record: RunRecord) -> Iterator[str]:
    scale = OUTPUT_UNITS[site.units].speed
    trips = {trip.vehicle: trip for trip in record.trips} if record.red_entries else {}
    for entry in record.red_entries:
        trip = trips[entry.vehicle]
        names = (
            site.vehicle_classes[trip.vehicle_class].name,
            site.driver_classes[trip.driver_class].name,
            site.approaches[entry.approach].name,
        )
        pet = min((each.pet for each in conflicts_of_entry(entry, record)), default="")
        yield (
            f"{record.run},{entry.time:.3f},{entry.vehicle},{','.join(_cells(names))},"
            f"{entry.lane + 1},{text_cell(site.movements[entry.movement].name)},"
            f"{entry.into_red:.3f},{entry.speed * scale:.2f},{entry.cause or ''},{pet}\n"
        )


def crash_rows(site: Site, record: RunRecord) -> Iterator[str]:
    if not record.crashes:
        return
    units, bicycles = OUTPUT_UNITS[site.units], bicycles_of(site, record)
    names = {
        trip.vehicle: (
            site.movements[trip.movement].name,
            site.vehicle_classes[trip.vehicle_class].name,
        )
        for trip in record.trips
    }
    for crash in record.crashes:
        if crash.crosswalk is not None:
            names[crash.vehicles[1]] = (site.crosswalks[crash.crosswalk].name, "pedestrian")
        parties = (
            f"{number},{','.join(_cells(names[number]))},"
            f"{speed * units.speed:.2f},{delta_v * units.speed:.2f}"
            for number, speed, delta_v in zip(
                crash.vehicles, crash.speeds, crash.delta_v, strict=True
            )
        )
        risk = crash_risk(crash, bicycles)
        risks = ",".join(f"{each:.5f}" for each in risk) if risk else ",,"
        yield (
            f"{record.run},{crash.time:.3f},{crash.x * units.length:.2f},"
            f"{crash.y * units.length:.2f},{crash.kind},{crash.cause},{crash.major:d},"
            f"{crash.angle:.1f},{','.join(parties)},"
            f"{crash.impact_speed * units.speed:.2f},{risks}\n"
        )


class TrajectoryWriter:
    """Observes a run and writes each step as it comes; an hour is millions of rows."""

    def __init__(self, site: Site, file: TextIO) -> None:
        self._file = file
        self._scale = OUTPUT_UNITS[site.units].length
        file.write(TRAJECTORIES_HEADER)

    def __call__(self, time: float, bodies: Sequence[Body]) -> None:
        row = f"{round(time, 6)},%d{',%.3f' * 7}\n"
        if self._scale == 1.0:
            rows = [row % body for body in bodies]
        else:
            rows = [row % (body[0], *[self._scale * cell for cell in body[1:]]) for body in bodies]
        self._file.write("".join(rows).replace("-0.000", "0.000"))


def pedestrian_rows(site: Site, time: float, walkers: Iterable[Walker]) -> Iterator[str]:
    """One step of pedestrians.csv, in the units of trajectories.csv."""
    scale = OUTPUT_UNITS[site.units].length
    for each in walkers:
        yield (
            f"{round(time, 6)},{each.number},{text_cell(site.crosswalks[each.crosswalk].name)},"
            f"{each.x * scale:z.3f},{each.y * scale:z.3f},{each.heading:.1f},"
            f"{each.speed * scale:.3f},{each.crossing:d}\n"
        )


def _cells(names: Iterable[str]) -> list[str]:
    return [text_cell(name) for name in names]
