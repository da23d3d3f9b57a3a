"""The SPaT message: what each signal group shows, and between which times that will end."""

from texsim.connected.forecast.forecaster import Forecaster
from texsim.connected.forecast.green_forecast import Span
from texsim.connected.j2735 import units
from texsim.connected.j2735.frame import Value
from texsim.connected.j2735.units import Calendar
from texsim.connected.signal_groups import SignalGroups
from texsim.control.actuated import RingController
from texsim.control.controller import Controller
from texsim.control.indication import (
    DONT_WALK,
    FLASHING_DONT_WALK,
    NEVER,
    PERMITTED,
    PROTECTED,
    RED,
    WALK,
    YELLOW,
    ticks,
)
from texsim.control.plan import is_pretimed
from texsim.engine.network import SIGNAL
from texsim.engine.observers.detectors import Zone
from texsim.engine.world import World
from texsim.scenario.site import Site

FAILURE_FLASH, PREEMPT_ACTIVE, PRIORITY_ACTIVE, FIXED_TIME, ACTUATED = 2, 3, 4, 5, 6
STATES = {
    RED: units.STOP_AND_REMAIN,
    PERMITTED: units.PERMISSIVE_GREEN,
    PROTECTED: units.PROTECTED_GREEN,
}
CLEARANCES = {
    units.PERMISSIVE_GREEN: units.PERMISSIVE_CLEARANCE,
    units.PROTECTED_GREEN: units.PROTECTED_CLEARANCE,
}
WALK_STATES = {
    DONT_WALK: units.STOP_AND_REMAIN,
    FLASHING_DONT_WALK: units.PROTECTED_CLEARANCE,
    WALK: units.PROTECTED_GREEN,
}


class Spat:
    def __init__(
        self,
        site: Site,
        world: World,
        controller: Controller,
        groups: SignalGroups,
        reference: Value,
    ) -> None:
        self.site, self.controller, self.reference = site, controller, reference
        self.priority = False
        """Whether a request for priority is being served."""
        self._movements = {group: movement for movement, group in groups.of_movement.items()}
        self._states = dict.fromkeys(sorted(self._movements), units.PERMISSIVE_CLEARANCE)
        self._walks = groups.of_walk
        self._forecaster = Forecaster(controller, list(self._movements.values()))
        self._holders = _call_holders(world, controller)
        self._began: dict[int, tuple[int, int | None]] = {}
        """By group: its state, and the tick of the message that saw it begin, if one did."""
        self._revision = 0
        self._content: object = None

    def value(self, now: int, calendar: Calendar) -> Value:
        controller = self.controller
        forecast = self._forecaster.forecast(now, self._kept_calls(), self._next_preempt(now))
        states = []
        for group, before in self._states.items():
            movement = self._movements[group]
            shown = controller.indications[movement]
            state = CLEARANCES.get(before, before) if shown == YELLOW else STATES[shown]
            if shown == YELLOW and state == units.STOP_AND_REMAIN:
                state = units.PERMISSIVE_CLEARANCE  # Its green fell between two messages.
            if controller.fault:
                state = units.STOP_THEN_PROCEED
            self._states[group] = state
            states.append(self._state(group, state, forecast.heads[movement], now, calendar))
        for phase, group in self._walks.items():
            state = units.DARK if controller.fault else WALK_STATES[controller.walks[phase]]
            states.append(self._state(group, state, forecast.walks[phase], now, calendar))
        status = self._status()
        if (status, states) != self._content:
            self._content = (status, states)
            self._revision = (self._revision + 1) % 128
        minute = calendar.minute(now)
        intersection = {
            "id": self.reference,
            "revision": self._revision,
            "status": status,
            "moy": minute,
            "timeStamp": calendar.millisecond(now),
            "states": states,
        }
        return {"timeStamp": minute, "intersections": [intersection]}

    def _state(self, group: int, state: int, span: Span, now: int, calendar: Calendar) -> Value:
        """CTI 4501 wants all four times. The next green is known only if a red's end is."""
        before, began = self._began.setdefault(group, (state, None))
        if state != before:
            self._began[group] = state, (began := now)
        exact = state == units.STOP_AND_REMAIN and span[0] == span[1]
        timing = {
            "startTime": calendar.past_mark(began, now),
            "minEndTime": calendar.earliest_mark(span[0], now),
            "maxEndTime": calendar.latest_mark(span[1], now),
            "nextTime": calendar.latest_mark(span[1] if exact else NEVER, now),
        }
        return {"signalGroup": group, "state-time-speed": [{"eventState": state, "timing": timing}]}

    def _status(self) -> str:
        controller = self.controller
        if controller.fault:
            return units.flags(16, FAILURE_FLASH)
        places = [FIXED_TIME if is_pretimed(controller.plan) else ACTUATED]
        if isinstance(controller, RingController) and controller.preemptor.active is not None:
            places.append(PREEMPT_ACTIVE)
        elif self.priority:
            places.append(PRIORITY_ACTIVE)
        return units.flags(16, *places)

    def _next_preempt(self, now: int) -> int:
        soonest = NEVER
        for each in self.site.preemptions:
            start = ticks(each.start)
            if each.every is not None and start < now:
                start = now + (start - now) % ticks(each.every)
            soonest = min(soonest, start if start >= now else NEVER)
        return soonest

    def _kept_calls(self) -> set[int]:
        """The phases called by a vehicle that cannot leave its detector until they are served."""
        kept = set()
        for phase, zone, movements in self._holders:
            if phase in kept or not self.controller.numbered[phase].calling:
                continue
            lane = zone.lane
            for me in lane.vehicles:
                if me.x <= zone.start + 1.0:
                    break
                path = me.path
                waits = (
                    me.right_of_way is None and not me.at_line.sneaking and me.x <= lane.wait_line
                )
                settled = (
                    me.lane is lane and me.change is None and lane.wait_line - me.length < zone.end
                )
                # One who can make mistakes, or is on a call, may yet go through the red.
                sure = me.overrides is None or (me.speed == 0.0 and not me.overrides.emergency)
                if (
                    sure
                    and waits
                    and settled
                    and path
                    and path.signal in movements
                    and not path.turn_on_red
                ):
                    kept.add(phase)
                    break
        return kept


def _call_holders(world: World, controller: Controller) -> list[tuple[int, Zone, set[int]]]:
    """Each sound presence zone with a phase that it calls, and the movements of that one alone."""
    found = []
    for zone in world.zones:
        detector = controller.plan.detectors[zone.detector]
        sound = detector.kind == "presence" and not detector.missed and detector.fails_at is None
        if not sound or detector.delay or zone.lane.control != SIGNAL:
            continue
        for link in detector.links:
            phase = controller.numbered[link.phase]
            if link.calls and not link.negated and phase.plan.detector_logic == "or":
                own = {
                    k
                    for k, head in enumerate(controller.heads)
                    if set(head.feeds) <= set(phase.feeds)
                }
                found.append((link.phase, zone, own))
    return found
