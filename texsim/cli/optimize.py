"""`texsim optimize`: find a better signal timing, and confirm it on fresh runs."""

import argparse

from texsim.cli.options import add_count, add_scenario
from texsim.cli.study import add_scenario_copy, add_study, parse_range, run_study
from texsim.studies.limits import USUAL_CYCLES


def configure(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument(
        "--objective",
        default="delay",
        metavar="NAME",
        help="what to make least: delay (default), queues, stops or dilemma_zone",
    )
    parser.add_argument(
        "--cycle",
        type=lambda text: parse_range(text if ":" in text or ".." in text else f"{text}:{text}"),
        metavar="LOW:HIGH",
        help="the cycles allowed in seconds, or one cycle (default {:g}:{:g}; a coordinated signal "
        "keeps its own)".format(*USUAL_CYCLES),
    )
    parser.add_argument(
        "--min-green",
        type=float,
        default=0.0,
        metavar="S",
        help="the least green of any phase; each phase's min_green and walk hold too",
    )
    parser.add_argument(
        "--plan",
        type=int,
        metavar="N",
        help="which of signal.plans to time (default: the one longest in force)",
    )
    add_count(parser, "trials", "how many timings to try; by default, more with more phases", None)
    add_scenario_copy(parser)
    add_study(parser, "how many fresh runs confirm the gain")


def execute(args: argparse.Namespace) -> int:
    from texsim.studies.timing.optimize import optimize

    names = ("objective", "cycle", "min_green", "plan", "trials", "runs")
    source, own = args.scenario, {name: getattr(args, name) for name in names}
    return run_study(args, "optimize", [source], lambda options: optimize(source, **own, **options))
