"""`texsim.Simulation`."""

import math
import os
import warnings
from collections.abc import Callable, Iterable
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import simpy

from texsim.control import commands
from texsim.control.cabinet import Requested
from texsim.control.monitor import bit
from texsim.engine.network import SIGNAL
from texsim.library import Results, warn_of_input
from texsim.problems import listed, suggest
from texsim.records import Body
from texsim.scenario.checks.driver_message import check_command
from texsim.scenario.io.reading import Source, load
from texsim.scenario.keys import Scenario
from texsim.scenario.resolve.signal.phase import ACTUATED_KEYS
from texsim.scenario.resolve.to_site import resolve
from texsim.scenario.script import Command
from texsim.scenario.units import LENGTH, SPEED
from texsim.simulation.processes.flashing import flash_on_fault
from texsim.simulation.processes.signal import SignalProcess
from texsim.simulation.recording import run_record as recording
from texsim.stepping import scripting
from texsim.stepping.states import (
    INDICATIONS,
    Indication,
    PhaseState,
    VehicleState,
    phase_state,
    vehicle_state,
)
from texsim.stepping.stepped_run import SteppedRun
from texsim.studies.limits import DEFAULT_SEED, check_limit
from texsim.studies.replicate import RunRequest
from texsim.studies.single_run import STEERED, SingleRun

if TYPE_CHECKING:
    from texsim.connected.application import RoadsideApplication, VehicleApplication

TIMING_KEYS = {name: name for name in commands.TIMINGS} | {"max_green": "green"}
"""From the scenario's keys to the controller's."""


class Simulation:
    """One run of a scenario that the caller steps, watches and steers.

    Left alone, it is the run that `texsim.run` makes with the same seed and run number. Values are
    in the scenario's units. A `controller` takes the place of the scenario's: it is called before
    every step, and returns the phases that should be green. With `out`, `finish` writes the usual
    output folder.
    """

    def __init__(
        self,
        scenario: Scenario | Source,
        seed: int = DEFAULT_SEED,
        run: int = 1,
        *,
        controller: Callable[["Simulation"], Iterable[int]] | None = None,
        out: str | os.PathLike[str] | None = None,
        trajectories: bool = False,
        events: bool = False,
        messages: bool = False,
        ssam: bool = False,
    ) -> None:
        check_limit("seed", seed)
        if isinstance(run, bool) or not isinstance(run, int) or run < 1:
            raise ValueError(f"run: {run!r} is not allowed. Give a whole number from 1.")
        files = {"trajectories": trajectories, "events": events, "messages": messages, "ssam": ssam}
        for name in (name for name, wanted in files.items() if wanted and out is None):
            raise ValueError(f"{name} is written to a file. Give a folder as out.")
        if out is not None and run != 1:
            raise ValueError("run: an output folder starts with run 1. Change the seed instead.")
        if not isinstance(scenario, Scenario):
            scenario = load(scenario)
        site = resolve(scenario)
        if controller is not None and site.signal is None:
            raise ValueError("controller: the scenario has no [signal] to give it phases.")
        self._controller = controller
        self._run = SteppedRun(site, seed, run, events, self._decide if controller else None)
        self._run.env.drive = self._advance_to
        study = RunRequest.of(scenario, 1, seed, **files)
        warn_of_input(study)
        self._scenario = study.scenario
        self._single = SingleRun(study, self._run, None if out is None else Path(out))
        self._notes = [STEERED] if controller else []
        self._results: Results | None = None
        self._closed = False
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

    def step(self) -> None:
        """Advance by the scenario's `run.step`."""
        self._advance_to(self._run.world.steps + 1)

    def advance(self, seconds: float) -> None:
        """Advance by whole steps until at least `seconds` have passed."""
        if not 0.0 <= seconds < math.inf:
            raise ValueError(f"seconds must be finite and not negative, but is {seconds}.")
        self._advance_to(self._run.world.steps + self._run.steps_to(seconds))

    def run_until(self, time: float) -> None:
        """Advance to the first step that ends at or after `time`, unless that has passed."""
        if not math.isfinite(time):
            raise ValueError(f"time must be finite, but is {time}.")
        self._advance_to(self._run.steps_to(time))

    def finish(self) -> Results:
        """Go on to `end`, and until the traffic of the measured period has left; then measure."""
        if self._results is None:
            self._advance_to(self._run.steps_to(self.end))
            try:
                record = self._single.run_to_end()
                self._results = Results(self._run.site, self._single.publish(record, self._notes))
            finally:
                self.close()
        return self._results

    def close(self) -> None:
        """Give up a run that is not finished. Earlier results in `out` stay as they were."""
        self._closed = True
        self._single.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    # Reading.

    def vehicles(self) -> list[VehicleState]:
        """Those on the modelled lanes, in order of number."""
        present = sorted(self._run.world.present, key=lambda vehicle: vehicle.number)
        return [vehicle_state(self._run.site, vehicle) for vehicle in present]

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
        if not isinstance(vehicle, Integral) or not 1 <= vehicle <= len(run.vehicles):
            raise ValueError(f"No vehicle {vehicle!r} has arrived. Use a number from vehicles().")
        check_command(command, duration, {"speed": speed, "distance": distance})
        self._steer()
        speed = speed and SPEED.to_inside(speed, units)
        distance = distance and LENGTH.to_inside(distance, units)
        run.tell(
            int(vehicle), command, duration=duration, speed=speed, distance=distance, direct=direct
        )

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

    def _advance_to(self, step: int) -> None:
        self._check_open()
        if self._run.busy:
            raise RuntimeError("A process or a controller cannot advance its own simulation.")
        self._single.recorder.advance_to(step)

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
        warnings.warn(text, RuntimeWarning, stacklevel=1)


def _check(kind: str, number: int, known: Iterable[int]) -> None:
    numbers = sorted(known)
    if number not in numbers:
        remedy = f"Use {listed(numbers)}." if numbers else "The scenario has none."
        raise ValueError(f"There is no {kind} {number!r}. {remedy}")
