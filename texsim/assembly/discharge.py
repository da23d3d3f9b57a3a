"""From a measured saturation flow and lost time to the drivers' time gap and start delay.

Queues of cars are simulated with the engine's own rules, and the two parameters are adjusted until
those queues discharge as measured. Nothing meters vehicles in the run itself.
"""

from dataclasses import replace
from statistics import NormalDist
from typing import NamedTuple

from texsim.assembly.fleet import make_drivers, make_model
from texsim.engine.habits import Habits
from texsim.engine.queue_trial import crossing_times
from texsim.engine.vehicle import Driver, Model
from texsim.scenario.site import Period, Site

ORIGINAL_START_DELAY = 0.5
FIRST_SATURATED, LAST_SATURATED = 5, 15
"""The queue positions whose headways define saturation flow."""
QUEUES = 32
TRIAL_STEP = 0.25
"""s: a finer step changes the answer by under 1%, and costs more."""
TIME_GAPS = (0.4, 4.0)
Z_85 = 1.0364
STRIDES = (0.8191725134, 0.6710436067, 0.5497004779)
"""Steps of an additive sequence that fills the unit cube evenly, so a small sample is fair."""


class Discharge(NamedTuple):
    time_gap: float
    start_delay: float


def _pick(shares: list[float], place: float) -> int:
    left = place * sum(shares)
    for index, share in enumerate(shares):
        left -= share
        if left < 0.0:
            return index
    return len(shares) - 1


def _queues(site: Site, period: Period) -> list[list[tuple[Model, Driver, float]]]:
    """The same cars, drivers and desired speeds every time, in the approach's proportions."""
    kinds = site.vehicle_classes
    shares = [share * (kind.type == "car") for share, kind in zip(period.mix, kinds, strict=True)]
    if not any(shares):
        shares = [float(kind.type == "car") for kind in kinds]
    models = [make_model(index, kind) for index, kind in enumerate(kinds)]
    drivers = make_drivers(site)
    spread = (period.speed_85 - period.mean_speed) / Z_85

    def unit(number: int) -> tuple[Model, Driver, float]:
        first, second, third = ((0.5 + number * stride) % 1.0 for stride in STRIDES)
        kind = _pick(shares, first)
        speed = period.mean_speed + spread * NormalDist().inv_cdf(min(max(third, 0.005), 0.995))
        driver = drivers[_pick(list(kinds[kind].driver_mix), second)]
        return models[kind], driver, max(speed, 0.4 * period.mean_speed)

    # Each position gets an even sample; squaring it keeps neighbours from being alike.
    return [
        [
            unit(place * QUEUES + (queue * (2 * place + 1) + place * place) % QUEUES)
            for place in range(LAST_SATURATED)
        ]
        for queue in range(QUEUES)
    ]


def fit_discharge(site: Site, period: Period, habits: Habits) -> Discharge:
    """The time gap and start delay that give the saturation flow and lost time asked for."""
    rules = site.rules
    if rules.time_gap is not None and rules.startup_lost_time is None:
        return Discharge(rules.time_gap, ORIGINAL_START_DELAY)
    queues = _queues(site, period)
    coarse = replace(habits, step=max(habits.step, TRIAL_STEP))

    def trial(time_gap: float) -> tuple[float, float]:
        """The saturation headway, and the time lost if the first driver had no delay at all."""
        times = [crossing_times(queue, time_gap, coarse) for queue in queues]
        start = sum(crossed[FIRST_SATURATED - 2] for crossed in times) / QUEUES
        end = sum(crossed[LAST_SATURATED - 1] for crossed in times) / QUEUES
        headway = (end - start) / (LAST_SATURATED - FIRST_SATURATED + 1)
        return headway, start - (FIRST_SATURATED - 1) * headway

    wanted = 3600.0 / rules.saturation_flow
    time_gap = rules.time_gap or max(TIME_GAPS[0], wanted - 0.75)
    headway, lost = trial(time_gap)
    for _ in range(6):
        if rules.time_gap is not None or abs(headway - wanted) < 0.003:
            break
        time_gap = min(max(time_gap + (wanted - headway) / 0.95, TIME_GAPS[0]), TIME_GAPS[1])
        headway, lost = trial(time_gap)
    if rules.startup_lost_time is None:
        return Discharge(time_gap, ORIGINAL_START_DELAY)
    return Discharge(time_gap, rules.startup_lost_time - lost - habits.mean_reaction)
