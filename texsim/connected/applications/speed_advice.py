"""Green-light speed advice: slows a driver who would reach a red, so as to meet the green."""

from texsim.connected.application import VehicleApplication

REPEAT = 1.0
"""s between two pieces of advice."""
VALID = 2.6
"""s for which each holds: until even a slow driver has taken up the next."""


class SpeedAdvice(VehicleApplication):
    hears = ()

    def __init__(self, min_speed: float, margin: float) -> None:
        self.min_speed = min_speed
        self.margin = margin
        self.next_time = 0.0

    def step(self) -> None:
        if self.time < self.next_time:
            return
        self.next_time = self.time + REPEAT - 1e-6
        ahead = self.ahead
        if ahead is None or ahead.signal != "red":
            return
        # With no latest end to the red this is zero, and there is no advice.
        speed = ahead.distance / (ahead.latest + self.margin + 1e-6)
        if self.min_speed <= speed < ahead.speed_limit:
            self.tell("speed", duration=VALID, speed=speed)
