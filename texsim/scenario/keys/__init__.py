"""The scenario file as pydantic models, in the file's own keys and units.

The models check each value alone. What depends on several keys is checked by `resolve`.
"""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ModelWrapValidatorHandler, model_validator

from geopro.mirror import Mirror
from texsim.scenario.keys.approach import Approach, approach_spelling
from texsim.scenario.keys.behavior import Behavior
from texsim.scenario.keys.conflicts import Conflicts
from texsim.scenario.keys.connected import Connected
from texsim.scenario.keys.crosswalks import Crosswalk
from texsim.scenario.keys.demand import Demand
from texsim.scenario.keys.diamond import Diamond
from texsim.scenario.keys.emissions import Emissions
from texsim.scenario.keys.fields import (
    FILE_MIRROR,
    FILE_UNITS,
    BadValue,
    Flag,
    Number,
    Table,
    at_most,
    fold,
    one_of,
    shown,
    spelled,
    us,
)
from texsim.scenario.keys.fleet import DriverClass, VehicleClass
from texsim.scenario.keys.roundabout import Roundabout
from texsim.scenario.keys.safety import Crashes, Hazards, Incident, Message, SpecialVehicle
from texsim.scenario.keys.signal import Signal
from texsim.scenario.keys.traffic import WEEK
from texsim.scenario.units import LENGTH, PERCENT, SECONDS, System

FORMAT = 1

DriveOn = Literal["right", "left"]
Coordinate = Annotated[float, Number(LENGTH, -10000, 10000)]
Point = tuple[Coordinate, Coordinate]


def _known_format(value: object) -> int:
    if type(value) is int and value > FORMAT:
        raise BadValue(
            f"the file is in format {shown(value)}, and this texsim reads format {FORMAT}.",
            "Upgrade texsim.",
        )
    if isinstance(value, bool) or value != FORMAT:
        raise BadValue(f"{shown(value)} is not a format.", f"Write format = {FORMAT}.")
    return FORMAT


class Run(Table):
    """How long to simulate."""

    warmup: Annotated[float, Number(SECONDS, 0, WEEK)] = 300.0
    """Time simulated before measuring starts."""
    duration: Annotated[float, Number(SECONDS, 1, WEEK)] = 3600.0
    """The measured period."""
    step: Annotated[float, Number(SECONDS, 0.01, 1)] = 0.1
    """The time step."""
    demand_variation: Annotated[float, Number(PERCENT, 0, 50)] = 0.0
    """The standard deviation of demand from day to day. Each run is a day, and all its vehicle
    volumes rise or fall together."""


class Geometry(Table):
    """How paths through the intersection, and their conflicts, are laid out."""

    lane_shifts: Flag = False
    """Whether there are also paths that end one lane over from the lane that pairs with theirs."""
    max_radius: Annotated[float, Number(LENGTH, 100, 9999)] = us(500)
    """A path that bends by under 90 degrees on a larger radius than this is made straight."""
    conflict_distance: Annotated[float, Number(LENGTH, 6, 20)] = us(10)
    """Two left turns that pass within this distance conflict."""
    passing_distance: Annotated[float, Number(LENGTH, 1, 20)] = us(9)
    """The same for other paths, but at most 2 ft less than the width of their lanes."""
    clear_lane_ends: Flag = True
    """Whether stop lines and exits move out from under other lanes' paths, as on skewed legs.
    Otherwise they stay at the curb returns unless lanes would overlap."""


class Obstruction(Table):
    """Something that drivers cannot see past. x is east and y north of the centre."""

    name: str = ""
    """A label for drawings."""
    point: Point | None = None
    """`[x, y]` of the corner of an obstruction that fills the quadrant behind it."""
    polygon: Annotated[tuple[Point, ...], Field(min_length=2, max_length=500)] | None = None
    """The outline of an obstruction, as a list of `[x, y]`. Two points are a wall or hedge."""


def _few_legs(value: object) -> object:
    """A few too many are refused later, along with whatever else is wrong with them."""
    if isinstance(value, dict) and len(value) > 24:
        raise BadValue(f"there are {len(value):,} legs.", "Give one table for each of two to six.")
    return value


class Scenario(Table):
    """A texsim scenario: one intersection, its traffic and its control."""

    format: Annotated[int, BeforeValidator(_known_format)] = FORMAT
    """The version of the file format."""
    base: str | None = None
    """Another scenario file, which this one's keys change. It is looked for beside this one."""
    without: tuple[str, ...] | None = None
    """Keys of the `base` to leave out: `["signal", "approaches.NB.periods"]`."""
    name: Annotated[str, Field(max_length=1000)] = "Intersection"
    """A title for tables and reports."""
    units: Annotated[System, one_of(System)] = "us"
    """Feet and mph ("us"), or metres and km/h ("metric"), in the file and in the results."""
    drive_on: Annotated[DriveOn, one_of(DriveOn)] = "right"
    """The side of the road that traffic keeps to. Lanes still run from the median to the curb, and
    L still turns left. On the left, keys about left turns govern right turns, and the reverse."""
    run: Run = Field(default_factory=Run)
    """How long to simulate."""
    demand: Demand | None = None
    """Growth and the peak hour factor."""
    behavior: Behavior = Field(default_factory=Behavior)
    """How drivers behave."""
    geometry: Geometry = Field(default_factory=Geometry)
    """How paths and conflicts are laid out."""
    diamond: Diamond | None = None
    """The two junctions of a diamond interchange, if it is one."""
    roundabout: Roundabout | None = None
    """The circle, if it is a roundabout. An empty table gives a usual one."""
    approaches: Annotated[
        dict[str, Approach], spelled(approach_spelling), BeforeValidator(_few_legs)
    ]
    """Two to six legs, each named by the direction of its inbound traffic."""
    obstructions: tuple[Obstruction, ...] = at_most(200, ())
    """What blocks the view between approaches."""
    signal: Signal | None = None
    """The signal, if there is one."""
    crosswalks: Annotated[dict[str, Crosswalk], spelled(approach_spelling)] = at_most(24, {})
    """Crosswalks, each named after the approach whose leg it crosses."""
    connected: Connected | None = None
    """Connected vehicles: the site's position, the radio and the applications."""
    hazards: Hazards = Field(default_factory=Hazards)
    """The causes of crashes."""
    crashes: Crashes = Field(default_factory=Crashes)
    """What follows a crash."""
    incidents: tuple[Incident, ...] = at_most(1000, ())
    """Breakdowns that block a lane."""
    messages: tuple[Message, ...] = at_most(1000, ())
    """Commands to drivers and vehicles."""
    special_vehicles: tuple[SpecialVehicle, ...] = at_most(10000, ())
    """Vehicles that arrive by script."""
    vehicle_classes: Annotated[dict[str, VehicleClass], spelled(fold)] = at_most(200, {})
    """Changes to built-in vehicle classes, and classes of your own, by name."""
    driver_classes: Annotated[dict[str, DriverClass], spelled(fold)] = at_most(50, {})
    """Changes to built-in driver classes, and classes of your own, by name."""
    conflicts: Conflicts | None = None
    """Adds near misses, by SSAM's definitions, to the results."""
    emissions: Emissions | None = None
    """Adds fuel and emissions to the results."""

    @property
    def mirror(self) -> Mirror:
        return Mirror(self.drive_on == "left")

    @model_validator(mode="wrap")
    @classmethod
    def _in_its_own_terms(cls, data: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        def says(key: str, word: str) -> bool:
            value = data.get(key) if isinstance(data, Mapping) else None
            return isinstance(value, str) and fold(value) == word

        units = FILE_UNITS.set("metric" if says("units", "metric") else "us")
        mirror = FILE_MIRROR.set(Mirror(says("drive_on", "left")))
        try:
            return validate(data)
        finally:
            FILE_UNITS.reset(units)
            FILE_MIRROR.reset(mirror)
