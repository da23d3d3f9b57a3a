"""Vehicles that are placed among the traffic by the BSMs that they send from outside."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from texsim.connected.j2735 import units
from texsim.connected.j2735.frame import Value
from texsim.connected.j2735.units import CM_PER_FOOT, DEGREE
from texsim.connected.message import Message
from texsim.connected.radio import Station
from texsim.engine.vehicle import Vehicle
from texsim.simulation.outside_vehicles import (
    FASTEST,
    USUAL_LENGTH,
    NoRoom,
    NotPlaced,
    OutsideVehicles,
)

if TYPE_CHECKING:
    from texsim.connected.broadcast import Broadcast

SILENCE = 2.0
"""s without a BSM that could be used, after which a simulated driver takes the vehicle over."""
MOST_VEHICLES = 100
UNAVAILABLE = {
    "lat": 900_000_001,
    "long": 1_800_000_001,
    "speed": 8191,
    "heading": units.FULL_CIRCLE,
}
NO_ACCELERATION = 2001


class Sender:
    """As much of a station as the radio needs to know of one that only sends."""

    name = "outside"

    def __init__(self, x: float, y: float) -> None:
        self.hears: set[str] = set()
        self._position = x, y

    def position(self) -> tuple[float, float]:
        return self._position

    def receive(self, message: Message, tick: int) -> None: ...


class OutsideBsms:
    def __init__(self, broadcast: Broadcast) -> None:
        self.broadcast = broadcast
        self.vehicles = OutsideVehicles(broadcast.run)
        self._by_id: dict[str, Vehicle] = {}

    def take(self, message: Message) -> str | None:
        """Place its sender, and let the applications hear it. If it cannot be used, say why."""
        core = message.value["coreData"]
        if any(core[key] == unknown for key, unknown in UNAVAILABLE.items()):
            return "lacked a position, speed or heading"
        if core["speed"] / units.SPEED_PER_FPS > FASTEST:
            return "gave a speed that no vehicle here has"
        broadcast = self.broadcast
        x, y = broadcast.place.point(core["lat"] / DEGREE, core["long"] / DEGREE)
        try:
            if not self._place(core, x, y):
                return f"came from more than {MOST_VEHICLES} vehicles at once"
        except NoRoom:
            return "came from a new vehicle where another was in the way"
        except NotPlaced:
            return "came from off the lanes, or from a new vehicle that was not on an approach"
        stations: list[Station] = [broadcast.roadside, *broadcast.listening]
        broadcast.radio.send(message, Sender(x, y), stations, broadcast.now)
        return None

    def _place(self, core: Value, x: float, y: float) -> bool:
        """x and y are the middle of the vehicle. False if there are too many for a new one."""
        vehicles, now = self.vehicles, self.broadcast.run.world.now
        heading, speed = (
            core["heading"] / units.HEADING_PER_DEGREE,
            core["speed"] / units.SPEED_PER_FPS,
        )
        length, along = (
            core["size"]["length"] / CM_PER_FOOT or USUAL_LENGTH,
            core["accelSet"]["long"],
        )
        acceleration = 0.0 if along == NO_ACCELERATION else along / CM_PER_FOOT
        east, north = math.sin(math.radians(heading)), math.cos(math.radians(heading))
        pose = vehicles.pose(x + 0.5 * length * east, y + 0.5 * length * north, heading)
        if me := self._by_id.get(core["id"]):
            try:
                vehicles.place(me, pose, speed, acceleration, now + SILENCE)
                return True
            except NotPlaced:
                pass  # It may have come round to an approach again, as a new vehicle.
        self._by_id = {key: me for key, me in self._by_id.items() if math.isnan(me.log.exited)}
        if len(self._by_id) >= MOST_VEHICLES:
            return False
        me = self._by_id[core["id"]] = vehicles.enter(pose, speed, vehicles.class_of_length(length))
        self.broadcast.leave_unequipped(me)
        vehicles.place(me, None, speed, acceleration, now + SILENCE)
        return True
