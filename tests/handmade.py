"""A small site and records made by hand, whose measures can be worked out on paper."""

from dataclasses import replace

from geopro.layout import Lane, Layout, Path, Road
from texsim.control.plan import Phase, SignalPlan
from texsim.measures.one_run import measure_run
from texsim.measures.summary import summarize
from texsim.records import LaneRecord, RunRecord, ServiceRecord, Trip
from texsim.scenario.profiles import FIELD
from texsim.scenario.site import Approach, DriverClass, Movement, Site, VehicleClass

NEVER = float("nan")
EBL, EBT, NBT = 0, 1, 2
WARMUP, END, RUN_END = 300.0, 2100.0, 3000.0
"""The measured period is half an hour, so each vehicle is 2 veh/h."""


def _road(index, lane_count):
    lanes = tuple(
        Lane(index, number, 12.0, 12.0 * number - 6.0, 0.0, 1000.0, None, None)
        for number in range(1, lane_count + 1)
    )
    return Road(str(index), (0.0, 0.0), 0.0, 50.0, lanes, None, 0)


def small_site(major="signal", minor="signal", **changes):
    """EB has the lanes "LT" and "T", and NB has one "T"."""
    eastbound, northbound, to_east, to_north = roads = [_road(*n) for n in enumerate((2, 1, 2, 1))]
    paths = tuple(
        Path(0, source.lanes[lane], target.lanes[lane], turn, (), 60.0, None, 50.0, False)
        for source, lane, turn, target in (
            (eastbound, 0, "L", to_north),
            (eastbound, 0, "T", to_east),
            (eastbound, 1, "T", to_east),
            (northbound, 0, "T", to_north),
        )
    )
    phases = (
        Phase(2, frozenset({EBL, EBT}), frozenset(), 25.0, 4.0, 1.0),
        Phase(4, frozenset({NBT}), frozenset(), 25.0, 4.0, 1.0),
    )
    site = Site(
        name="Main and Oak",
        units="us",
        warmup=WARMUP,
        duration=END - WARMUP,
        step=0.1,
        behavior=FIELD,
        layout=Layout(tuple(roads), paths, (), ()),
        approaches=(
            Approach("EB", 0, (major, major), (frozenset(),) * 2, ()),
            Approach("NB", 1, (minor,), (frozenset(),), ()),
        ),
        movements=(
            Movement("EBL", 0, "L", (0, 3), frozenset()),
            Movement("EBT", 0, "T", (0, 2), frozenset()),
            Movement("NBT", 1, "T", (1, 3), frozenset()),
        ),
        vehicle_classes=(VehicleClass("car", "car", 15, 6, 1, 9, 8, 150, 20, (), (1.0,)),),
        driver_classes=(DriverClass("average", 1.0, 1.0),),
        signal=SignalPlan(((phases,),), False) if "signal" in (major, minor) else None,
    )
    return replace(site, **changes)


def trip(arrived=1000.0, delay=0.0, movement=EBT, outside=0.0, **changes):
    """1,320 ft at 44 ft/s, which is 30 s when free; `delay` is lost on the modelled lanes."""
    entered = arrived + outside
    made = Trip(
        vehicle=0,
        vehicle_class=0,
        driver_class=0,
        movement=movement,
        intended=movement,
        lane=0,
        arrived=arrived,
        entered=entered,
        stop_line=entered + delay + 20.0,
        exited=entered + delay + 30.0,
        distance=1320.0,
        free_time=30.0,
        mean_desired_speed=44.0,
        entry_speed_ratio=1.0,
        queue_delay=0.0,
        stopped_delay=0.0,
        slow_delay=0.0,
        stops=0,
        peak_acceleration=0.0,
        peak_braking=0.0,
        lane_changes=0,
    )
    return made._replace(**changes)


def never_entered(arrived, movement=EBT):
    times = dict.fromkeys(("entered", "stop_line", "exited", "mean_desired_speed"), NEVER)
    return trip(arrived, movement=movement, distance=0.0, free_time=0.0, **times)


def lanes(**changes):
    """Lanes that never had a queue, but for the changes given as in EB1={"waiting_max": 3}."""
    return [
        replace(LaneRecord(*key, [1800.0], [1800.0], [], 0, 0.0, 0.0), **changes.get(name, {}))
        for name, key in (("EB1", (0, 0)), ("EB2", (0, 1)), ("NB1", (1, 0)))
    ]


def services(**backs):
    """The backs of queue by lane, with nothing seen at the stop lines."""
    return [ServiceRecord([], None, {}, backs.get(name, [0.0])) for name in ("EB1", "EB2", "NB1")]


def record(*trips, **changes):
    numbered = [each._replace(vehicle=number) for number, each in enumerate(trips, 1)]
    made = RunRecord(1, numbered, lanes(), [], [], {}, len(trips), len(trips), 0, 0, RUN_END, 0)
    return replace(made, **changes)


def summary_of(*records, site=None):
    site = site or small_site()
    return summarize(site, [measure_run(site, each) for each in records])


def means(entry, *names):
    return [entry[name]["mean"] for name in names]
