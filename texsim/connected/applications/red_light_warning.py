"""Red-light violation warning: tells a driver to stop who is heading for a red and not braking."""

from texsim.connected.application import VehicleApplication

REACTION = 1.0
"""s that the driver is allowed for responding."""
SLOW = 15.0
"""ft/s: a slower driver is in a queue, or about to turn on red."""
LEAST_RED = 3.0
"""s for which the red that follows a yellow is taken to last."""
LONGEST = 10.0
"""s for which one warning stays on."""


class RedLightWarning(VehicleApplication):
    hears = ()

    def __init__(self, braking: float) -> None:
        self.braking = braking
        self.warned_until = 0.0

    def step(self) -> None:
        speed = self.speed
        if speed < SLOW or self.time < self.warned_until:
            return
        ahead = self.ahead
        if ahead is None or ahead.signal not in ("red", "yellow"):
            return
        arrival = ahead.distance / speed
        if ahead.signal == "yellow":
            on_red, red_until = arrival > ahead.latest, ahead.latest + LEAST_RED
        else:
            # An actuated red may end at any moment, but only its latest end can be counted on.
            on_red, red_until = arrival < ahead.latest, max(ahead.earliest, 2.0 * REACTION)
        urgent = speed * speed >= 2.0 * self.braking * (ahead.distance - speed * REACTION)
        stopping = speed * speed <= -4.0 * self.acceleration * ahead.distance
        if on_red and urgent and not stopping:
            duration = min(red_until, LONGEST)
            self.tell("stop-at-line", duration=duration)
            self.warned_until = self.time + duration - 2.0 * REACTION
