"""Control delay, as `texsim run` reports it, against the HCM's."""

from collections.abc import Collection, Mapping

from texsim.studies.validation import hcm
from texsim.studies.validation.findings import Plot, Point, mean_of, within
from texsim.studies.validation.harness import Table, ValidationSetup, column
from texsim.studies.validation.layouts import Timing, leg, lone_approach

DELAY_RULE = "Within 15% or 2 s of the HCM's control delay."
HALF_GREEN = Timing(green=30.0, cycle=60.0)

TWO_PHASE: Table = {
    "run": {"warmup": 120, "duration": 900},
    "behavior": {"saturation_flow": 1900},
    "approaches": {
        name: {"lanes": ["T"], "length": 1500, "heavy": 0, "volume": {"T": volume}}
        for name, volume in (("NB", 665), ("SB", 475), ("EB", 855), ("WB", 475))
    },
    "signal": {
        "phases": {
            2: {"protected": ["EBT", "WBT"], "green": 29.3, "yellow": 3.5, "red": 0.5},
            4: {"protected": ["NBT", "SBT"], "green": 22.7, "yellow": 3.5, "red": 0.5},
        }
    },
}
_MAJOR = {"heavy": 10, "control": "none"}
_MINOR = {"heavy": 10, "control": "stop", "speed_limit": 30}
TWO_WAY_STOP: Table = {
    "approaches": {
        "EB": _MAJOR | {"lanes": ["TR"], "volume": {"T": 240, "R": 40}},
        "WB": _MAJOR | {"lanes": [{"turns": "L", "bay": 200}, "T"], "volume": {"L": 160, "T": 300}},
        "NB": _MINOR | {"lanes": ["LR"], "volume": {"L": 40, "R": 120}},
    }
}
_STOP = {"heavy": 2, "control": "stop", "speed_limit": 30}
ALL_WAY_STOP: Table = {
    # The volumes are divided by the example's peak hour factor of 0.95.
    "approaches": {
        "EB": _STOP | {"lanes": ["LT"], "volume": {"L": 53, "T": 316}},
        "WB": _STOP | {"lanes": ["TR"], "volume": {"T": 316, "R": 105}},
        "SB": _STOP | {"lanes": ["LR"], "volume": {"L": 105, "R": 53}},
    }
}


def _example(
    bench: ValidationSetup,
    scenario: Table,
    runs: int,
    answers: Mapping[str, float],
    near_capacity: Collection[str] = (),
) -> list[Point]:
    """`answers` are by approach, or for "All"."""
    measures = bench.runs(scenario, runs)
    points = []
    for name, answer in answers.items():
        place = ("intersection",) if name == "All" else ("approaches", name)
        target = within(answer, 25 if name in near_capacity else 15, 2.0)
        points.append(Point(name, mean_of(column(measures, "control_delay", *place)), target))
    return points


def signal_example(bench: ValidationSetup) -> list[Plot]:
    """A worked example: one through lane each way, a 60 s cycle and 15 minutes of traffic.
    EB and NB are at 92% of capacity."""
    answers = {"All": 26.8, "EB": 30.0, "WB": 12.5, "NB": 37.4, "SB": 20.2}
    points = _example(bench, TWO_PHASE, bench.pick(60, 12), answers, ("EB", "NB"))
    rule = "Within 15% or 2 s of the HCM's control delay; EB and NB within 25%."
    return [Plot("Example: two-phase signal", "s", rule, points, 1)]


def stop_examples(bench: ValidationSetup) -> list[Plot]:
    """Two worked examples, both T junctions. The major-street left is not judged, since the HCM
    charges it 5 s for a stop that most of its drivers never make."""
    # It lies about 0.5 s inside its limit, and one hour differs from the next by 1 s.
    two_way = _example(bench, TWO_WAY_STOP, bench.pick(150, 4), {"NB": 14.9})
    answers = {"All": 12.8, "EB": 13.0, "WB": 13.5, "SB": 10.6}
    all_way = _example(bench, ALL_WAY_STOP, bench.pick(10, 3), answers)
    return [
        Plot("Example: two-way stop", "s", DELAY_RULE, two_way, 1),
        Plot("Example: all-way stop", "s", DELAY_RULE, all_way, 1),
    ]


def half_green_capacity(bench: ValidationSetup) -> float:
    return (
        bench.behavior.saturation_flow * bench.effective_green(HALF_GREEN.green) / HALF_GREEN.cycle
    )


def loaded_signal(bench: ValidationSetup, load: float) -> Table:
    """One lane whose v/c is `load`, with the usual exit on which to regain speed."""
    approach = leg(["T"], {"T": load * half_green_capacity(bench)})
    scenario = lone_approach(approach, HALF_GREEN)
    del scenario["approaches"]["SB"]["exit_length"]
    return scenario


def signal_delay(bench: ValidationSetup) -> list[Plot]:
    """An hour of random arrivals at one lane with 30 s of green in 60."""
    green, points = bench.effective_green(HALF_GREEN.green), []
    # The nearer to capacity, the more one hour differs from the next.
    for load, runs in bench.pick(
        {0.3: 6, 0.5: 6, 0.7: 10, 0.8: 16, 0.9: 40}, {0.3: 3, 0.7: 4}
    ).items():
        delays = column(
            bench.runs(loaded_signal(bench, load), runs), "control_delay", "intersection"
        )
        answer = hcm.signal_delay(load, half_green_capacity(bench), green, HALF_GREEN.cycle, 1.0)
        points.append(Point(f"v/c {load}", mean_of(delays), within(answer, 15, 2.0), load))
    rule = "Within 15% or 2 s of d1 + d2, with T = 1 h."
    return [Plot("Pretimed delay", "s", rule, points, 1, "Volume over capacity")]
