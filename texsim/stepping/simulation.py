"""What a user's code can read of a run, and how it can steer it."""

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Any, Unpack

import simpy

from texsim.control import commands
from texsim.control.cabinet import Requested
from texsim.control.monitor import bit
from texsim.engine.network import SIGNAL
from texsim.engine.vehicle import Vehicle
from texsim.problems import listed, refusal, suggest
from texsim.records import Body
from texsim.scenario.checks.driver_message import check_command
from texsim.scenario.resolve.signal.phase import ACTUATED_KEYS
from texsim.scenario.script import Command
from texsim.scenario.site import Site
from texsim.scenario.units import LENGTH, SPEED
from texsim.simulation.outside_vehicles import OutsideVehicles
from texsim.simulation.processes.flashing import flash_on_fault
from texsim.simulation.processes.signal import SignalProcess
from texsim.simulation.recording import run_record as recording
from texsim.simulation.recording.pedestrians import walkers
from texsim.stepping import placing, scripting
from texsim.stepping.laws import Laws, check_classes
from texsim.stepping.states import (
    INDICATIONS,
    Indication,
    LaneState,
    PedestrianState,
    PhaseState,
    VehicleState,
    lane_state,
    lanes_of,
    pedestrian_state,
    phase_state,
    vehicle_state,
)
from texsim.stepping.stepped_run import SteppedRun

if TYPE_CHECKING:
    from texsim.connected.application import RoadsideApplication, VehicleApplication

STEERED = "This run was steered from outside, so its scenario and seed alone do not reproduce it."
TIMING_KEYS = {name: name for name in commands.TIMINGS} | {"max_green": "green"}
"""From the scenario's keys to the controller's."""


class RunningSimulation:
    """A run as the user's code sees and steers it, in the scenario's units."""

    def __init__(
        self,
        site: Site,
        scenario: Mapping[str, Any],
        seed: int,
        run: int,
        events: bool,
        controller: Callable[[Any], Iterable[int]] | None,
        laws: Laws,
    ) -> None:
        """`scenario` is the one that `site` was made from, fully resolved."""
        check_for(site, controller is not None, laws)
        self._controller, self._scenario = controller, scenario
        self._run = SteppedRun(site, seed, run, events, self._decide if controller else None, laws)
        self._notes = [STEERED] if controller or laws else []
        self._closed = False
        self._lanes = list(lanes_of(site, self._run.world))
        self._preempts: set[int] = set()
        lanes = [lane for lane in self._run.world.lanes if lane.control == SIGNAL]
        self._signalled = sorted({path.signal for lane in lanes for path in lane.paths})
        if controller and self._run.signal:
            flash_on_fault(self._run.signal, self._run.walking, self._warn)

    # Time.

    @property
    def time(self) -> float:
        """s since the start of warm-up."""
        return self._run.time

    @property
    def end(self) -> float:
        """When the measured period ends. The run may go on for as long as the caller likes."""
        return self._run.world.measured_to

    @property
    def env(self) -> simpy.Environment:
        """For the caller's own processes. It counts seconds, and moves on with the simulation."""
        return self._run.env

    # Reading.

    def vehicles(self) -> list[VehicleState]:
        """Those on the modelled lanes, in order of number."""
        present = sorted(self._run.world.present, key=lambda vehicle: vehicle.number)
        return [vehicle_state(self._run.site, vehicle) for vehicle in present]

    def lanes(self) -> list[LaneState]:
        """Those that lead to a stop line, by approach and from the median."""
        return [lane_state(self._run.site, *each) for each in self._lanes]

    def pedestrians(self) -> list[PedestrianState]:
        """Those at a curb or on a crosswalk, in order of number."""
        site = self._run.site
        return [pedestrian_state(site, each) for each in walkers(self._run.walking, site.mirror)]

    def bodies(self) -> list[Body]:
        """Every rigid unit on the modelled lanes, in feet and seconds whatever the file's units."""
        return recording.bodies(self._run.world, self._run.site.mirror)

    def signals(self) -> dict[str, Indication]:
        """What each movement that has a signal is shown, by its name."""
        if self._run.signal is None:
            return {}
        site, controller = self._run.site, self._signal().controller
        return {
            site.movements[index].name: "flashing-red"
            if controller.fault
            else INDICATIONS[controller.indications[index]]
            for index in self._signalled
        }

    def phases(self) -> dict[int, PhaseState]:
        if self._run.signal is None:
            return {}
        numbered = self._signal().controller.numbered
        return {number: phase_state(numbered[number], self._now) for number in sorted(numbered)}

    def detectors(self) -> dict[int, bool]:
        """Whether each is on, after its delay and extension, by its number."""
        if self._run.signal is None:
            return {}
        return {sensor.number: sensor.on for sensor in self._signal().controller.sensors}

    # Vehicles.

    def add_vehicle(
        self,
        movement: str,
        *,
        vehicle_class: str | None = None,
        driver_class: str | None = None,
        speed: float | None = None,
        lane: int | None = None,
        emergency: bool = False,
    ) -> int:
        """Let a vehicle arrive now, and return its number. It enters as soon as there is room.

        The arguments and their defaults are those of `[[special_vehicles]]`.
        """
        self._check_open()
        keys = {"movement": movement, "vehicle_class": vehicle_class, "driver_class": driver_class}
        more = {"speed": speed, "lane": lane, "emergency": emergency}
        run = self._run
        vehicle = run.add_vehicle(scripting.special(run.site, self._scenario, keys | more))
        assert vehicle is not None
        self._steer()
        return vehicle.number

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
        """Give one driver a command for `duration` s. They obey after their reaction time, unless
        it is `direct`. "stop-at" takes the `distance` before the stop line."""
        run, units = self._run, self._run.site.units
        self._vehicle(vehicle)
        check_command(command, duration, {"speed": speed, "distance": distance})
        self._steer()
        speed = speed and SPEED.to_inside(speed, units)
        distance = distance and LENGTH.to_inside(distance, units)
        run.tell(
            int(vehicle), command, duration=duration, speed=speed, distance=distance, direct=direct
        )

    def place(
        self,
        vehicle: int | None = None,
        *,
        speed: float,
        acceleration: float = 0.0,
        movement: str | None = None,
        vehicle_class: str | None = None,
        **where: Unpack[placing.Where],
    ) -> int:
        """Drive a vehicle from outside, or without one put a new vehicle on an approach. Returns
        its number. It goes on at that speed and acceleration, whatever is in its way, until it is
        placed again or released.

        Its front is at `x`, `y` and `heading`, or at `approach`, `lane` and `to_stop_line`, or
        else stays where it is. `movement` and `vehicle_class` are for a new vehicle.
        """
        self._check_open()
        me = None if vehicle is None else self._vehicle(vehicle)
        me = placing.place(self._outside, me, (speed, acceleration), where, movement, vehicle_class)
        self._steer()
        return me.number

    def release(self, vehicle: int) -> None:
        """Give a vehicle that has been placed to a simulated driver."""
        self._check_open()
        self._outside.release(self._vehicle(vehicle))

    def post(self, command: Command, **keys: object) -> None:
        """Put up a message, with the keys of `[[messages]]`. Its `start` counts from now."""
        run = self._run
        message = scripting.message(
            run.site, self._scenario, {"command": command, **keys}, self.time
        )
        self._steer()
        run.post(message)

    # Connected vehicles.

    def attach(
        self, application: "type[VehicleApplication | RoadsideApplication]", /, **settings: Any
    ) -> None:
        """Run an application at the roadside, or one in every equipped vehicle, from now on.
        Each is made with the `settings` as its arguments."""
        self._check_open()
        self._run.connect().attach(application, settings)
        self._steer()

    # The signal.

    def call(self, phase: int) -> None:
        """Place a vehicle call, which waits until the phase is served."""
        signal = self._for_phase(phase)
        signal.controller.place_call(int(phase), self._now)
        signal.catch_up()

    def press(self, phase: int) -> None:
        """Press the phase's pedestrian button."""
        signal = self._for_phase(phase)
        if not signal.controller.numbered[phase].crosswalk.walk:
            raise ValueError(f"Phase {phase} has no walk. Give it one in the scenario.")
        signal.press(int(phase))

    def hold(self, phase: int, on: bool = True) -> None:
        """While this is on, the phase's green does not end."""
        self._command(commands.HOLD, phase, on)

    def omit(self, phase: int, on: bool = True) -> None:
        """While this is on, the phase is not served."""
        self._command(commands.OMIT, phase, on)

    def force_off(self, phase: int, on: bool = True) -> None:
        """End the phase's present or next green as soon as that is safe and another is called."""
        self._command(commands.FORCE, phase, on)

    def preempt(self, number: int, on: bool = True) -> None:
        """Switch the input of one of the scenario's pre-empts."""
        signal = self._built_in()
        _check("pre-empt", number, [each.number for each in signal.controller.plan.preempts])
        self._steer()
        signal.request(int(number), bool(on) - (number in self._preempts))
        (self._preempts.add if on else self._preempts.discard)(number)

    def retime(self, phase: int, **seconds: float) -> None:
        """Change a phase's times from its next service, by the scenario's keys: `max_green=30`."""
        for key in (key for key in seconds if key not in TIMING_KEYS):
            raise ValueError(f"{key} cannot be changed in a run. {suggest(key, TIMING_KEYS)}")
        signal = self._for_phase(phase)
        if not signal.controller.plan.actuated and self._controller is None:
            for key in (key for key in seconds if key in ACTUATED_KEYS and key != "max_green"):
                raise ValueError(f"A pretimed signal does not use {key}. Change its green.")
        timing = {TIMING_KEYS[key]: float(value) for key, value in seconds.items()}
        signal.controller.retime(int(phase), timing, self._now)
        signal.catch_up()

    @property
    def _now(self) -> int:
        return int(self._run.clock.now)

    @cached_property
    def _outside(self) -> OutsideVehicles:
        return OutsideVehicles(self._run)

    def _vehicle(self, number: int) -> Vehicle:
        if not isinstance(number, Integral) or not 1 <= number <= len(self._run.vehicles):
            raise ValueError(f"No vehicle {number!r} has arrived. Use a number from vehicles().")
        return self._run.vehicles[number - 1]

    def _check_open(self) -> None:
        if self._closed:
            raise RuntimeError("This simulation is over. Make a new one.")

    def _steer(self) -> None:
        self._check_open()
        if STEERED not in self._notes:
            self._notes.append(STEERED)

    def _signal(self) -> SignalProcess:
        if self._run.signal is None:
            raise ValueError("The scenario has no signal.")
        self._run.signal.catch_up()
        return self._run.signal

    def _built_in(self) -> SignalProcess:
        if self._controller is not None:
            raise ValueError("This is an input of the built-in controller, which yours replaces.")
        return self._signal()

    def _for_phase(self, phase: int) -> SignalProcess:
        signal = self._signal()
        _check("phase", phase, signal.controller.numbered)
        self._steer()
        return signal

    def _command(self, kind: int, phase: int, on: bool) -> None:
        self._built_in()
        signal = self._for_phase(phase)
        signal.controller.command(kind, int(phase), bool(on), self._now)
        signal.catch_up()

    def _decide(self) -> None:
        signal = self._signal()
        cabinet = signal.controller
        assert self._controller is not None and isinstance(cabinet, Requested)
        if cabinet.fault:
            return
        chosen = self._controller(self)
        if not isinstance(chosen, Iterable):
            raise TypeError(f"The controller returned {chosen!r}. Return phases, as in [2, 6].")
        wanted = 0
        for phase in chosen:
            _check("phase", phase, cabinet.numbered)
            wanted |= bit(int(phase))
        if wanted != cabinet.wanted:
            cabinet.request(wanted, self._now)
            signal.catch_up()

    def _warn(self, text: str) -> None:
        self._notes.append(text)


def check_for(site: Site, has_controller: bool, laws: Iterable[str | None]) -> None:
    """That the scenario has what the user's code needs."""
    if has_controller and site.signal is None:
        raise refusal("controller", "the scenario has no [signal] to give it phases.", "Add one.")
    check_classes(site, laws)


def _check(kind: str, number: int, known: Iterable[int]) -> None:
    numbers = sorted(known)
    if number not in numbers:
        remedy = f"Use {listed(numbers)}." if numbers else "The scenario has none."
        raise ValueError(f"There is no {kind} {number!r}. {remedy}")
