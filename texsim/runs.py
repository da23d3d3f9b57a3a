"""One run as the commands and the library use it: the traffic, with its radio and recorders."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, BinaryIO

from texsim.collector import collecting_seldom
from texsim.records import Body, RunRecord
from texsim.scenario.site import Site
from texsim.simulation.recording import run_record as recording
from texsim.simulation.recording.emissions import count_modes, with_modes
from texsim.simulation.recording.trajectories import Trajectories
from texsim.simulation.traffic import Traffic

if TYPE_CHECKING:
    from texsim.connected.broadcast import Broadcast

PROGRESS_INTERVAL = 60.0
"""s of simulated time between reports of progress."""


class Run(Traffic):
    def __init__(self, site: Site, seed: int, run: int, **options: Any) -> None:
        super().__init__(site, seed, run, **options)
        self.broadcast: Broadcast | None = None
        if site.connected is not None and site.connected.has_applications():
            self.connect()

    def connect(self) -> "Broadcast":
        """Switch the radio on, if it is not on yet."""
        if self.broadcast is None:
            # Imported here, so that a run without a radio pays nothing for it.
            from texsim.connected.broadcast import Broadcast

            self.broadcast = Broadcast(self)
        return self.broadcast


class Recorder:
    """Takes a run through its measured period, and keeps what is asked for on the way.

    Up to the end of that period, `observe` sees every step, and a replay is written to `replay`.
    The trajectories written to `ssam` go on a few seconds longer.
    """

    def __init__(
        self,
        run: Run,
        *,
        observe: Callable[[float, list[Body]], None] | None = None,
        progress: Callable[[float], None] | None = None,
        replay: BinaryIO | None = None,
        messages: Sequence[Callable[[float, str, bytes], None]] = (),
        ssam: BinaryIO | None = None,
    ) -> None:
        site, world = run.site, run.world
        self.run = run
        self.last_step = run.steps_to(world.measured_to)
        self._observe, self._progress, self._messages = observe, progress, messages
        self._replay = None
        if replay:
            # Imported here, since the drawing of the pavement needs shapely.
            from texsim.simulation.recording.replay_file import ReplayFile

            self._replay = ReplayFile(
                replay, site, world, run.controller, run.seed, run.number, run.vehicles
            )
            self._replay.recorder.at_curb = [walking.at_curb for walking in run.walking]
        for sink in messages:
            run.connect().listen(sink)
        self._modes = None
        if site.emitters:
            self._modes = count_modes(site.emitters, world)
        self._tracing = None
        if ssam or site.conflicts:
            self._tracing = Trajectories(site, world, ssam)

    def advance_to(self, goal: int) -> None:
        run, world = self.run, self.run.world
        stride = run.steps_to(PROGRESS_INTERVAL)
        while world.steps < min(goal, self.last_step):
            leap = 1 if self._observe else stride - world.steps % stride
            run.advance_to(min(goal, self.last_step, world.steps + leap))
            if self._observe:
                self._observe(world.now, recording.bodies(world, run.site.mirror))
            if self._progress and world.steps % stride == 0:
                self._progress(world.steps / self.last_step)
            if self._replay and world.steps % stride == 0:
                self._replay.write()
        if world.steps >= self.last_step:
            for sink in self._messages:
                run.connect().stop_listening(sink)
            self._messages = ()
        run.advance_to(goal)

    def finish(self) -> RunRecord:
        self.advance_to(self.last_step)
        replay_file, tracing = self._replay, self._tracing
        if replay_file:
            replay_file.write()
        record = self.run.finish()
        if self._modes:
            record = with_modes(record, self._modes)
        if tracing:
            self.run.advance_to(tracing.tracer.last_step)
            record = tracing.finish(record)
        if replay_file:
            replay_file.close(record.conflicts, record.pet_conflicts)
        return record


@collecting_seldom()
def simulate(site: Site, seed: int, run: int, *, events: bool = False, **outputs: Any) -> RunRecord:
    """One whole run. `outputs` are the arguments of `Recorder`."""
    current = Run(site, seed, run, events=events)
    record = Recorder(current, **outputs).finish()
    current.release()
    return record
