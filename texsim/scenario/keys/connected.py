"""The keys of connected vehicles: where the site is, the radio, and the applications."""

from datetime import UTC, date, datetime
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from texsim.scenario.keys.fields import (
    BadValue,
    Flag,
    Number,
    Percent,
    Table,
    at_most,
    one_of,
    shown,
    us,
)
from texsim.scenario.keys.lanes import VehicleType
from texsim.scenario.radio import DEFAULT_START
from texsim.scenario.units import ACCELERATION, DEGREES, LENGTH, PLAIN, SECONDS, SPEED

ForgedColour = Literal["green", "red"]


def _utc(value: Any) -> str:
    """A TOML date and time, or the same in quotes, as text that JSON can hold."""
    try:
        moment = datetime.fromisoformat(
            value.isoformat() if isinstance(value, date) else value.strip()
        )
        moment = moment.astimezone(UTC) if moment.tzinfo else moment
    except (AttributeError, OverflowError, ValueError):
        moment = None
    if moment is None or not 1970 <= moment.year <= 2100:
        raise BadValue(
            f"{shown(value)} is not a date and time from 1970 to 2100.",
            "Write it as in 2025-06-03T16:45:00Z.",
        )
    return moment.replace(tzinfo=None, microsecond=0).isoformat() + "Z"


class RedLightWarning(Table):
    """Warns an equipped driver who is about to run a red light."""

    enabled: Flag = True
    """Whether it runs."""
    braking: Annotated[float, Number(ACCELERATION, 1, 30)] = us(8)
    """The warning comes when stopping, after a second to react, would take this steady rate."""


class SpeedAdvice(Table):
    """Advises an equipped driver of the speed at which to reach the signal as it turns green."""

    enabled: Flag = True
    """Whether it runs."""
    min_speed: Annotated[float, Number(SPEED, 3, 60)] = us(15)
    """The lowest speed that is advised."""
    margin: Annotated[float, Number(SECONDS, 0, 30)] = 4.0
    """How long after the green starts the driver is to reach the stop line."""


class Priority(Table):
    """Lets vehicles ask for the green, and has the signal answer them."""

    enabled: Flag = True
    """Whether it runs."""
    vehicles: tuple[Annotated[VehicleType, one_of(VehicleType)], ...] = at_most(
        6, ("emergency", "bus")
    )
    """The types that ask, all of which are equipped. Default: `["emergency", "bus"]`."""
    lead_time: Annotated[float, Number(SECONDS, 1, 120)] = 20.0
    """How long before it would reach the stop line a vehicle asks."""
    extension: Annotated[float, Number(SECONDS, 0, 120)] = 15.0
    """A green is held for a bus that is due within this time."""
    early_green: Flag = True
    """Whether other greens are cut to their minimums for a bus."""
    max_presence: Annotated[float, Number(SECONDS, 5, 600)] = 60.0
    """The longest for which one request is served."""


class ForgedSpat(Table):
    """An attack: SPaT messages that show every signal group in one colour, whatever is lit."""

    enabled: Flag = True
    """Whether it runs."""
    signal: Annotated[ForgedColour, one_of(ForgedColour)] = "green"
    """The colour that they show."""
    replaces: Flag = True
    """Whether the true SPaT is kept off the air, as by an attacker inside the roadside unit."""


class Connected(Table):
    """The site as J2735 messages give it, the radio, and the applications that use it."""

    latitude: Annotated[float, Number(DEGREES, -89, 89)] = 30.0
    """Of the centre of the site, on WGS 84; north is positive. The default is a placeholder."""
    longitude: Annotated[float, Number(DEGREES, -180, 180)] = -97.0
    """Likewise; east is positive."""
    elevation: Annotated[float, Number(LENGTH, -1300, 20000)] | None = None
    """Above the ellipsoid. Default: the messages say that it is unknown."""
    intersection_id: Annotated[int, Number(PLAIN, 0, 65535, whole=True)] = 1
    """Its number in MAP, SPaT, SRM and SSM."""
    region: Annotated[int, Number(PLAIN, 0, 65535, whole=True)] = 0
    """The number of its road regulator in those messages. The standard keeps 0 for tests."""
    start: Annotated[str, BeforeValidator(_utc)] = DEFAULT_START
    """The date and time at which warm-up starts; UTC unless it has an offset."""
    equipped: Percent = 100.0
    """The share of vehicles that have a radio."""
    range: Annotated[float, Number(LENGTH, 10, 30000)] | None = None
    """How far a message carries. The roadside unit is at the centre. Default: everywhere."""
    loss: Percent = 0.0
    """The chance that a receiver in range misses a message."""
    latency: Annotated[float, Number(SECONDS, 0, 10)] = 0.0
    """From sending a message to receiving it."""
    position_error: Annotated[float, Number(LENGTH, 0, 100)] = 0.0
    """The standard deviation of a vehicle's error in its position, east and north alike."""
    red_light_warning: RedLightWarning | None = None
    """Red-light violation warning."""
    speed_advice: SpeedAdvice | None = None
    """Green-light speed advice."""
    priority: Priority | None = None
    """Emergency and transit priority."""
    forged_spat: ForgedSpat | None = None
    """False signal messages, to test the applications against."""
