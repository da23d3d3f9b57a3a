"""The connected side of one run: who is equipped, and what is sent ten times a second."""

from __future__ import annotations

import inspect
from datetime import datetime
from typing import TYPE_CHECKING, Any

from texsim.connected import applications
from texsim.connected.application import RoadsideApplication, VehicleApplication
from texsim.connected.bsm import basic_safety_message
from texsim.connected.georeference import Georeference
from texsim.connected.j2735.units import Calendar
from texsim.connected.lane_finder import LaneFinder
from texsim.connected.map_data import MapData
from texsim.connected.message import Message, OwnSpat, trusted_message
from texsim.connected.radio import Radio, Station
from texsim.connected.signal_groups import SignalGroups
from texsim.connected.spat import Spat
from texsim.connected.stations import OnBoardUnit, RoadsideUnit, Sink, start
from texsim.control.indication import TICKS_PER_SECOND, ticks
from texsim.demand.streams import stream
from texsim.engine.observers.observer import Callback
from texsim.engine.vehicle import Vehicle
from texsim.scenario.radio import Connection
from texsim.simulation.processes.signal import Process

if TYPE_CHECKING:
    from texsim.simulation.traffic import Traffic

PERIOD = 100
MAP_PERIOD = 1000
"""Both are ticks."""
KEPT_MAPS = 16


class Broadcast:
    """`Run.connect` makes it. It only looks at the traffic, unless an application acts."""

    def __init__(self, run: Traffic) -> None:
        site = run.site
        self.run = run
        self.connection = connection = site.connected or _default_connection()
        self.calendar = Calendar(datetime.fromisoformat(connection.start))
        """A live run puts one in its place that starts at the real time."""
        self.place = Georeference(connection)
        self.groups = SignalGroups(site.signal, run.world)
        self.radio = Radio(connection, run.seed, run.number)
        self.roadside = RoadsideUnit(self)
        self.listening: list[OnBoardUnit] = []
        """The vehicles that run an application."""
        self.always_equipped: set[str] = set()
        """Types of vehicle."""
        self.now = max(int(run.clock.now), ticks(run.world.now))
        """The tick of the latest messages."""
        self.last_spat: Message | None = None
        lanes = MapData(site, run.world, self.groups, self.place, connection.reference())
        self.map = Message("MAP", lanes.value)
        self.lane_ids = [{lanes.ids[lane] for lane in road.lanes} for road in site.layout.roads]
        """By road."""
        self.spat: Spat | None = None
        if run.controller is not None and self.groups.of_movement:
            self.spat = Spat(site, run.world, run.controller, self.groups, connection.reference())
        self._units: dict[Vehicle, OnBoardUnit | None] = {}
        self._on_board: list[tuple[type[VehicleApplication], dict[str, Any]]] = []
        self._maps: dict[bytes, LaneFinder | None] = {}
        self._due = False
        run.world.add_observer(Callback(self._after_step))
        run.clock.process(self._beats())
        applications.attach_chosen(self)

    @property
    def time(self) -> float:
        return self.now / TICKS_PER_SECOND

    def lanes_in(self, message: Message) -> LaneFinder | None:
        """What a MAP says of this intersection, if anything. Every vehicle that hears it asks."""
        if message.data not in self._maps:
            if len(self._maps) >= KEPT_MAPS:
                self._maps.clear()
            named = message.value.get("intersections", ())
            own = (each for each in named if self.connection.is_named_by(each["id"]))
            self._maps[message.data] = next((LaneFinder(each, self.place) for each in own), None)
        return self._maps[message.data]

    def listen(self, sink: Sink) -> None:
        """Give `sink` every message that the roadside unit sends or hears, in order of time."""
        self.roadside.sinks.append(sink)
        self.roadside.hears.update(("BSM", "SRM", "MAP", "SPaT", "SSM"))

    def stop_listening(self, sink: Sink) -> None:
        roadside = self.roadside
        roadside.sinks.remove(sink)
        if not roadside.sinks:
            roadside.hears = {kind for each in roadside.applications for kind in each.hears}

    def take_request(self, message: Message) -> None:
        """Take an SRM from outside the simulation, between two steps. It is answered with an SSM,
        by the scenario's priority or the default."""
        applications.serve_requests(self)
        self.roadside.receive(message, self.now)

    def leave_unequipped(self, vehicle: Vehicle) -> None:
        """Send no BSMs for a vehicle whose own come from outside."""
        self._units[vehicle] = None

    def attach(
        self, kind: type[VehicleApplication | RoadsideApplication], settings: dict[str, Any]
    ) -> None:
        """Start an application at the roadside, or one in every equipped vehicle."""
        if isinstance(kind, type) and issubclass(kind, RoadsideApplication):
            start(kind, self.roadside, settings)
            return
        if not (isinstance(kind, type) and issubclass(kind, VehicleApplication)):
            raise TypeError(
                f"{kind!r} is not a subclass of VehicleApplication or RoadsideApplication."
            )
        # No vehicle may come for a while, and the mistake belongs to this call.
        inspect.signature(kind).bind(**settings)
        self._on_board.append((kind, settings))
        for unit in filter(None, self._units.values()):
            start(kind, unit, settings)

    def _beats(self) -> Process:
        """One that falls on the end of a step waits for that step. The others fall within a long
        step, and see each vehicle as having driven on from the last."""
        run = self.run
        yield run.clock.timeout(self.now + -self.now % PERIOD - run.clock.now)
        while True:
            if round((run.world.steps + 1) * (run.site.step * TICKS_PER_SECOND)) == run.clock.now:
                self._due = True
            else:
                if run.signal is not None:
                    run.signal.catch_up()
                self._beat()
            yield run.clock.timeout(PERIOD)

    def _after_step(self) -> None:
        if self._due:
            self._due = False
            self._beat()

    def _beat(self) -> None:
        roadside, radio = self.roadside, self.radio
        now = self.now = int(self.run.clock.now)
        units = self._measure()
        radio.deliver(now)
        if now % MAP_PERIOD == 0 and "MAP" not in roadside.silenced:
            roadside.send(self.map)
        if self.spat is not None:
            self.last_spat = OwnSpat(self.spat.value(now, self.calendar))
            if "SPaT" not in roadside.silenced:
                roadside.send(self.last_spat)
        self._send_basic_safety(units)
        radio.deliver(now)
        for unit in self.listening:
            unit.step()
        radio.deliver(now)
        for application in roadside.applications:
            application.step()

    def _measure(self) -> list[OnBoardUnit]:
        """Bring the equipped vehicles up to date, and return them."""
        world, known = self.run.world, self._units
        self._units = {
            me: known.pop(me) if me in known else self._equip(me) for me in world.present
        }
        for gone in filter(None, known.values()):
            self.radio.forget(gone)
        units = [unit for unit in self._units.values() if unit is not None]
        late = max(0.0, self.time - world.now)
        for unit in units:
            new = not unit.is_placed()
            unit.measure(late if late > 1e-6 else 0.0)
            if new:
                for kind, settings in self._on_board:
                    start(kind, unit, settings)
        self.listening = [unit for unit in units if unit.applications]
        return units

    def _equip(self, me: Vehicle) -> OnBoardUnit | None:
        """The draw depends on where and when it came, so two designs equip the same drivers, and
        a larger share includes everyone in a smaller."""
        site = self.run.site
        name = f"{site.mirror.compass(site.layout.roads[me.route[0]].leg)} at {me.log.arrived:.3f}"
        urgent = me.overrides is not None and me.overrides.emergency
        kind = "emergency" if urgent else site.vehicle_classes[me.vehicle_type.index].type
        draw = stream(self.radio.seed, self.radio.run, name, "equipped").random()
        if 100.0 * draw < self.connection.equipped or kind in self.always_equipped:
            return OnBoardUnit(self, me, name, kind)
        return None

    def _send_basic_safety(self, units: list[OnBoardUnit]) -> None:
        stations: list[Station] = [self.roadside, *self.listening]
        hearing = [each for each in stations if "BSM" in each.hears]
        if not hearing or not units:
            return
        place, millisecond = self.place, self.calendar.millisecond(self.now)
        positions = place.coordinates([unit.x for unit in units], [unit.y for unit in units])
        for unit, (latitude, longitude) in zip(units, positions, strict=True):
            data = basic_safety_message(unit, latitude, longitude, place.elevation, millisecond)
            self.radio.send(trusted_message("BSM", data=data), unit, hearing, self.now)


def _default_connection() -> Connection:
    # Imported here, since the scenario's models need pydantic and a worker may have no use for it.
    from texsim.scenario.resolve.connected import default_connection

    return default_connection()
