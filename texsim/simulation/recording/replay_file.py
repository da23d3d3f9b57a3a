"""Writing a run's replay as the run goes."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, BinaryIO

from replay.writer import Writer
from texsim.control.controller import Controller
from texsim.control.events import MAX_OUT
from texsim.control.indication import TICKS_PER_SECOND
from texsim.engine.intersection.crosswalks import FIRST_PEDESTRIAN
from texsim.engine.observers.replay_recorder import ReplayRecorder
from texsim.engine.vehicle import Vehicle
from texsim.engine.world import World
from texsim.records import Conflict, PetConflict
from texsim.scenario.site import Site
from texsim.scenario.units import LENGTH, System
from texsim.simulation.recording.mirrored_scene import mirrored
from texsim.simulation.recording.scene import ABOUT_A_VEHICLE, scene

FRAME_INTERVAL = 0.5
"""s; the animator works out what lies between frames."""
SEPARATE_OVERFLOWS = 30.0
"""s: a bay that overflows again sooner than this after it cleared gets no second mark."""

Mark = dict[str, Any]


class ReplayFile:
    """Call `write` now and then and at the end, then `close`."""

    def __init__(
        self,
        file: BinaryIO,
        site: Site,
        world: World,
        controller: Controller | None,
        seed: int,
        run: int,
        vehicles: Sequence[Vehicle],
    ) -> None:
        """`vehicles` is the run's own list, which grows as they arrive."""
        stride = max(1, round(FRAME_INTERVAL / site.step))
        last_step = math.ceil(world.measured_to / site.step - 1e-6)
        self.recorder = ReplayRecorder(world, controller, stride, last_step, site.mirror.east)
        world.add_observer(self.recorder)
        self._site = site
        self._world = world
        self._greens = controller.greens if controller else []
        self._writer = Writer(file, scene(site, world, seed, run, round(stride * site.step, 9)))
        self._greens_seen = self._crashes_seen = self._pedestrians_hit = self._vehicles_seen = 0
        self._vehicles = vehicles
        self._on_call: list[Vehicle] = []
        """Emergency vehicles that have yet to reach a stop line."""
        self._overflow_ended: dict[str, float] = {}

    def write(self) -> None:
        recorder = self.recorder
        for encoded, count in recorder.chunks:
            self._writer.frames(encoded, count)
        marks = [*self._max_outs(), *self._overflows(), *self._conflicts(), *self._crashes()]
        marks = mirrored([*marks, *self._emergencies()], self._site.mirror)
        walks = [
            [round(each, 2) for each in (s.start, s.end, s.crosswalk, s.number, s.first, s.last)]
            for s in recorder.stretches
        ]
        tracks = {track.name: track.rows for track in recorder.tracks if track.rows}
        if tracks or marks or walks:
            self._writer.log({"tracks": tracks, "marks": marks, "pedestrians": walks})
        recorder.chunks, recorder.evasions, recorder.stretches = [], [], []
        for rows in tracks.values():
            rows.clear()

    def close(self, conflicts: Sequence[Conflict] = (), by_pet: Sequence[PetConflict] = ()) -> None:
        """SSAM's conflicts are added last, as they are known only seconds after the last frame."""
        marks = [_ssam_mark(each, self._site.units) for each in conflicts]
        marks += [_pet_mark(each, self._site.units) for each in by_pet]
        if marks:
            self._writer.log({"tracks": {}, "marks": marks, "pedestrians": []})
        self._writer.finish()

    def _max_outs(self) -> Iterator[Mark]:
        for green in self._greens[self._greens_seen :]:
            if green.ending == MAX_OUT:
                yield _mark(
                    green.end / TICKS_PER_SECOND, "max-out", f"Phase {green.phase} maxes out"
                )
        self._greens_seen = len(self._greens)

    def _overflows(self) -> Iterator[Mark]:
        for track in self.recorder.tracks:
            if track.rows and track.name.startswith("overflow."):
                road, lane = map(int, track.name.split(".")[1:])
                bay = self._world.roads[road].lanes[lane]
                words = f"Bay {self._site.layout.roads[road].leg}{lane + 1} overflows"
                for time, overflowing in track.rows:
                    ended = self._overflow_ended.get(track.name, -math.inf)
                    if not overflowing:
                        self._overflow_ended[track.name] = time
                    elif time - ended >= SEPARATE_OVERFLOWS:
                        yield _mark(time, "spill-back", words, bay.line.point(bay.closed_to))

    def _conflicts(self) -> Iterator[Mark]:
        """A conflict in the field observer's sense: one driver brakes hard to avoid another."""
        for time, vehicle, reason, other, x, y in self.recorder.evasions:
            if reason in ABOUT_A_VEHICLE and other:
                yield _mark(time, "conflict", f"Vehicle {vehicle} brakes hard for {other}", (x, y))

    def _crashes(self) -> Iterator[Mark]:
        contacts = self._world.crashes.contacts
        for crash in contacts[self._crashes_seen :]:
            words = f"Vehicles {crash.first} and {crash.second} crash"
            yield _mark(crash.time, "crash", words, (crash.x, crash.y))
        self._crashes_seen = len(contacts)
        incidents = self._world.incidents
        for hit in incidents.pedestrian_crashes[self._pedestrians_hit :] if incidents else ():
            self._pedestrians_hit += 1
            words = f"Vehicle {hit.vehicle.number} hits a pedestrian"
            yield _mark(hit.time, "crash", words, (hit.x, hit.y))

    def _emergencies(self) -> Iterator[Mark]:
        """Each is marked as it crosses its first stop line, which is where the view is."""
        new, self._vehicles_seen = self._vehicles[self._vehicles_seen :], len(self._vehicles)
        waiting = self._on_call + [me for me in new if me.overrides and me.overrides.emergency]
        self._on_call = []
        for me in waiting:
            time = me.log.visits[0].stop_line if me.log.visits else me.log.stop_line
            if math.isnan(time):
                self._on_call.append(me)
            else:
                movement = self._site.movements[me.movement].name
                yield _mark(time, "emergency", f"Emergency vehicle {me.number} enters, {movement}")


def _ssam_mark(conflict: Conflict, units: System) -> Mark:
    words = (
        f"{conflict.type.capitalize()} conflict of {conflict.second.vehicle} with "
        f"{conflict.first.vehicle}: TTC {conflict.ttc:.1f} s, PET {conflict.pet:.1f} s"
    )
    point = (LENGTH.to_inside(conflict.x, units), LENGTH.to_inside(conflict.y, units))
    return _mark(conflict.time, "ssam", words, point)


def _pet_mark(conflict: PetConflict, units: System) -> Mark:
    first, second = (
        "a pedestrian" if number >= FIRST_PEDESTRIAN else number
        for number in (conflict.first_vehicle, conflict.second_vehicle)
    )
    words = f"Close call of {second} with {first}: PET {conflict.pet:.1f} s"
    point = (LENGTH.to_inside(conflict.x, units), LENGTH.to_inside(conflict.y, units))
    return _mark(conflict.time, "ssam", words, point)


def _mark(time: float, kind: str, words: str, point: tuple[float, float] | None = None) -> Mark:
    where = {"point": [round(each, 1) for each in point]} if point else {}
    return {"time": round(time, 3), "kind": kind, "words": words, **where}
