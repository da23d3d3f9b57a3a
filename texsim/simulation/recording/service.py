"""What capacity and the back of queue come from: the stop lines, and what the signal showed."""

from texsim.engine.intersection.gap_acceptance.default_gaps import usual_gaps
from texsim.engine.network import Path
from texsim.engine.observers.stop_lines import LaneWatch, StopLineWatch
from texsim.engine.world import World
from texsim.records import Departure, Display, ServiceRecord, rows_as
from texsim.scenario.site import Site
from texsim.simulation.processes.signal import SignalProcess

LEAST_CYCLES = 3
"""With fewer, as where a signal rests in green, queues are taken over spans of time."""


class ServiceRecorder:
    def __init__(self, site: Site, world: World, signal: SignalProcess | None, last: int) -> None:
        self._site, self._signal = site, signal
        self._watch = StopLineWatch(world, last)
        self._cycles = 0
        self.displays: list[Display] = []
        world.add_observer(self._watch)
        if signal is not None:
            signal.listeners.append(self._note_change)

    def _note_change(self, time: float) -> None:
        assert self._signal is not None
        controller = self._signal.controller
        shown = tuple(controller.indications)
        if not self.displays or shown != self.displays[-1].indications:
            self.displays.append(Display(time, shown))
        if controller.cycles != self._cycles:
            self._cycles = controller.cycles
            self._watch.start_cycle(time)

    def records(self) -> list[ServiceRecord]:
        """In the order of `RunRecord.lanes`."""
        return [self._record(watch) for watch in self._watch.watches]

    def _record(self, watch: LaneWatch) -> ServiceRecord:
        cycles, spans = watch.by_cycle.spans, [*watch.by_span.spans, watch.by_span.present]
        end = self._watch.world.measured_to
        return ServiceRecord(
            departures=list(rows_as(Departure, watch.departures)),
            waiting=Departure(end, watch.movement, False, watch.queued, watch.held)
            if watch.held
            else None,
            follow_ups={path.signal: self._follow_up(path) for path in watch.lane.paths},
            backs=cycles if len(cycles) >= LEAST_CYCLES else spans,
        )

    def _follow_up(self, path: Path) -> float:
        junction = path.source.road.junction
        assert junction is not None
        return self._site.movements[path.signal].follow_up or usual_gaps(path, junction).follow_up
