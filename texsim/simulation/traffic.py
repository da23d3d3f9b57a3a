"""The SimPy processes that join demand, control and the engine into one run.

Time is counted in whole milliseconds. Of the events of one instant, arrivals and signal changes
come first, each with its own exact time; then comes the step that ends at that instant.
Arrivals are too many to be an event each, so the engine's `Entrances` lets them in between steps,
unless a script must meet them.
"""

import math
from dataclasses import replace

import simpy

from texsim.control.controller import Controller
from texsim.control.factory import Maker, make_controller
from texsim.control.indication import NEVER, TICKS_PER_SECOND
from texsim.demand.arrival import Arrival
from texsim.demand.arrivals import arrivals
from texsim.demand.pedestrians import pedestrians
from texsim.demand.streams import stream
from texsim.engine import world as engine
from texsim.engine.actuated_steps import advance_actuated
from texsim.engine.entrances import Entrances, advance_with_arrivals
from texsim.engine.vehicle import Vehicle
from texsim.records import RunRecord
from texsim.scenario.script import (
    CRASH_BRAKING,
    Command,
    LaneLocation,
    Message,
    SpecialVehicleArrival,
)
from texsim.scenario.site import Site
from texsim.simulation.building.prepared_site import prepare
from texsim.simulation.processes.pedestrians import PedestrianProcess
from texsim.simulation.processes.script import ScriptPlayer, has_script
from texsim.simulation.processes.signal import Process, SignalProcess
from texsim.simulation.recording import run_record as recording
from texsim.simulation.recording.internal_trips import internal_trips
from texsim.simulation.recording.phase_records import phase_records
from texsim.simulation.recording.service import ServiceRecorder

COMPILED = not str(engine.__file__).endswith(".py")

DRAIN_LIMITS = (900.0, 3600.0)
"""s: a run goes on for as long as the measured period, within these, to let its traffic leave."""


class Traffic:
    """The traffic and signals of one run. `texsim.runs.Run` adds the radio to them."""

    def __init__(
        self,
        site: Site,
        seed: int,
        run: int,
        *,
        events: bool = False,
        clock: simpy.Environment | None = None,
        controller: Maker = make_controller,
    ) -> None:
        self.site = site
        self.seed = seed
        self.number = run
        self.prepared = prepare(site)
        self.world = self.prepared.make_world()
        self.clock = clock or simpy.Environment()
        routes = [list(movement.route) for movement in site.movements]
        self._entrances = Entrances(
            self.world, routes, self.prepared.vehicle_types, self.prepared.drivers
        )
        self.vehicles = self._entrances.vehicles
        """All that have arrived, in order."""
        self.controller: Controller | None = None
        self.signal: SignalProcess | None = None
        self._step = site.step * TICKS_PER_SECOND
        if site.signal is not None:
            faults = stream(seed, run, "signal", "detector faults").random
            self.controller = controller(site.signal, len(site.movements), events, faults)
            self.signal = SignalProcess(site, self.world, self.clock, self.controller)
        last_step = self.steps_to(self.world.measured_to)
        self._service = ServiceRecorder(site, self.world, self.signal, last_step)
        self.walking = [
            PedestrianProcess(
                site, index, self.world, self.clock, self.signal if each.phase else None
            )
            for index, each in enumerate(site.crosswalks)
        ]
        for walking in self.walking:
            twin = replace(walking.given, name=site.mirror.compass(walking.given.name))
            self.clock.process(walking.arrivals(pedestrians(twin, seed, run)))
        for approach in range(len(site.approaches)):
            self._entrances.add_stream(arrivals(site, approach, seed, run))
        self._script_player: ScriptPlayer | None = None
        if has_script(site):
            script_player = self.script_player
            for special in site.script.specials:
                self.clock.process(script_player.specials(special, self.add_vehicle))

    @property
    def open(self) -> bool:
        """Whether traffic still arrives. Closing a run shows that it can empty."""
        return self._entrances.open

    @open.setter
    def open(self, is_open: bool) -> None:
        self._entrances.open = is_open

    @property
    def script_player(self) -> ScriptPlayer:
        """Made when first needed, since its part of the step costs time."""
        if self._script_player is None:
            self._entrances.admit_until(int(self.clock.now) - 1)
            self.clock.process(self._scripted_arrivals())
            seeds = (self.seed, self.number)
            self._script_player = ScriptPlayer(
                self.site, self.world, self.clock, self.signal, seeds
            )
        return self._script_player

    def _scripted_arrivals(self) -> Process:
        entrances = self._entrances
        while entrances.due < NEVER:
            yield self.clock.timeout(max(0, entrances.due - self.clock.now))
            if entrances.due <= self.clock.now and (vehicle := entrances.admit_next()):
                self.script_player.meet(vehicle, None)

    def admit(self, arrival: Arrival, special: SpecialVehicleArrival | None) -> Vehicle:
        """Let a vehicle arrive now that is not of the approaches' traffic."""
        if self.prepared.vehicle_types[arrival.vehicle_class] is None:
            name = self.site.vehicle_classes[arrival.vehicle_class].name
            raise ValueError(
                f"The scenario has no {name}, so its paths were not checked for one. Give the "
                "class a share of the traffic, or a place in [[special_vehicles]]."
            )
        vehicle = self._entrances.admit(arrival, self.clock.now / TICKS_PER_SECOND)
        if self._script_player is not None:
            self._script_player.meet(vehicle, special)
        return vehicle

    def add_vehicle(self, special: SpecialVehicleArrival) -> Vehicle | None:
        """Let a special vehicle arrive now, unless the run is closed."""
        return self.admit(self.script_player.arrival_of(special), special) if self.open else None

    def post(self, message: Message) -> None:
        """Add a message, as `resolve.safety.message_of` makes it from the file's keys."""
        self.script_player.post(message)

    def tell(
        self,
        vehicle: int,
        command: Command,
        *,
        duration: float,
        speed: float | None = None,
        distance: float | None = None,
        direct: bool = False,
    ) -> None:
        """Send one vehicle a command now. "stop-at" is `distance` ft before its next stop line."""
        value, spot = CRASH_BRAKING if command == "crash" else speed or 0.0, None
        if command == "stop-at":
            lane = self.vehicles[vehicle - 1].lane
            value, spot = lane.end - (distance or 0.0), LaneLocation(lane.road.index)
        now = self.world.now
        self.post(Message(command, now, now + duration, value, spot, vehicle, direct))

    def _traffic(self, last_step: int) -> Process:
        """Take the steps up to `last_step`; those with no event between them, in one call."""
        world, clock = self.world, self.clock
        actuated = self.signal if world.zones else None
        end = world.tick(last_step) + 1
        while (taken := world.steps) < last_step:
            yield clock.timeout(max(0, world.tick(taken + 1) - clock.now))
            if actuated is not None:
                actuated.catch_up()
            while (coming := clock.peek()) == clock.now:
                yield clock.timeout(0)
            if world.has_callbacks():
                advance_with_arrivals(self._entrances, 1)
                continue
            quiet = min(coming, end) - 1
            steps = max(1, min(int(quiet / self._step), last_step) - taken)
            if actuated is None:
                advance_with_arrivals(self._entrances, steps)
            else:
                advance_actuated(self._entrances, actuated.actuations, steps)

    def steps_to(self, time: float) -> int:
        """The number of the first step that ends at or after `time`."""
        return math.ceil(time / self.site.step - 1e-6)

    def advance_to(self, last_step: int) -> None:
        if last_step > self.world.steps:
            self.clock.run(self.clock.process(self._traffic(last_step)))

    def drain(self, counted: list[Vehicle]) -> None:
        """Go on, with traffic still arriving, until those vehicles have left or time is up."""
        limit = min(max(self.site.duration, DRAIN_LIMITS[0]), DRAIN_LIMITS[1])
        last_step = self.world.steps + self.steps_to(limit)
        while self.world.steps < last_step:
            counted = [vehicle for vehicle in counted if _is_under_way(vehicle)]
            end = self.world.measured_to
            if not counted and not any(each.has_waited_since(end) for each in self.walking):
                return
            self.advance_to(min(last_step, self.world.steps + self.steps_to(10.0)))

    def finish(self) -> RunRecord:
        """Close the measured period, which the run has reached the end of, or passed."""
        site, world = self.site, self.world
        end = world.measured_to
        counted = [vehicle for vehicle in self.vehicles if vehicle.log.arrived <= end]
        late = {vehicle.number for vehicle in self.vehicles[len(counted) :]}
        exited = sum(vehicle.log.exited <= end for vehicle in world.finished)
        present = sum(vehicle.number not in late for vehicle in world.present)
        present += sum(vehicle.number not in late for vehicle in world.finished) - exited
        outside = [vehicle for lane in world.lanes for vehicle in lane.outside]
        waiting = sum(vehicle.number not in late for vehicle in outside)
        # A caller who has stepped past the end has let some of those in since.
        closed = self.steps_to(end) * site.step + 1e-6
        let_in = sum(vehicle.log.entered > closed for vehicle in counted)
        present, waiting = present - let_in, waiting + let_in
        self.drain(counted)
        plan, controller = site.signal, self.controller
        log = controller.events if controller else []
        trips = [recording.trip(vehicle, world) for vehicle in counted]
        return RunRecord(
            run=self.number,
            trips=trips,
            internal_trips=list(internal_trips(site, world, counted, trips)),
            lanes=recording.lanes(site, world),
            services=self._service.records(),
            displays=self._service.displays,
            yellows=recording.yellows(site, world),
            red_entries=recording.red_entries(site, world, counted),
            crashes=recording.crashes(world, self.site.mirror),
            phases=phase_records(plan, controller, world, self.vehicles)
            if plan and controller
            else {},
            arrived=len(counted),
            exited=exited,
            present=present,
            waiting=waiting,
            end=world.now,
            updates=world.updates,
            crossings=[one for each in self.walking for one in each.crossings(end, world.now)],
            events=[event for event in log if event.tick <= end * TICKS_PER_SECOND],
        )

    def release(self) -> None:
        """Let go of the vehicles of a finished run. The processes hold the run in a cycle, and the
        garbage collector would take a tenth of the run's time to find them."""
        self.vehicles.clear()
        self.world.finished.clear()
        self.world.choices.clear()


def _is_under_way(vehicle: Vehicle) -> bool:
    return math.isnan(vehicle.log.exited) and not vehicle.log.wrecked
