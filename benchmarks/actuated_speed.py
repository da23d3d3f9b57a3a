"""The cost of actuated control: CPU time for each vehicle update, beside the pretimed benchmark's.

    python benchmarks/actuated_speed.py [SCENARIO]

Exits with 1 if the actuated scenario costs more than the target allows.
"""

import argparse
import sys
import time
from statistics import fmean

import texsim
from texsim.collector import collecting_seldom
from texsim.runs import Run
from texsim.scenario.resolve.to_site import resolve
from texsim.scenario.site import Site
from texsim.simulation.traffic import COMPILED

MOST_RATIO = 1.3
RUNS = 10
TURNS = 65


@collecting_seldom()
def costs_of(sites: list[Site], number: int) -> list[float]:
    """ns for each update in one run of each site. The runs take short turns, so that whatever
    else the machine is doing slows them alike."""
    runs = [Run(site, 1, number) for site in sites]
    spent = [0.0] * len(runs)
    for turn in range(1, TURNS + 1):
        for index, run in enumerate(runs):
            start = time.process_time()
            run.advance_to(run.steps_to(run.world.measured_to * turn / TURNS))
            if turn == TURNS:
                run.finish()
            spent[index] += time.process_time() - start
    return [1e9 * seconds / run.world.updates for seconds, run in zip(spent, runs, strict=True)]


def mean_costs(sites: list[Site], runs: int = RUNS) -> list[float]:
    samples = [costs_of(sites, number) for number in range(1, runs + 1)]
    return [fmean(each) for each in zip(*samples, strict=True)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("scenario", nargs="?", default="eight-phase", help="default: eight-phase")
    names = ("benchmark", parser.parse_args().scenario)
    try:
        sites = [resolve(texsim.load(name)) for name in names]
    except texsim.ScenarioError as error:
        parser.error(str(error))
    pretimed, actuated = costs = mean_costs(sites)
    for site, each in zip(sites, costs, strict=True):
        print(f"{each:7.0f} ns an update, {'compiled' if COMPILED else 'interpreted'}: {site.name}")
    met = actuated <= MOST_RATIO * pretimed
    print(f"{actuated / pretimed:7.2f} times; at most {MOST_RATIO}: {'met' if met else 'MISSED'}")
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
