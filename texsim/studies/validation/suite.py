"""The experiments by name, and running them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from texsim.studies.validation import (
    delay,
    discharge,
    following,
    gaps,
    lanes,
    permitted_left,
    time_step,
    traffic_flow,
    unsignalized,
    yellow,
)
from texsim.studies.validation.findings import ExperimentResult, Plot
from texsim.studies.validation.harness import ValidationSetup
from texsim.studies.workers import Progress, run_tasks

EXPERIMENTS: dict[str, Callable[[ValidationSetup], list[Plot]]] = {
    "saturation-flow": discharge.saturation_flow,
    "lost-time": discharge.lost_time,
    "lane-capacity": discharge.lane_capacity,
    "protected-turns": discharge.protected_turns,
    "shared-lanes": discharge.shared_lanes,
    "trucks-and-grade": discharge.trucks_and_grade,
    "following-models": following.following_models,
    "automated-share": following.automated_share,
    "two-way-stop": unsignalized.two_way_stop,
    "four-lane-road": unsignalized.four_lane_road,
    "given-gaps": unsignalized.given_gaps,
    "gaps-taken": gaps.gaps_taken,
    "u-turns": gaps.u_turns,
    "turns-on-red": gaps.turns_on_red,
    "yield": unsignalized.yield_sign,
    "permitted-left": permitted_left.permitted_left,
    "all-way-stop": unsignalized.all_way_stop,
    "signal-example": delay.signal_example,
    "stop-examples": delay.stop_examples,
    "signal-delay": delay.signal_delay,
    "flow-density": traffic_flow.flow_and_density,
    "platoon": traffic_flow.platoon,
    "lane-choice": lanes.lane_choice,
    "yellow-braking": yellow.yellow_braking,
    "red-entries": yellow.red_entries,
    "time-step": time_step.time_step,
}
"""Each one's docstring is shown to the user as its method."""


@dataclass(frozen=True)
class Validation:
    bench: ValidationSetup
    outcomes: list[ExperimentResult]

    @property
    def misses(self) -> int:
        return sum(outcome.misses for outcome in self.outcomes)


def run_experiment(
    name: str, bench: ValidationSetup, _: Progress | None = None
) -> ExperimentResult:
    experiment = EXPERIMENTS[name]
    return ExperimentResult(name, " ".join((experiment.__doc__ or "").split()), experiment(bench))


def validate(
    bench: ValidationSetup, names: Iterable[str], jobs: int, progress: Progress | None = None
) -> Validation:
    """Carry out the named experiments, in the suite's order."""
    chosen = set(names)
    tasks = [partial(run_experiment, name, bench) for name in EXPERIMENTS if name in chosen]
    return Validation(bench, run_tasks(tasks, jobs, progress))
