"""Each driver's faults, drawn on arrival, and the times that drivers take to respond."""

import math
from typing import NamedTuple

import numpy as np

from texsim.demand.headways import draw
from texsim.demand.streams import stream
from texsim.scenario.script import Response, Script

LONGEST_TRIP = 1800.0
"""s after arrival for which distractions are drawn."""


class DriverErrors(NamedTuple):
    runs_red: bool
    runs_stop: bool
    gap_error: float
    blind_spot: bool
    ignores_obstruction: bool
    patience: float
    distractions: list[tuple[float, float]]
    """The start of each, in s from arrival, and its length."""
    lateness: float
    """s into the red up to which the driver goes on at a yellow; 0 for one who does not."""
    notice_time: float | None
    """s from a pedestrian or a cyclist at which they first see them; None for one who yields."""


class DriverErrorSource:
    """The faults of one approach's drivers, in order of arrival.

    Every driver takes the same number of draws. So raising a rate only adds to the drivers who
    have that fault, and leaves the others as they were.
    """

    def __init__(self, script: Script, approach: str, seed: int, run: int) -> None:
        self.script = script
        self._traits = stream(seed, run, approach, "faults")
        self._patience = stream(seed, run, approach, "patience")
        self._lapses = stream(seed, run, approach, "lapses")

    def next(self) -> DriverErrors:
        hazards, crashes = self.script.hazards, self.script.crashes
        red, stop, gap, error, blind, hidden, own = self._traits.random(7).tolist()
        patience = draw("lognormal", crashes.patience, crashes.patience_sd, self._patience, 1)
        late, how_late, overlooks, how_soon = self._lapses.random(4).tolist()
        lateness = -hazards.late_entry_time * math.log1p(-how_late)
        notice_time = 2.0 * hazards.notice_time * how_soon
        return DriverErrors(
            runs_red=red < hazards.run_red,
            runs_stop=stop < hazards.run_stop,
            gap_error=hazards.gap_error * (0.5 + error) if gap < hazards.misjudge_gap else 0.0,
            blind_spot=blind < hazards.blind_spot,
            ignores_obstruction=hidden < hazards.ignore_obstruction,
            patience=float(patience[0]),
            distractions=self._distractions(own) if hazards.distraction else [],
            lateness=lateness if late < hazards.late_entry else 0.0,
            notice_time=notice_time if overlooks < hazards.fail_to_yield else None,
        )

    def _distractions(self, own: float) -> list[tuple[float, float]]:
        hazards = self.script.hazards
        random = np.random.default_rng(math.floor(own * 2**53))
        count = random.poisson(hazards.distraction * LONGEST_TRIP / 3600.0)
        starts = np.sort(random.random(count)) * LONGEST_TRIP
        mean = hazards.distraction_time
        lengths = draw("lognormal", mean, 0.5 * mean, random, count)
        return list(zip(starts.tolist(), lengths.tolist(), strict=True))


def response_time(response: Response, random: np.random.Generator) -> float:
    return float(draw(response.distribution, response.mean, response.parameter, random, 1)[0])
