"""Sets each road's and path's parameters so that the engineer's measured values come out."""

from collections.abc import Callable
from typing import Any, TypeVar

from texsim.control.checks import is_permitted
from texsim.engine import network
from texsim.engine.intersection.gap_acceptance.default_gaps import on_red, usual_gaps
from texsim.engine.network import Junction, Path, Road
from texsim.engine.parameters import BehaviorParameters
from texsim.scenario.profiles import TURN_HEADWAYS
from texsim.scenario.site import Approach, Site
from texsim.simulation.building.discharge import PASSAGE_TIME, Queues, Way

ORIGINAL_START_DELAY = 0.5
UPHILL_LOSS = 0.0031
"""The HCM's share of saturation flow lost, per squared percent of grade."""
MOVE_UP_GAP = 0.6
"""s: the time gap of drivers who move up to a stop sign."""
HALT_ON_RED = 2.5
"""ft/s: drivers stop for a red light, unless a measured follow-up time shows that they roll."""

Fit = TypeVar("Fit")


def _given(value: float | None, otherwise: float) -> float:
    return otherwise if value is None else value


class Fitting:
    """Each fit is made once, and then serves every run and every approach that is alike."""

    def __init__(self, site: Site, behavior: BehaviorParameters) -> None:
        self.site = site
        self.behavior = behavior
        self._queues: dict[object, Queues] = {}
        self._fits: dict[object, Any] = {}
        self._traffic = {
            pair
            for approach in site.approaches
            for period in approach.periods
            for index, volume in period.volumes.items()
            if volume > 0.0
            for pair in zip(
                site.movements[index].route, site.movements[index].route[1:], strict=False
            )
        }

    def _fit(self, method: Callable[..., Fit], *arguments: object) -> Fit:
        if (method, arguments) not in self._fits:
            self._fits[method, arguments] = method(*arguments)
        fit: Fit = self._fits[method, arguments]
        return fit

    def _queues_of(self, approach: Approach, road: Road) -> Queues:
        periods = approach.periods or self.site.approaches[0].periods
        period = max(periods, key=lambda period: sum(period.volumes.values()))
        cars = tuple(round(share / max(period.mix), 6) for share in period.mix[:4])
        key = (period.mean_speed, period.speed_85, cars, road.speed_limit, approach.grade)
        if key not in self._queues:
            self._queues[key] = Queues(
                self.site, period, road.speed_limit, road.grade, self.behavior
            )
        return self._queues[key]

    def apply(self, roads: list[Road]) -> None:
        for approach in self.site.approaches:
            road = roads[approach.road]
            road.grade = approach.grade
            uphill = 1.0 - UPHILL_LOSS * max(0.0, 100.0 * approach.grade) ** 2
            flow = _given(approach.saturation_flow, self.site.behavior.saturation_flow)
            headway = 3600.0 / (flow * uphill)
            queues = self._queues_of(approach, road)
            self._tune_road(road, approach, queues, headway)
            assert road.junction is not None
            for path in road.junction.paths:
                if path.source.road is road:
                    self._tune(path, road.junction, queues, headway)

    def _tune_road(self, road: Road, approach: Approach, queues: Queues, headway: float) -> None:
        rules = self.site.behavior
        # The last to cross does so half a headway, on average, before the queue is cut off.
        road.yellow_used = _given(approach.green_extension, rules.green_extension) + headway / 2
        road.start_delay = ORIGINAL_START_DELAY
        road.time_gap = _given(rules.time_gap, headway - PASSAGE_TIME)
        if not any(pair[0] == road.index for pair in self._traffic):
            return
        if rules.time_gap is None:
            road.time_gap = self._fit(queues.time_gap, headway)
        lost_time = approach.startup_lost_time
        lost_time = rules.startup_lost_time if lost_time is None else lost_time
        if lost_time is not None and "signal" in approach.controls:
            road.start_delay = self._fit(queues.start_delay, road.time_gap, lost_time)

    def _tune(self, path: Path, junction: Junction, queues: Queues, headway: float) -> None:
        rules, road, control = self.site.behavior, path.source.road, path.source.control
        pair = (road.index, path.target.road.index)
        movement = next(move for move in self.site.movements if move.route == pair)
        red_only = path.turn_on_red and not self._may_yield(path)
        usual = on_red(junction) if red_only else usual_gaps(path, junction)
        follow_up = _given(movement.follow_up, usual.follow_up)
        if rules.gap_acceptance == "critical_gap":
            path.critical_gap = _given(movement.critical_gap, usual.critical)
        if not rules.adapts_to_path or pair not in self._traffic:
            return
        way = Way(round(path.speed_limit, 1), 10.0 * round(path.length / 10.0 + 0.01, 0) + 1.0)
        if rules.hesitates_first and (control == network.STOP or path.turn_on_red):
            usual_halt = usual if control == network.STOP else on_red(junction)
            between = _given(movement.follow_up, usual_halt.follow_up)
            path.halting_reduction = max(0.0, road.time_gap - MOVE_UP_GAP)
            halt = self._fit(queues.halt, way, road.time_gap, path.halting_reduction, between)
            path.halt_speed, path.dwell = halt
            if control == network.SIGNAL and movement.follow_up is None:
                path.halt_speed = min(halt.speed, HALT_ON_RED)
        if control == network.STOP:
            return
        if path.turn != network.THROUGH and control == network.SIGNAL and rules.time_gap is None:
            turning = headway * TURN_HEADWAYS[movement.turn]
            path.time_gap_reduction = max(
                0.0, self._fit(queues.time_gap_reduction, way, road.time_gap, turning)
            )
        path.yielding_reduction = path.time_gap_reduction
        if control == network.YIELD or (path.turn <= network.LEFT and self._may_yield(path)):
            path.yielding_reduction = self._fit(
                queues.time_gap_reduction, way, road.time_gap, follow_up
            )

    def _may_yield(self, path: Path) -> bool:
        plan = self.site.signal
        if plan is None or path.source.control != network.SIGNAL:
            return True
        return is_permitted(path.signal, plan)
