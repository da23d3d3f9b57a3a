"""The experiments by name, and running them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from texsim.studies.validation import (
    delay,
    discharge,
    following,
    gaps,
    lanes,
    permitted_left,
    roundabouts,
    time_step,
    traffic_flow,
    unsignalized,
    yellow,
)
from texsim.studies.validation.field import motion, oregon
from texsim.studies.validation.findings import ExperimentResult, Plot, Source
from texsim.studies.validation.harness import ValidationSetup
from texsim.studies.workers import Progress, run_tasks


class Experiment(NamedTuple):
    carry_out: Callable[[ValidationSetup], list[Plot]]
    """Its docstring is shown to the user as the method."""
    source: Source
    independent: bool = False
    """Whether no fit took its yardsticks as input, and nobody looked at it in choosing a constant.
    Whoever tunes a constant by an experiment must take this away."""


EXPERIMENTS = {
    "saturation-flow": Experiment(discharge.saturation_flow, "input"),
    "lost-time": Experiment(discharge.lost_time, "input"),
    "lane-capacity": Experiment(discharge.lane_capacity, "HCM"),
    "protected-turns": Experiment(discharge.protected_turns, "HCM"),
    "shared-lanes": Experiment(discharge.shared_lanes, "HCM"),
    "trucks-and-grade": Experiment(discharge.trucks_and_grade, "HCM"),
    "following-models": Experiment(following.following_models, "input"),
    "automated-share": Experiment(following.automated_share, "theory", independent=True),
    "two-way-stop": Experiment(unsignalized.two_way_stop, "HCM"),
    "four-lane-road": Experiment(unsignalized.four_lane_road, "HCM"),
    "given-gaps": Experiment(unsignalized.given_gaps, "HCM", independent=True),
    "gaps-taken": Experiment(gaps.gaps_taken, "input", independent=True),
    "u-turns": Experiment(gaps.u_turns, "HCM"),
    "turns-on-red": Experiment(gaps.turns_on_red, "HCM", independent=True),
    "yield": Experiment(unsignalized.yield_sign, "HCM", independent=True),
    "permitted-left": Experiment(permitted_left.permitted_left, "HCM"),
    "all-way-stop": Experiment(unsignalized.all_way_stop, "HCM"),
    "roundabout-capacity": Experiment(roundabouts.entry_capacity, "HCM"),
    "roundabout-examples": Experiment(roundabouts.worked_examples, "HCM", independent=True),
    "circulating-speed": Experiment(roundabouts.circulating_speed, "field data", independent=True),
    "signal-example": Experiment(delay.signal_example, "HCM", independent=True),
    "stop-examples": Experiment(delay.stop_examples, "HCM"),
    "signal-delay": Experiment(delay.signal_delay, "HCM", independent=True),
    "flow-density": Experiment(traffic_flow.flow_and_density, "theory", independent=True),
    "platoon": Experiment(traffic_flow.platoon, "theory"),
    "lane-choice": Experiment(lanes.lane_choice, "theory", independent=True),
    "yellow-braking": Experiment(yellow.yellow_braking, "field data"),
    "red-entries": Experiment(yellow.red_entries, "field data"),
    "motion": Experiment(motion.motion, "field data"),
    "oregon-signals": Experiment(oregon.oregon_signals, "field data", independent=True),
    "time-step": Experiment(time_step.time_step, "theory", independent=True),
}


@dataclass(frozen=True)
class Validation:
    bench: ValidationSetup
    outcomes: list[ExperimentResult]

    @property
    def misses(self) -> int:
        return sum(outcome.misses for outcome in self.outcomes)


def _marked(plot: Plot, experiment: Experiment) -> Plot:
    points = [
        replace(point, fitted=point.fitted or not experiment.independent) for point in plot.points
    ]
    return replace(plot, points=points, source=plot.source or experiment.source)


def run_experiment(
    name: str, bench: ValidationSetup, _: Progress | None = None
) -> ExperimentResult:
    experiment = EXPERIMENTS[name]
    method = " ".join((experiment.carry_out.__doc__ or "").split())
    plots = [_marked(plot, experiment) for plot in experiment.carry_out(bench)]
    return ExperimentResult(name, method, plots)


def validate(
    bench: ValidationSetup, names: Iterable[str], jobs: int, progress: Progress | None = None
) -> Validation:
    """Carry out the named experiments, in the suite's order."""
    chosen = set(names)
    tasks = [partial(run_experiment, name, bench) for name in EXPERIMENTS if name in chosen]
    return Validation(bench, run_tasks(tasks, jobs, progress))
