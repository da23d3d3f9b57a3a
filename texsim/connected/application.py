"""The two classes that connected-vehicle applications are made from. Feet and seconds."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING, Literal, NamedTuple

from texsim.connected.message import Message
from texsim.control import commands
from texsim.scenario.checks.driver_message import check_command
from texsim.scenario.script import Command

if TYPE_CHECKING:
    from texsim.connected.stations import OnBoardUnit, RoadsideUnit

Colour = Literal["red", "yellow", "green"]


class Ahead(NamedTuple):
    """The stop line that a vehicle is coming to, as far as its MAP and SPaT tell it."""

    lane: int
    exit_lane: int
    """Both are ids in the MAP."""
    distance: float
    """From the front bumper."""
    speed_limit: float
    """Infinite if the MAP gives none."""
    signal_group: int | None
    """None where there is no signal."""
    signal: Colour | None
    """None without a SPaT from the last second."""
    earliest: float
    latest: float
    """From now to the end of that indication; infinite if the SPaT names no latest time."""


class _Application:
    _unit: OnBoardUnit | RoadsideUnit

    def receive(self, message: Message) -> None:
        """Called with each message that reaches the unit."""

    def step(self) -> None:
        """Called ten times a second, after the messages of that instant."""

    @property
    def time(self) -> float:
        """s since the start of warm-up."""
        return self._unit.broadcast.time

    def send(self, message: Message) -> None:
        self._unit.send(message)


class VehicleApplication(_Application):
    """Runs in each equipped vehicle, from when it enters the site until it leaves."""

    hears: Collection[str] = ("MAP", "SPaT", "SSM")
    """The types of message that `receive` is given. Add "BSM" to hear other vehicles."""
    _unit: OnBoardUnit

    @property
    def vehicle(self) -> int:
        """Its number, which is also the id in its BSMs."""
        return self._unit.vehicle.number

    @property
    def vehicle_type(self) -> str:
        return self._unit.vehicle_type

    @property
    def speed(self) -> float:
        return self._unit.speed

    @property
    def acceleration(self) -> float:
        return self._unit.vehicle.acceleration

    @property
    def heading(self) -> float:
        """Degrees clockwise from north."""
        return self._unit.heading

    @property
    def position(self) -> tuple[float, float]:
        """The latitude and longitude of its middle, in degrees, with the radio's error."""
        return self._unit.degrees()

    @property
    def ahead(self) -> Ahead | None:
        """None until a MAP has come, and whenever it is on no inbound lane."""
        return self._unit.ahead()

    def tell(
        self,
        command: Command,
        *,
        duration: float,
        speed: float | None = None,
        distance: float | None = None,
        direct: bool = False,
    ) -> None:
        """Give the driver a message that lasts `duration` from now. They respond after their
        reaction time, unless it is `direct`. "stop-at" is `distance` before the stop line."""
        check_command(command, duration, {"speed": speed, "distance": distance})
        self._unit.broadcast.run.tell(
            self.vehicle, command, duration=duration, speed=speed, distance=distance, direct=direct
        )


class RoadsideApplication(_Application):
    """Runs in the roadside unit, which is wired to the signal's controller."""

    hears: Collection[str] = ("BSM", "SRM")
    """The types of message that `receive` is given."""
    _unit: RoadsideUnit

    @property
    def map(self) -> Message:
        """The MAP that the unit sends."""
        return self._unit.broadcast.map

    @property
    def spat(self) -> Message | None:
        """Its latest true SPaT; None where there is no signal."""
        return self._unit.broadcast.last_spat

    def silence(self, type: str, on: bool = True) -> None:
        """While this is on, the unit does not send its own "SPaT" or "MAP"."""
        if type not in ("SPaT", "MAP"):
            raise ValueError(f'silence takes "SPaT" or "MAP", not {type!r}.')
        (self._unit.silenced.add if on else self._unit.silenced.discard)(type)

    def call(self, phase: int) -> None:
        """Place a vehicle call, which waits until the phase is served."""
        self._unit.call(phase)

    def hold(self, phase: int, on: bool = True) -> None:
        """While this is on, the phase's green does not end."""
        self._unit.command(commands.HOLD, phase, on)

    def omit(self, phase: int, on: bool = True) -> None:
        """While this is on, the phase is not served."""
        self._unit.command(commands.OMIT, phase, on)

    def force_off(self, phase: int, on: bool = True) -> None:
        """End the phase's present or next green as soon as that is safe and another is called."""
        self._unit.command(commands.FORCE, phase, on)

    def preempt(self, number: int, on: bool = True) -> None:
        """Switch the input of one of the scenario's pre-empts."""
        self._unit.preempt(number, on)
