"""What a timing is judged by. Less is better."""

from collections.abc import Callable
from typing import NamedTuple

from texsim.studies.designs import Design, Sample, mean_of
from texsim.studies.measure_names import DELAY, Measure

DELAY_ALLOWED = 1.25
"""Times Webster's delay. Unchecked, a plan could avoid stops and yellows by starving a street."""


class Objective(NamedTuple):
    words: str
    unit: str
    counts: Callable[[Measure], bool]
    """Which measures it is the sum of."""


OBJECTIVES = {
    "delay": Objective("control delay", "s", lambda measure: measure == DELAY),
    "queues": Objective(
        "sum of 95th-percentile queues",
        "veh",
        lambda measure: measure[0] == "lanes" and measure[-1] == "queue_95",
    ),
    "stops": Objective(
        "stop rate", "per veh", lambda measure: measure == ("intersection", "stops")
    ),
    "dilemma_zone": Objective(
        "dilemma-zone exposure",
        "veh/h",
        lambda measure: measure == ("intersection", "dilemma_zone"),
    ),
}


class TimingCost:
    def __init__(self, objective: Objective, design: Design) -> None:
        self.objective = objective
        self.parts = [measure for measure in design.measures if objective.counts(measure)]

    def values(self, sample: Sample) -> list[float]:
        """Run by run."""
        runs = range(len(sample[DELAY]))
        return [sum(sample[part][run] or 0.0 for part in self.parts) for run in runs]

    def excess(self, sample: Sample, webster: Sample) -> float:
        """The factor by which delay is over what is allowed; 1 if it is not."""
        allowed = DELAY_ALLOWED * mean_of(webster[DELAY])
        return max(1.0, mean_of(sample[DELAY]) / allowed) if allowed else 1.0

    def cost(self, sample: Sample, webster: Sample) -> float:
        penalty = 1.0 if self.parts == [DELAY] else self.excess(sample, webster) ** 3
        return mean_of(self.values(sample)) * penalty
