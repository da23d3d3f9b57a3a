"""Chooses the rules that fit a controller's present state, and applies them.

The spans are true whatever the detectors and buttons do, and allow for the scenario's timing
plans and scheduled pre-empts. Only a later command or priority request can break them.
"""

from collections.abc import Collection
from typing import NamedTuple

from texsim.connected.forecast import coordinated
from texsim.connected.forecast.earliest import delay_starts, soonest_end
from texsim.connected.forecast.free_running import FreeRunning
from texsim.connected.forecast.green_forecast import GreenForecast, Span
from texsim.connected.forecast.pretimed import PretimedForecast
from texsim.connected.forecast.signal_heads import SignalHeadForecast, walk_span
from texsim.control.actuated import RingController
from texsim.control.bounds import Bounds, least_end
from texsim.control.controller import Controller
from texsim.control.indication import NEVER, RED, YELLOW
from texsim.control.plan import is_pretimed


class Forecast(NamedTuple):
    heads: dict[int, Span]
    """By movement."""
    walks: dict[int, Span]
    """By phase number."""


class Forecaster:
    def __init__(self, controller: Controller, movements: Collection[int]) -> None:
        self.controller = controller
        self.movements = movements
        self.walking = [phase for phase in controller.phases if phase.crosswalk.walk]
        self._heads = SignalHeadForecast(controller)
        pretimed = isinstance(controller, RingController) and is_pretimed(controller.plan)
        self._lookahead = PretimedForecast(controller) if pretimed else None

    def forecast(self, now: int, kept: Collection[int] = (), preempt: int = NEVER) -> Forecast:
        """For a controller that has been advanced to `now`. The calls of the phases `kept` will
        stay until they are served, and `preempt` is when a pre-empt is next due to begin."""
        controller, lookahead = self.controller, self._lookahead
        interruption = max(now, min(preempt, _next_interruption(controller, now)))
        if lookahead is not None and interruption > now and not is_commanded(controller):
            lookahead.update(now)
            heads = {index: (lookahead.heads[index],) * 2 for index in self.movements}
            walks = {phase.number: (lookahead.walks[phase.number],) * 2 for phase in self.walking}
        else:
            if lookahead is not None:
                lookahead.forget()
            greens = _green_forecast(controller, now, kept, interruption > now)
            if greens is None:
                unknown = (now, NEVER)
                walks = {phase.number: unknown for phase in self.walking}
                return Forecast(dict.fromkeys(self.movements, unknown), walks)
            heads = {k: self._heads.span(controller.heads[k], greens) for k in self.movements}
            walks = {phase.number: walk_span(phase, greens) for phase in self.walking}
        if interruption < NEVER:
            for index, span in heads.items():
                head = controller.heads[index]
                if head.shown != YELLOW:
                    heads[index] = _cut(
                        span, max(interruption, head.red_end if head.shown == RED else 0)
                    )
            walks = {number: _cut(span, interruption) for number, span in walks.items()}
        return Forecast(heads, walks)


def _cut(span: Span, interruption: int) -> Span:
    return span if span[1] < interruption else (min(span[0], interruption), NEVER)


def _next_interruption(controller: Controller, now: int) -> int:
    """When a pre-empt or a change of plan takes the signal off the rules that it follows now."""
    if not isinstance(controller, RingController):
        return NEVER
    if controller.preemptor.active is not None:
        return now
    times = [routine.on_since + routine.delay for routine in controller.preemptor.routines]
    if not controller.pretimed:
        times += [each.start for each in controller.schedule[controller.next_pattern :][:1]]
    return min([NEVER, *times])


def is_commanded(controller: Controller) -> bool:
    """Whether an input from outside, whose end nobody knows, bears on the timing."""
    retiming = bool(controller.pending) and not is_pretimed(controller.plan)
    return retiming or any(
        phase.hold or phase.omitted or phase.forced or phase.crosswalk.barred
        for phase in controller.phases
    )


def _green_forecast_within(bounds: Bounds, controller: Controller, now: int) -> GreenForecast:
    greens = GreenForecast(controller, now, bounds.soonest_ends)
    if bounds.has_latest and not is_commanded(controller):
        greens.start_those_chosen()
        for phase, tick in bounds.latest_ends.items():
            greens.ends_by(phase, tick)
        for phase, tick in bounds.latest_starts.items():
            greens.starts_by(phase, tick)
        for phase in greens.ends:
            greens.ends_by(phase, greens.all_end_by([phase]))
    return greens


def _green_forecast(
    controller: Controller, now: int, kept: Collection[int], undisturbed: bool
) -> GreenForecast | None:
    """None for a signal that is run from elsewhere."""
    if not isinstance(controller, RingController):
        bounds = controller.bounds(now)
        return None if bounds is None else _green_forecast_within(bounds, controller, now)
    on = [phase for phase in controller.phases if phase.is_on()]
    if not undisturbed or is_commanded(controller) or controller.may_overrun:
        cut_short = {
            phase: not undisturbed or (phase.forced and controller.pretimed) for phase in on
        }
        return GreenForecast(
            controller, now, {p: now if cut_short[p] else least_end(p, now) for p in on}
        )
    greens = GreenForecast(
        controller, now, {phase: soonest_end(phase, controller, now) for phase in on}
    )
    sure = {
        phase
        for phase in controller.phases
        if phase.called
        and (
            phase.locked
            or phase.recall
            or phase.coordinated
            or phase.crosswalk.is_calling()
            or phase.number in kept
        )
    }
    if not controller.coordinator.coordinated_splits:
        delay_starts(greens, controller, sure)
        FreeRunning(greens, controller, sure).set_latest()
    elif controller.coordinator.engaged:
        # A call may be put off until the next cycle, so only those of coordinated phases count.
        delay_starts(greens, controller, {phase for phase in sure if phase.coordinated})
        coordinated.set_latest(greens, controller, sure)
    return greens
