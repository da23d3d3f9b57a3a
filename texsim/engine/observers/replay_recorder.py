"""Takes a run's frames on time, and has its tracks look with each. It changes nothing."""

from typing import Final

from texsim.control.controller import Controller
from texsim.control.indication import NEVER
from texsim.engine.incidents.crashes import locate
from texsim.engine.intersection.crosswalks import Crosswalk, Pedestrian
from texsim.engine.network import SIGNAL
from texsim.engine.observers import replay_tracks as tracks
from texsim.engine.observers.frame_encoder import FrameEncoder
from texsim.engine.observers.observer import Observer
from texsim.engine.observers.replay_tracks import Track
from texsim.engine.world import World

FRAMES_PER_CHUNK: Final = 60
"""Seeking decodes one chunk, and each costs the file a frame in full."""
CURB: Final = 3.0
"""ft back from the end of a crosswalk at which people are shown waiting. Assumed."""
STRIDE_TOLERANCE: Final = 0.01
"""ft a frame by which a pedestrian's pace must change to start a new stretch. Against rounding."""


class Stretch:
    """A time for which a pedestrian stands, or walks at one pace."""

    def __init__(self, crosswalk: int, number: int, time: float, along: float) -> None:
        self.crosswalk = crosswalk
        self.number = number
        self.start = time
        self.end = time
        self.first = along
        self.last = along
        self.stride = 0.0


class ReplayRecorder(Observer):
    """Frame n shows the world after n times `stride` steps."""

    def __init__(
        self, world: World, controller: Controller | None, stride: int, last: int, east: float
    ) -> None:
        super().__init__(stride, last)
        self.world = world
        self.encoder = FrameEncoder(east)
        self.chunks: list[tuple[bytes, int]] = []
        """Frames that are ready to be written, and how many each chunk has."""
        self.evasions: list[tuple[float, int, int, int, float, float]] = []
        """The time, the vehicle, its reason and what that is about, and where it was."""
        self.stretches: list[Stretch] = []
        """Those that are over."""
        self.at_curb: list[list[Pedestrian]] = [[] for _ in world.crosswalks]
        """For each crosswalk, those who wait for the walk; the world does not know of them."""
        self.detectors: dict[int, Track] = {}
        for zone in world.zones:
            self.detectors[zone.detector] = Track(f"detector.{zone.detector}")
        self._watching = _tracks_of(world, controller)
        self.tracks = self._watching + list(self.detectors.values())
        self._walkers: dict[Pedestrian, Stretch] = {}
        self.look()

    def after_step(self, steps: int) -> None:
        if self.due != NEVER:
            for found in self.world.detections:
                track = self.detectors[found.detector]
                track.note(found.time, track.value + (1 if found.occupied else -1))
        super().after_step(steps)

    def look(self) -> None:
        encoder, now = self.encoder, self.world.now
        encoder.take(self.world.present, now)
        for me in encoder.evading:
            locate(me)
            box = me.outline.head
            self.evasions.append((now, me.number, me.reason, me.reason_about, box.x, box.y))
        for track in self._watching:
            track.look(now)
        if self.world.crosswalks:
            self._watch_crosswalks(now)
        if self.due == NEVER:
            self.stretches.extend(self._walkers.values())
        if encoder.count == FRAMES_PER_CHUNK or self.due == NEVER:
            count = encoder.count
            self.chunks.append((encoder.cut(), count))

    def _watch_crosswalks(self, now: float) -> None:
        for index, crosswalk in enumerate(self.world.crosswalks):
            for walker in self.at_curb[index] + crosswalk.waiting:
                self._see(walker, index, _curb(walker, crosswalk), now)
            for walker in crosswalk.walking:
                self._see(walker, index, walker.along, now)
        if self._walkers:
            for walker in [each for each, seen in self._walkers.items() if seen.end < now]:
                self.stretches.append(self._walkers.pop(walker))

    def _see(self, walker: Pedestrian, crosswalk: int, along: float, now: float) -> None:
        stretch = self._walkers.get(walker)
        if stretch is None:
            self._walkers[walker] = Stretch(crosswalk, walker.number, now, along)
            return
        stride = along - stretch.last
        if stretch.end > stretch.start and abs(stride - stretch.stride) > STRIDE_TOLERANCE:
            self.stretches.append(stretch)
            stretch = Stretch(crosswalk, walker.number, stretch.end, stretch.last)
            self._walkers[walker] = stretch
        stretch.end = now
        stretch.last = along
        stretch.stride = stride


def _curb(walker: Pedestrian, crosswalk: Crosswalk) -> float:
    return -CURB if walker.forward else crosswalk.length + CURB


def _tracks_of(world: World, controller: Controller | None) -> list[Track]:
    found: list[Track] = []
    for junction in world.junctions:
        for path in junction.paths:
            if path.source.control == SIGNAL:
                found.append(tracks.SignalTrack(path))
    for log in world.queues:
        found.append(tracks.OutsideTrack(log.lane))
        if log.lane.closed_from <= log.lane.start:
            found.append(tracks.OverflowTrack(log))
    if controller is not None:
        found.append(tracks.CycleTrack(controller))
        for index, ring in enumerate(controller.rings):
            found.append(tracks.RingTrack(index, ring))
        for phase in controller.phases:
            found.append(tracks.CallTrack(phase))
            if phase.crosswalk.walk > 0:
                found.append(tracks.WalkTrack(phase))
    return found
