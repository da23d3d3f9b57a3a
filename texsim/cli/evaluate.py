"""`texsim evaluate`: the same traffic under each kind of control."""

import argparse

from texsim.cli.options import add_count, add_scenario
from texsim.cli.study import add_study, run_study
from texsim.studies.limits import EVALUATION_TRIALS


def configure(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    add_count(parser, "trials", "how many timings of the signal to try", EVALUATION_TRIALS)
    add_study(parser, "how many runs of each control")


def execute(args: argparse.Namespace) -> int:
    from texsim.studies.controls.evaluate import evaluate

    source, own = args.scenario, {"runs": args.runs, "trials": args.trials}
    return run_study(args, "evaluate", [source], lambda options: evaluate(source, **own, **options))
