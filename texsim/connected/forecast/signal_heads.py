"""From the spans of the phases to those of what drivers and pedestrians see."""

from texsim.connected.forecast.green_forecast import GreenForecast, Span, conflict
from texsim.control.controller import Controller
from texsim.control.heads import Feed, Head
from texsim.control.indication import FLASHING_DONT_WALK, NEVER, RED, WALK, YELLOW
from texsim.control.phase import PhaseTimer


class SignalHeadForecast:
    def __init__(self, controller: Controller) -> None:
        self.controller = controller
        self.owner = {feed: phase for phase in controller.phases for feed in phase.feeds}

    def span(self, head: Head, greens: GreenForecast) -> Span:
        if head.shown == YELLOW:
            return head.yellow_end, head.yellow_end
        return self._red(head, greens) if head.shown == RED else self._green(head, greens)

    def _red(self, head: Head, greens: GreenForecast) -> Span:
        earliest = latest = NEVER
        for feed in head.feeds:
            phase = self.owner[feed]
            soonest, last = greens.starts.get(phase, (greens.now, greens.now))
            earliest = min(earliest, greens.now if feed.on else soonest)
            # A green that is over before the head has cleared is never shown.
            over = greens.ends[phase][0] if phase in greens.ends else soonest + 1
            if over > head.red_end or (
                phase not in greens.ends and self._lasts(phase, soonest, head)
            ):
                latest = min(latest, last)
        return max(earliest, head.red_end), max(latest, head.red_end)

    def _lasts(self, phase: PhaseTimer, start: int, head: Head) -> bool:
        return self.controller.plan.sequence is None and start + phase.min_green > head.red_end

    def _green(self, head: Head, greens: GreenForecast) -> Span:
        holders = [feed for feed in head.feeds if feed.level >= head.shown]
        on = [feed for feed in holders if feed.on]
        earliest = max(self._kept_until(feed, greens) for feed in on)
        for feed in holders:
            if feed.level > head.shown:
                earliest = min(earliest, greens.starts[self.owner[feed]][0])
        if all(feed.carried_to < 0 and not self._may_pass_on(feed, holders) for feed in on):
            return earliest, max(greens.ends[self.owner[feed]][1] for feed in on)
        return earliest, greens.all_end_by([self.owner[feed] for feed in holders])

    def _kept_until(self, feed: Feed, greens: GreenForecast) -> int:
        phase = (
            self.owner[feed] if feed.carried_to < 0 else self.controller.numbered[feed.carried_to]
        )
        return greens.ends[phase][0] if feed.carried_to < 0 else greens.starts[phase][0]

    def _may_pass_on(self, feed: Feed, holders: list[Feed]) -> bool:
        """Whether the head could stay as it is after this feed's phase has ended."""
        phase = self.owner[feed]
        for other in holders:
            carried_to = self.owner[other]
            joined = feed.overlap == other.overlap if feed.overlap else self.controller.carry_green
            beside = other.level == feed.level and not conflict(phase, carried_to)
            if carried_to is not phase and (joined or beside):
                return True
        return False


def walk_span(phase: PhaseTimer, greens: GreenForecast) -> Span:
    crosswalk, now = phase.crosswalk, greens.now
    if crosswalk.shown == FLASHING_DONT_WALK:
        return crosswalk.end, crosswalk.end
    if crosswalk.shown == WALK:
        end = max(now, crosswalk.walk_end)
        return end, greens.ends[phase][1] if crosswalk.rest_in_walk else end
    if phase.is_on():
        return now, NEVER
    earliest, latest = greens.starts[phase]
    return earliest, latest if crosswalk.is_calling() else NEVER
