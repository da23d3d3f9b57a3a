"""One standing queue let go on an endless straight lane, for fitting the discharge parameters."""

from typing import Final

from texsim.engine.bodies import Piece
from texsim.engine.habits import Habits
from texsim.engine.motion import move
from texsim.engine.network import Lane, Road
from texsim.engine.plan import STOP_SHORT, plan_in_lane
from texsim.engine.sweeps import FAR
from texsim.engine.vehicle import Driver, Model, Vehicle

PATIENCE: Final = 600.0


def crossing_times(
    queue: list[tuple[Model, Driver, float]], time_gap: float, habits: Habits
) -> list[float]:
    """When each front crosses the line, counted from the moment that the first driver moves."""
    lane = Lane(Road(0, 0.0, None), Piece(0.0, 0.0, 0.0, 0.0, 0.0), 12.0, -FAR, FAR)
    x = -STOP_SHORT
    for model, driver, desired_speed in queue:
        me = Vehicle(0, model, driver, lane)
        me.x = x
        me.desired_speed = desired_speed
        me.time_gap = time_gap
        lane.vehicles.append(me)
        x -= me.length + habits.standstill_gap
    times: list[float] = []
    now = 0.0
    while len(times) < len(queue):
        for place in range(len(queue)):
            plan_in_lane(lane.vehicles[place], place, now, habits)
        now += habits.step
        for me in lane.vehicles:
            moved = move(me, habits.step)
            if me.x - moved <= 0.0 < me.x:
                times.append(now - habits.step * me.x / moved)
        if now > PATIENCE:
            times.append(now)
    return times
