"""Small scenarios, and runs in which the test places each vehicle itself."""

import texsim
from texsim.demand.arrival import Arrival
from texsim.runs import Run
from texsim.scenario.resolve.to_site import resolve

LARGE_CAR, SEMITRAILER, AVERAGE = 3, 11, 1
LEGS = ("NB", "SB", "EB", "WB")


def site(profile="field", step=0.1, duration=600, signal=None, extra=None, **legs):
    """A one-lane crossroads at 30 mph; `legs` changes or adds keys of its approaches."""
    control = "signal" if signal else "none"
    usual = {"lanes": ["LTR"], "length": 600, "speed_limit": 30, "control": control, "volume": {}}
    scenario = {
        "run": {"warmup": 0, "duration": duration, "step": step},
        "behavior": {"profile": profile},
        "approaches": {name: usual | legs.get(name, {}) for name in LEGS},
    }
    return resolve(texsim.load(scenario | ({"signal": signal} if signal else {}) | (extra or {})))


def two_phases(green=30, yellow=4, red=1):
    timing = {"green": green, "yellow": yellow, "red": red}
    served = [[leg + turn for leg in pair for turn in "LTR"] for pair in (LEGS[:2], LEGS[2:])]
    return {"phases": {n: {"permitted": moves} | timing for n, moves in enumerate(served, 1)}}


class Street:
    """A run with no traffic but what the test sends."""

    def __init__(self, site):
        self.site = site
        self.run = Run(site, 1, 1)
        self.run.open = False
        self.world = self.run.world

    def send(
        self,
        movement,
        kind=LARGE_CAR,
        lane=-1,
        speed_factor=1.0,
        yellow_quantile=0.5,
        driver=AVERAGE,
    ):
        index = [move.name for move in self.site.movements].index(movement)
        limit = self.world.roads[self.site.movements[index].route[0]].speed_limit
        arrival = Arrival(
            self.world.now, index, kind, driver, speed_factor * limit, lane, yellow_quantile
        )
        return self.run.admit(arrival, None)

    def until(self, time):
        self.run.advance_to(self.run.steps_to(time))

    def steps(self, seconds):
        """Yields the time after each step."""
        for _ in range(self.run.steps_to(seconds)):
            self.run.advance_to(self.world.steps + 1)
            yield self.world.now
