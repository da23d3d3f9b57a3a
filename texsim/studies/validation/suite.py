"""The experiments by name, and running them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from texsim.studies.validation import (
    delay,
    discharge,
    lanes,
    permitted,
    priority,
    steps,
    stream,
    yellow,
)
from texsim.studies.validation.bench import Bench
from texsim.studies.validation.findings import Outcome, Plot
from texsim.studies.workers import Progress, do_all

EXPERIMENTS: dict[str, Callable[[Bench], list[Plot]]] = {
    "saturation-flow": discharge.saturation_flow,
    "lost-time": discharge.lost_time,
    "lane-capacity": discharge.lane_capacity,
    "protected-turns": discharge.protected_turns,
    "trucks-and-grade": discharge.trucks_and_grade,
    "two-way-stop": priority.two_way_stop,
    "four-lane-road": priority.four_lane_road,
    "given-gaps": priority.given_gaps,
    "yield": priority.yield_sign,
    "permitted-left": permitted.permitted_left,
    "all-way-stop": priority.all_way_stop,
    "signal-example": delay.signal_example,
    "stop-examples": delay.stop_examples,
    "signal-delay": delay.signal_delay,
    "flow-density": stream.flow_and_density,
    "platoon": stream.platoon,
    "lane-choice": lanes.lane_choice,
    "yellow-braking": yellow.yellow_braking,
    "time-step": steps.time_step,
}
"""Each one's docstring is shown to the user as its method."""


@dataclass(frozen=True)
class Validation:
    bench: Bench
    outcomes: list[Outcome]

    @property
    def misses(self) -> int:
        return sum(outcome.misses for outcome in self.outcomes)


def carry_out(name: str, bench: Bench, _: Progress | None = None) -> Outcome:
    experiment = EXPERIMENTS[name]
    return Outcome(name, " ".join((experiment.__doc__ or "").split()), experiment(bench))


def validate(
    bench: Bench, names: Iterable[str], jobs: int, progress: Progress | None = None
) -> Validation:
    """Carry out the named experiments, in the suite's order."""
    chosen = set(names)
    tasks = [partial(carry_out, name, bench) for name in EXPERIMENTS if name in chosen]
    return Validation(bench, do_all(tasks, jobs, progress))
