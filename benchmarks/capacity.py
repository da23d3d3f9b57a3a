"""Capacity against what a lane group serves when saturated, and back of queue against the HCM's.

Run: python benchmarks/capacity.py [RUNS] [WORD]. With a word, only the cases that hold it are run.
"""

import math
import sys
import time
from statistics import fmean

from texsim.measures import one_run
from texsim.measures.one_run import measure_run
from texsim.runs import Recorder, Run, simulate
from texsim.scenario.io.reading import load
from texsim.scenario.resolve.to_site import resolve

STEP = 0.1
CYCLE, GREEN, SPEED_LIMIT, SPACING = 90.0, 40.0, 35.0, 25.0


def street(*names, **keys):
    protected = [name + turn for name in names for turn in "TR"]
    return {"protected": protected, "permitted": [f"{name}L" for name in names]} | keys


def crossing(lanes, volume, opposing=500, across=400, **keys):
    """EB is the approach under test."""
    return {
        "EB": {"lanes": lanes, "volume": volume} | keys,
        "WB": {"lanes": ["T"], "volume": {"T": opposing}},
        "NB": {"lanes": ["T"], "volume": {"T": across}},
        "SB": {"lanes": ["T"], "volume": {"T": across}},
    }


def signal(*arguments, phases=None, crosswalks=None, **keys):
    phases = phases or {2: street("EB", "WB", green=GREEN), 4: street("NB", "SB", green=GREEN)}
    legs = crossing(*arguments, **keys)
    return {"approaches": legs, "signal": {"phases": phases}, "crosswalks": crosswalks or {}}


def signs(controls, *arguments, **keys):
    legs = crossing(*arguments, **keys)
    return {
        "approaches": {
            k: v | {"control": c} for (k, v), c in zip(legs.items(), controls, strict=True)
        }
    }


def roundabout(*arguments, **keys):
    return {"approaches": crossing(*arguments, **keys), "roundabout": {}}


MINOR = ("stop", "stop", "none", "none")
ARROW = {1: {"protected": ["EBL"], "green": 12}, 4: street("NB", "SB", green=28)}
BOTH = ARROW | {2: street("EB", "WB", green=35)}
ONLY = ARROW | {2: street("EB", "WB", green=35, permitted=[])}
WALKS = {
    2: street("EB", "WB", green=GREEN, walk=10, ped_clearance=12),
    4: street("NB", "SB", green=GREEN),
}
CASES = {
    "signal, through": (signal(["T"], {"T": 550}), "T"),
    "signal, light through": (signal(["T"], {"T": 150}), "T"),
    "signal, two lanes, 10% trucks": (signal(["T", "TR"], {"T": 900, "R": 150}, heavy=10), "TR"),
    "signal, texas profile": (signal(["T"], {"T": 500}) | {"behavior": {"profile": "texas"}}, "T"),
    "signal, protected left": (signal(["L", "T"], {"L": 150, "T": 300}, phases=ONLY), "L"),
    "signal, permitted left": (signal(["L", "T"], {"L": 150, "T": 300}), "L"),
    "signal, permitted left, light": (signal(["L", "T"], {"L": 150, "T": 300}, opposing=200), "L"),
    "signal, permitted left, heavy": (signal(["L", "T"], {"L": 70, "T": 300}, opposing=700), "L"),
    "signal, protected-permitted": (signal(["L", "T"], {"L": 250, "T": 300}, phases=BOTH), "L"),
    "signal, one shared lane": (signal(["LTR"], {"L": 50, "T": 280, "R": 50}), "LTR"),
    "signal, two shared lanes": (signal(["LT", "TR"], {"L": 70, "T": 600, "R": 80}), "LTR"),
    "signal, right on red": (signal(["T", "R"], {"T": 300, "R": 450}), "R"),
    "signal, right with pedestrians": (
        signal(
            ["T", "R"],
            {"T": 300, "R": 300},
            turn_on_red=False,
            phases=WALKS,
            crosswalks={"NB": {"volume": 200}},
        ),
        "R",
    ),
    "two-way stop, right": (signs(MINOR, ["R"], {"R": 300}, opposing=20), "R"),
    "two-way stop, through": (signs(MINOR, ["T"], {"T": 150}, opposing=20), "T"),
    "two-way stop, left": (signs(MINOR, ["L"], {"L": 80}, opposing=40, across=300), "L"),
    "two-way stop, shared": (signs(MINOR, ["LTR"], {"L": 50, "T": 50, "R": 80}, 50, 300), "LTR"),
    "two-way stop, major left": (
        signs(MINOR[::-1], ["L", "T"], {"L": 300, "T": 300}, 600, 10),
        "L",
    ),
    "yield": (signs(("yield", "yield", "none", "none"), ["TR"], {"T": 150, "R": 100}, 20), "TR"),
    "roundabout, light": (roundabout(["LTR"], {"L": 60, "T": 200, "R": 60}, 200, 200), "LTR"),
    "roundabout, busy": (roundabout(["LTR"], {"L": 90, "T": 350, "R": 90}, 400, 500), "LTR"),
    "roundabout, two lanes": (roundabout(["LT", "TR"], {"L": 150, "T": 600, "R": 150}, 300), "LTR"),
    "all-way stop, light": (signs(["stop"] * 4, ["T"], {"T": 250}, 150, 100), "T"),
    "all-way stop, busy": (signs(["stop"] * 4, ["T"], {"T": 300}, 250, 250), "T"),
}


def means(scenario, runs, *places):
    site = resolve(load(scenario, {"run.step": STEP}))
    values = [measure_run(site, simulate(site, 1, run)).values for run in range(1, runs + 1)]
    return [fmean(each["movements", name][key] for each in values) for name, key in places]


def capacity_and_served(scenario, turns, runs):
    """The capacity given at the case's own demand, and the volume served at 1.4 times that."""
    capacity, v_c = means(scenario, runs, *((f"EB{turns[0]}", key) for key in ("capacity", "v_c")))
    leg = scenario["approaches"]["EB"]
    volume = {k: v * 1.4 / v_c if k in turns else v for k, v in leg["volume"].items()}
    raised = scenario | {"approaches": scenario["approaches"] | {"EB": leg | {"volume": volume}}}
    return capacity, v_c, sum(means(raised, runs, *((f"EB{turn}", "volume") for turn in turns)))


def hcm_back_of_queue(volume, capacity, hours=1.0):
    """The 95th percentile in vehicles, for one through lane with random arrivals."""
    flow, saturation, x = volume / 3600, capacity / 3600 * CYCLE / GREEN, volume / capacity
    on_green = GREEN / CYCLE
    speed = 0.90 * (25.6 + 0.47 * SPEED_LIMIT)
    slowing = 1.47 * (speed - 5) ** 2 / (2 * speed) * (1 / 3.5 + 1 / 4.0)
    red = CYCLE - GREEN
    if slowing <= (1 - on_green) * GREEN * x:
        waiting = flow * CYCLE * (1 - on_green - on_green * slowing / GREEN)
        stopping = waiting / (saturation * (1 - x * on_green))
    else:
        waiting = flow * CYCLE * (1 - on_green) * (red - slowing)
        stopping = waiting / (saturation * (red - x * (1 - on_green) * GREEN))
    uniform = flow * (red + stopping - slowing)
    overflow_delay = 900 * hours * (x - 1 + math.sqrt((x - 1) ** 2 + 4 * x / (capacity * hours)))
    mean = uniform + capacity * overflow_delay / 3600
    return mean * min(1.8, 1 + 1.64 / math.sqrt(mean))


def queue_case(volume):
    return signal(["T"], {"T": volume}, 10, 10, heavy=0, length=2000)


def bay_case(length):
    lanes = [{"turns": "L", "bay": length}, "T", "T"]
    return signal(lanes, {"L": 190, "T": 600}, phases=ONLY, length=2000)


def added_cpu(name, runs):
    """The share of CPU time that watching the stop lines and measuring them adds to a run."""
    site, spent = resolve(load(name)), {True: [], False: []}
    loading = one_run.loading_measures
    for number in range(2 * max(runs, 5)):
        watched, start = bool(number % 2), time.process_time()
        run = Run(site, 1, 1)
        if not watched:
            run.world.observers.clear()
            if run.signal:
                run.signal.listeners.clear()
        one_run.loading_measures = loading if watched else lambda *_: {}
        measure_run(site, Recorder(run).finish())
        spent[watched].append(time.process_time() - start)
    one_run.loading_measures = loading
    return min(spent[True]) / min(spent[False]) - 1


def main(runs, word):
    print("| Lane group | v/c | Capacity | Served when saturated | Error |\n|---|---|---|---|---|")
    for name, (scenario, turns) in CASES.items():
        if word in name:
            capacity, v_c, served = capacity_and_served(scenario, turns, runs)
            cells = f"{v_c:.2f} | {capacity:,.0f} | {served:,.0f} | {capacity / served - 1:+.0%}"
            print(f"| {name.capitalize()} | {cells} |", flush=True)
    if word in "queue":
        print("\n| v/c | Back of queue, ft | HCM, ft | Error |\n|---|---|---|---|")
        capacity = 1900 * GREEN / CYCLE
        for x in (0.5, 0.6, 0.7, 0.8, 0.9):
            (back,) = means(queue_case(x * capacity), runs, ("EBT", "back_of_queue_95"))
            hcm = SPACING * hcm_back_of_queue(x * capacity, capacity)
            print(f"| {x} | {back:.0f} | {hcm:.0f} | {back / hcm - 1:+.0%} |", flush=True)
        print("\n| Bay, ft | Left turn's back of queue, ft |\n|---|---|")
        for length in (100, 200, 300, 600):
            (back,) = means(bay_case(length), runs, ("EBL", "back_of_queue_95"))
            print(f"| {length} | {back:.0f} |", flush=True)
    if word in "cpu":
        print("\n| Scenario | Added CPU time |\n|---|---|")
        for name in ("benchmark", "eight-phase", "two-phase", "two-way-stop", "all-way-stop"):
            print(f"| `{name}` | {added_cpu(name, runs):+.0%} |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10, sys.argv[2] if sys.argv[2:] else "")
