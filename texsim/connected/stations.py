"""The radio units: one at the roadside, and one in each equipped vehicle."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from texsim.connected.application import Ahead, RoadsideApplication, VehicleApplication
from texsim.connected.heard_signals import HeardSignals
from texsim.connected.j2735 import units
from texsim.connected.j2735.frame import TYPES
from texsim.connected.lane_finder import LaneFinder
from texsim.connected.message import Message
from texsim.connected.radio import Station
from texsim.connected.vehicle_sensors import VehicleSensors
from texsim.control.cabinet import Requested
from texsim.control.indication import TICKS_PER_SECOND
from texsim.demand.streams import stream
from texsim.engine.vehicle import Vehicle
from texsim.simulation.processes.signal import SignalProcess

if TYPE_CHECKING:
    from texsim.connected.broadcast import Broadcast

Sink = Callable[[float, str, bytes], None]
"""Takes the time in s, the type and the framed bytes of a message."""


def start(kind: type[Any], unit: OnBoardUnit | RoadsideUnit, settings: dict[str, Any]) -> None:
    """The unit is there before `__init__` runs, which therefore need not call its base's."""
    application = object.__new__(kind)
    application._unit = unit
    kind.__init__(application, **settings)
    if isinstance(application.hears, str) or not set(application.hears) <= set(TYPES):
        raise ValueError(f"{kind.__name__}.hears must be a list of some of {', '.join(TYPES)}.")
    unit.hears.update(application.hears)
    unit.applications.append(application)


def _checked(message: Message) -> Message:
    if not isinstance(message, Message):
        raise TypeError(f"send takes a Message, not {type(message).__name__}.")
    return message


class RoadsideUnit:
    name = "roadside"

    def __init__(self, broadcast: Broadcast) -> None:
        self.broadcast = broadcast
        self.hears: set[str] = set()
        self.applications: list[RoadsideApplication] = []
        self.sinks: list[Sink] = []
        self.silenced: set[str] = set()
        """The types of its own messages that it does not send."""
        self._preempts: set[int] = set()

    def position(self) -> tuple[float, float]:
        return 0.0, 0.0

    def receive(self, message: Message, tick: int) -> None:
        self._log(message, tick)
        for application in self.applications:
            if message.type in application.hears:
                application.receive(message)

    def send(self, message: Message) -> None:
        broadcast = self.broadcast
        self._log(_checked(message), broadcast.now)
        broadcast.radio.send(message, self, broadcast.listening, broadcast.now)

    def call(self, phase: int) -> None:
        signal = self._signal("phase", phase)
        signal.controller.place_call(int(phase), int(signal.clock.now))
        signal.catch_up()

    def command(self, kind: int, phase: int, on: bool) -> None:
        signal = self._signal("phase", phase)
        signal.controller.command(kind, int(phase), bool(on), int(signal.clock.now))
        signal.catch_up()

    def preempt(self, number: int, on: bool) -> None:
        self._signal("pre-empt", number).request(int(number), bool(on) - (number in self._preempts))
        (self._preempts.add if on else self._preempts.discard)(number)

    def _signal(self, thing: str, number: int) -> SignalProcess:
        """Brought up to the clock, if it has that phase or pre-empt."""
        signal = self.broadcast.run.signal
        if signal is None:
            raise ValueError("The scenario has no signal.")
        controller = signal.controller
        if isinstance(controller, Requested):
            raise ValueError("This is an input of the built-in controller, which yours replaces.")
        preempts = [each.number for each in controller.plan.preempts]
        known = sorted(controller.numbered if thing == "phase" else preempts)
        if number not in known:
            raise ValueError(f"There is no {thing} {number!r}. The signal has {known or 'none'}.")
        signal.catch_up()
        return signal

    def _log(self, message: Message, tick: int) -> None:
        for sink in self.sinks:
            sink(tick / TICKS_PER_SECOND, message.type, message.data)


class OnBoardUnit(VehicleSensors):
    def __init__(
        self, broadcast: Broadcast, vehicle: Vehicle, name: str, vehicle_type: str
    ) -> None:
        radio = broadcast.radio
        random = stream(radio.seed, radio.run, name, "position error")
        super().__init__(
            vehicle, broadcast.connection.position_error, random, broadcast.run.site.mirror
        )
        self.broadcast = broadcast
        self.name = name
        self.vehicle_type = vehicle_type
        self.hears = {"MAP", "SPaT"}
        self.applications: list[VehicleApplication] = []
        self._lanes: LaneFinder | None = None
        self._signals = HeardSignals(broadcast.connection)

    def position(self) -> tuple[float, float]:
        return self.true_x, self.true_y

    def degrees(self) -> tuple[float, float]:
        [(latitude, longitude)] = self.broadcast.place.coordinates([self.x], [self.y])
        return latitude / units.DEGREE, longitude / units.DEGREE

    def receive(self, message: Message, tick: int) -> None:
        if not math.isnan(self.vehicle.log.exited):
            return
        if message.type == "SPaT":
            self._signals.hear(message, tick)
        elif message.type == "MAP":
            self._lanes = self.broadcast.lanes_in(message) or self._lanes
        for application in self.applications:
            if message.type in application.hears:
                application.receive(message)

    def send(self, message: Message) -> None:
        broadcast = self.broadcast
        others: list[Station] = [broadcast.roadside, *broadcast.listening]
        broadcast.radio.send(_checked(message), self, others, broadcast.now)

    def step(self) -> None:
        self._signals.end_step()
        for application in self.applications:
            application.step()

    def ahead(self) -> Ahead | None:
        me, broadcast = self.vehicle, self.broadcast
        if self._lanes is None or me.stage + 1 >= len(me.route):
            return None
        # The driver's route stands in for a navigation system.
        found = self._lanes.find(
            self.x, self.y, self.heading, broadcast.lane_ids[me.route[me.stage + 1]]
        )
        if found is None:
            return None
        way, distance = found
        signal = self._signals.signal(way.signal_group, broadcast.now, broadcast.calendar)
        return Ahead(
            way.lane,
            way.exit_lane,
            distance - 0.5 * me.length,
            way.speed_limit,
            way.signal_group,
            *signal,
        )
