"""The processes that play a site's script: drivers' faults, messages and special vehicles."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import simpy

from texsim.control.indication import TICKS_PER_SECOND, ticks
from texsim.demand.arrival import Arrival
from texsim.demand.driver_errors import DriverErrorSource, response_time
from texsim.demand.streams import stream
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.commands import Order, Place, PostedMessage
from texsim.engine.incidents.incidents import Incidents
from texsim.engine.incidents.overrides import DISTRACT, DriverOverrides, OutsideControl
from texsim.engine.incidents.wrecks import Aftermath
from texsim.engine.vehicle import Vehicle
from texsim.engine.world import World
from texsim.scenario.script import (
    COMMANDS,
    LaneLocation,
    Message,
    PreemptTrigger,
    SpecialVehicleArrival,
)
from texsim.scenario.site import Site
from texsim.simulation.processes.signal import Process, SignalProcess

PRIORITY_TYPES = ("emergency", "rail")
CALL_INTERVAL = 500
"""ms between looks at whether a vehicle is near enough to call a pre-empt, or has passed."""


def has_script(site: Site) -> bool:
    script = site.script
    mixes = [period.mix for approach in site.approaches for period in approach.periods]
    urgent = [k for k, kind in enumerate(site.vehicle_classes) if kind.type in PRIORITY_TYPES]
    scripted = script.hazards.any or script.messages or script.specials
    return bool(scripted) or any(mix[k] for mix in mixes for k in urgent)


class ScriptPlayer:
    """Gives every driver a mind, which by itself changes nothing that they do."""

    def __init__(
        self,
        site: Site,
        world: World,
        clock: simpy.Environment,
        signal: SignalProcess | None,
        seeds: tuple[int, int],
    ) -> None:
        self.site = site
        self.world = world
        self.clock = clock
        self.signal = signal
        self._seeds = seeds
        self._faults = [
            DriverErrorSource(site.script, site.mirror.compass(each.name), *seeds)
            for each in site.approaches
        ]
        self._posted = 0
        self._by_name: dict[str, list[Message]] = {}
        """Messages for special vehicles, of which more may yet arrive."""
        self._named: dict[str, list[int]] = {}
        crashes = site.script.crashes
        aftermath = Aftermath(crashes.major_speed, crashes.clearance, crashes.passing_speed)
        self._incidents = Incidents(world.roads, world.junctions, world.crashes, aftermath)
        world.incidents = self._incidents
        for vehicle in [*world.present, *(each for lane in world.lanes for each in lane.outside)]:
            self._add_overrides(vehicle, crashes.patience)
        for message in site.script.messages:
            self.post(message)

    def _add_overrides(self, vehicle: Vehicle, patience: float) -> DriverOverrides:
        vehicle.overrides = overrides = DriverOverrides()
        overrides.patience = max(patience / vehicle.aggressiveness, 2.0 * vehicle.reaction)
        return overrides

    def meet(self, vehicle: Vehicle, special: SpecialVehicleArrival | None) -> None:
        """Set up a vehicle that is arriving."""
        if special is None:
            overrides = self._draw_faults(vehicle)
        else:
            overrides = self._add_overrides(vehicle, self.site.script.crashes.patience)
            self._follow_script(vehicle, special)
            if special.speeds:
                overrides.outside = control = OutsideControl()
                control.times, control.speeds = map(list, zip(*special.speeds, strict=True))
        kind = self.site.vehicle_classes[vehicle.vehicle_type.index].type
        overrides.rail = kind == "rail"
        overrides.emergency = kind == "emergency" or bool(special and special.emergency)
        for caller in self.site.script.callers:
            if overrides.rail if caller.rail else overrides.emergency:
                for stage, road in enumerate(vehicle.route):
                    if road in caller.roads:
                        self.clock.process(self._call(vehicle, stage, caller))

    def _draw_faults(self, vehicle: Vehicle) -> DriverOverrides:
        faults = self._faults[self.site.movements[vehicle.movement].approach].next()
        overrides = self._add_overrides(vehicle, faults.patience)
        if self.site.vehicle_classes[vehicle.vehicle_type.index].type in PRIORITY_TYPES:
            return overrides
        overrides.runs_red, overrides.runs_stop = faults.runs_red, faults.runs_stop
        overrides.gap_error, overrides.blind_spot = faults.gap_error, faults.blind_spot
        overrides.ignores_obstruction = faults.ignores_obstruction
        overrides.lateness = faults.lateness
        if faults.notice_time is not None and not vehicle.vehicle_type.is_bicycle:
            overrides.notice_time = faults.notice_time
        for start, length in reversed(faults.distractions):
            start += vehicle.log.arrived
            order = Order(DISTRACT, start, start + length, 0.0)
            order.told = False
            overrides.coming.append(order)
        return overrides

    def _follow_script(self, vehicle: Vehicle, special: SpecialVehicleArrival) -> None:
        now = vehicle.log.arrived
        for each in special.script:
            self.post(
                replace(each, start=now + each.start, end=now + each.end, vehicle=vehicle.number)
            )
        self._named.setdefault(special.name, []).append(vehicle.number)
        for each in self._by_name.get(special.name, ()):
            self.post(replace(each, vehicle=vehicle.number))

    def post(self, message: Message) -> None:
        if isinstance(message.vehicle, str):
            self._by_name.setdefault(message.vehicle, []).append(message)
            for number in self._named.get(message.vehicle, ()):
                self.post(replace(message, vehicle=number))
            return
        command = self.site.mirror.words(message.command)
        notice = PostedMessage(COMMANDS.index(command), message.start, message.end, message.value)
        notice.vehicle, notice.planned, notice.dwell = (
            message.vehicle,
            message.planned,
            message.dwell,
        )
        notice.place = self._place(message.spot) if message.spot else None
        random = None
        if message.response is not None:
            self._posted += 1
            random = stream(*self._seeds, "messages", f"response {self._posted}")
        notice.response = partial(self._response, message, random)
        self._incidents.notices.append(notice)

    def _place(self, spot: LaneLocation) -> Place:
        ends = max(spot.start, -FAR), min(spot.end, FAR)
        place = Place(self.world.roads[spot.road], spot.movement, *ends)
        place.lanes = list(spot.lanes) or place.lanes
        return place

    def _response(
        self, message: Message, random: np.random.Generator | None, vehicle: Vehicle
    ) -> float:
        if message.response is None or random is None:
            return 0.0 if message.direct else vehicle.reaction
        own = 0.0 if message.direct else vehicle.reaction - self.world.behavior.mean_reaction
        return max(0.0, response_time(message.response, random) + own)

    def specials(
        self, special: SpecialVehicleArrival, send: Callable[[SpecialVehicleArrival], object]
    ) -> Process:
        time = special.time
        while True:
            yield self.clock.timeout(ticks(time) - self.clock.now)
            send(special)
            if special.every is None:
                return
            time += special.every

    def arrival_of(self, special: SpecialVehicleArrival) -> Arrival:
        return Arrival(
            self.clock.now / TICKS_PER_SECOND,
            special.movement,
            special.vehicle_class,
            special.driver_class,
            special.speed,
            special.lane,
            0.5,
        )

    def _call(self, vehicle: Vehicle, stage: int, caller: PreemptTrigger) -> Process:
        """Hold a pre-empt's input on from when a vehicle is near until its tail is clear."""

        def is_gone() -> bool:
            clear = vehicle.x - vehicle.length > vehicle.lane.start or vehicle.stage > stage + 1
            return vehicle.log.exited <= self.world.now or (vehicle.stage > stage and clear)

        def is_near() -> bool:
            to_line = vehicle.lane.end - vehicle.x
            return vehicle.stage >= stage and to_line <= caller.notice * vehicle.desired_speed

        assert self.signal is not None
        yield self.clock.timeout(0)
        while not (is_near() or is_gone()):
            yield self.clock.timeout(CALL_INTERVAL)
        self.signal.request(caller.preempt, +1)
        while not (is_gone() or vehicle.log.wrecked):
            yield self.clock.timeout(CALL_INTERVAL)
        self.signal.request(caller.preempt, -1)
