"""How late a free-running actuated signal can change: every phase is called, and maxes out.

A maximum counts only while a conflicting call waits. So there is a latest time only for what must
happen before a call that is sure to stay can be served.
"""

from collections.abc import Collection

from texsim.connected.forecast.earliest import entered_at, groups_to_come, still_to_come
from texsim.connected.forecast.green_forecast import GreenForecast
from texsim.control.actuated import RingController
from texsim.control.bounds import longest_green, ready_by
from texsim.control.phase import INACTIVE, PhaseTimer
from texsim.control.ring import Ring


class FreeRunning:
    def __init__(
        self, greens: GreenForecast, controller: RingController, sure: Collection[PhaseTimer]
    ) -> None:
        self.greens = greens
        self.controller = controller
        self.sure = sure
        self.now = greens.now
        self.conditional = any(phase.conditional_service for phase in controller.phases)

    def set_latest(self) -> None:
        controller, greens = self.controller, self.greens
        barriers = controller.barriers
        greens.start_those_chosen()
        ordered = not any(phase.successors for phase in controller.phases)
        work = [self._present_work(ring, ordered) for ring in controller.rings]
        across = barriers.target >= 0 or any(phase.group != barriers.group for phase in self.sure)
        if not (ordered and across):
            return
        ready = max(ready for ready, _ in work) + sum(extra for _, extra in work)
        for ring, (_, extra) in zip(controller.rings, work, strict=True):
            if ring.phase is not None and ring.phase in greens.ends:
                greens.ends_by(ring.phase, ready - extra)
        leaving = barriers.target >= 0 and not greens.ends
        leaving = leaving and all(ring.next is None for ring in controller.rings)
        time = max(greens.clear) if leaving else ready + self._clearance(barriers.group)
        for group in groups_to_come(controller):
            if barriers.groups[group]:
                work = [self._work(r, entered_at(r, group), time, 0) for r in controller.rings]
                time = max(ready for ready, _ in work) + sum(extra for _, extra in work)
                time += self._clearance(group)

    def _present_work(self, ring: Ring, ordered: bool) -> tuple[int, int]:
        greens, barriers = self.greens, self.controller.barriers
        phase, later = ring.phase, still_to_come(ring, self.controller)
        part = ring.groups[barriers.group]
        if barriers.one_group:
            later = later + [each for each in part[: ring.place + 1] if each is not ring.next]
        if phase is not None and phase.is_on():
            time, clearance = ready_by(phase, self.now), phase.clearance
            if any(each in self.sure for each in later):
                greens.ends_by(phase, time)
        else:
            time, clearance = self.now, greens.clear[self.controller.rings.index(ring)] - self.now
        if not ordered:
            return time, 0
        return self._work(
            ring, later if ring.next is None else [ring.next, *later], time, clearance
        )

    def _work(
        self, ring: Ring, phases: list[PhaseTimer], time: int, clearance: int
    ) -> tuple[int, int]:
        """When the ring has served the last of its sure calls, and how long its others can take.

        Those may be called just before the other rings are ready, so they add to the rings' time.
        """
        due = [p in self.sure or p is ring.next or p is ring.entry for p in phases]
        count = max((place + 1 for place, sure in enumerate(due) if sure), default=0)
        for phase, sure in zip(phases[:count], due, strict=False):
            time += clearance + self._revert(phase)
            if sure:
                self.greens.starts_by(phase, time)
            time, clearance = time + longest_green(phase), phase.clearance
        extra = 0
        for phase in phases[count:]:
            extra += clearance + self._revert(phase) + longest_green(phase)
            clearance = phase.clearance
        if self.conditional:
            own = [phase for group in ring.groups for phase in group]
            borrowed = [p.red_revert + longest_green(p) for p in own]
            extra += max(borrowed, default=0) + max((p.clearance for p in own), default=0)
        return time, extra

    def _revert(self, phase: PhaseTimer) -> int:
        recent = phase.interval != INACTIVE or phase.revert_end > self.now
        return phase.red_revert if recent or self.conditional else 0

    def _clearance(self, group: int) -> int:
        return max(phase.clearance for phase in self.controller.barriers.groups[group])
