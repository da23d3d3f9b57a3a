"""Sets each road's and path's parameters so that the engineer's measured values come out."""

from collections.abc import Callable
from typing import Any, TypeVar

from texsim.control.checks import is_permitted, served_by
from texsim.control.plan import all_phases
from texsim.engine import network
from texsim.engine.intersection.gap_acceptance.default_gaps import on_red, usual_gaps
from texsim.engine.network import Junction, Path, Road
from texsim.engine.parameters import BehaviorParameters
from texsim.scenario.profiles import TURN_HEADWAYS
from texsim.scenario.saturation import lane_flows
from texsim.scenario.site import Approach, Period, Site
from texsim.simulation.building.discharge import PASSAGE_TIME, Queues, TimeGaps, Way
from texsim.simulation.building.fit_cache import remembered
from texsim.simulation.building.queue_sample import QueueSample

ORIGINAL_START_DELAY = 0.5
"""s that the TEXAS Model's first driver waits at a green, beyond their reaction time."""
SOONEST_START = -0.6
"""s off their reaction time at which the quickest drivers start with the green."""
VIGOUR_PER_SECOND = 0.8
MOST_VIGOUR = 1.6
"""About the added share of acceleration that saves a second of lost time, and its limit."""
YELLOW_REACTION = 1.0
YELLOW_BRAKING = 10.0
SHORTEST_YELLOW = 3.0
"""s, ft/s² and s: the terms of the ITE's yellow, which is the least that drivers expect."""
UPHILL_LOSS = 0.0031
"""The HCM's share of saturation flow lost, per squared percent of grade."""

Fit = TypeVar("Fit")


def _given(value: float | None, otherwise: float) -> float:
    return otherwise if value is None else value


def _cars(site: Site, period: Period) -> list[float]:
    pairs = zip(period.mix, site.vehicle_classes, strict=True)
    return [share for share, kind in pairs if kind.type == "car"]


def _gaps_of(road: Road) -> TimeGaps:
    return TimeGaps(road.time_gap, tuple(road.model_gaps.items()), road.start_vigour)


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
            self._fits[method, arguments] = remembered(method, *arguments)
        fit: Fit = self._fits[method, arguments]
        return fit

    def _queues_of(self, approach: Approach, road: Road) -> Queues:
        periods = approach.periods or self.site.approaches[0].periods
        period = max(periods, key=lambda period: sum(period.volumes.values()))
        cars = tuple(round(share / max(period.mix), 6) for share in _cars(self.site, period))
        key = (period.mean_speed, period.speed_85, cars, road.speed_limit, approach.grade)
        if key not in self._queues:
            self._queues[key] = Queues(
                QueueSample(self.site, period, road.speed_limit, self.behavior),
                road.grade,
                self.behavior,
            )
        return self._queues[key]

    def apply(self, roads: list[Road]) -> None:
        for approach in self.site.approaches:
            road = roads[approach.road]
            road.grade = approach.grade
            uphill = 1.0 - UPHILL_LOSS * max(0.0, 100.0 * approach.grade) ** 2
            headways = [3600.0 / (flow * uphill) for flow in lane_flows(self.site, approach)]
            # Drivers keep the gaps of the best lane until they near the line in a worse one.
            headway = min(headways)
            queues = self._queues_of(approach, road)
            self._tune_road(road, approach, queues, headway)
            assert road.junction is not None
            for path in road.junction.paths:
                if path.source.road is road:
                    path.usual_yellow = self._usual_yellow(path)
                    own = headways[road.lanes.index(path.source)]
                    self._tune(path, road.junction, queues, own, own > headway)

    def _usual_yellow(self, path: Path) -> float:
        """Drivers know a yellow that is longer than the ITE's; a shorter one catches them out."""
        plan, road = self.site.signal, path.source.road
        phases = (
            []
            if plan is None
            else [p for p in all_phases(plan) if path.signal in served_by(p, plan)]
        )
        # Turning drivers are slower, and the ITE allows them its shortest.
        speed = road.speed_limit if path.turn == network.THROUGH else 0.0
        usual = YELLOW_REACTION + speed / (2.0 * YELLOW_BRAKING)
        return max(usual, SHORTEST_YELLOW, min((phase.yellow for phase in phases), default=0.0))

    def _tune_road(self, road: Road, approach: Approach, queues: Queues, headway: float) -> None:
        rules = self.site.behavior
        # The last to cross does so half a headway, on average, before the queue is cut off.
        road.yellow_used = _given(approach.green_extension, rules.green_extension) + headway / 2
        road.start_delay = ORIGINAL_START_DELAY
        road.time_gap = _given(rules.time_gap, headway - PASSAGE_TIME)
        if not any(pair[0] == road.index for pair in self._traffic):
            return
        self._fit_time_gaps(road, queues, headway)
        lost_time = self._lost_time(approach)
        if lost_time is None or "signal" not in approach.controls:
            return
        road.start_delay = self._fit(queues.start_delay, _gaps_of(road), lost_time)
        if road.start_delay < SOONEST_START and rules.smooth:
            # Nobody starts before the green, so the rest must come from brisker starts.
            missing = round(SOONEST_START - road.start_delay, 2)
            road.start_vigour = min(1.0 + VIGOUR_PER_SECOND * missing, MOST_VIGOUR)
            self._fit_time_gaps(road, queues, headway)
            road.start_delay = self._fit(queues.start_delay, _gaps_of(road), lost_time)

    def _lost_time(self, approach: Approach) -> float | None:
        own = approach.startup_lost_time
        return self.site.behavior.startup_lost_time if own is None else own

    def _fit_time_gaps(self, road: Road, queues: Queues, headway: float) -> None:
        if self.site.behavior.time_gap is None:
            gaps = self._fit(queues.time_gaps, headway, road.start_vigour)
            road.time_gap, road.model_gaps = gaps.average, dict(gaps.by_model)

    def _tune(
        self, path: Path, junction: Junction, queues: Queues, headway: float, slower: bool
    ) -> None:
        """`headway` is the lane's, which may be `slower` than its road's."""
        rules, road, control = self.site.behavior, path.source.road, path.source.control
        pair = (road.index, path.target.road.index)
        movement = next(move for move in self.site.movements if move.route == pair)
        red_only = path.turn_on_red and not self._may_yield(path)
        usual = on_red(junction) if red_only else usual_gaps(path, junction)
        follow_up = _given(movement.follow_up, usual.follow_up)
        if rules.gap_acceptance == "critical_gap":
            path.critical_gap = _given(movement.critical_gap, usual.critical) + usual.allowance
            path.boldness = usual.boldness
            path.gap_is_measured = movement.critical_gap is not None
        if not rules.adapts_to_path or pair not in self._traffic:
            return
        way = Way.of(path)
        gaps = _gaps_of(road)
        if rules.hesitates_first and (control == network.STOP or path.turn_on_red):
            usual_halt = usual if control == network.STOP else on_red(junction)
            between = _given(movement.follow_up, usual_halt.follow_up)
            path.halt_speed, path.dwell = self._fit(queues.halt, way, gaps, between)
        if control == network.STOP:
            return
        straight = road.time_gap
        if slower and rules.time_gap is None:
            straight = path.time_gap = self._fit(
                queues.path_time_gap, queues.straight, gaps, headway
            )
        if (
            path.turn != network.THROUGH
            and not (path.gives_way and control != network.SIGNAL)
            and rules.time_gap is None
        ):
            turning = headway * TURN_HEADWAYS[movement.turn]
            path.time_gap = min(self._fit(queues.path_time_gap, way, gaps, turning), straight)
            lost_time = self._lost_time(self.site.approaches[movement.approach])
            # In a shared lane the queue does not keep a turn's pace, so the road's delay holds.
            only_turns = all(each.turn != network.THROUGH for each in path.source.paths)
            if lost_time is not None and control == network.SIGNAL and only_turns:
                path.start_delay = self._fit(
                    queues.turn_start_delay, way, gaps, path.time_gap, lost_time
                )
        path.yielding_time_gap = path.time_gap
        if control == network.YIELD or (path.crosses_oncoming and self._may_yield(path)):
            path.yielding_time_gap = self._fit(queues.path_time_gap, way, gaps, follow_up)

    def _may_yield(self, path: Path) -> bool:
        plan = self.site.signal
        if plan is None or path.source.control != network.SIGNAL:
            return True
        return is_permitted(path.signal, plan)
