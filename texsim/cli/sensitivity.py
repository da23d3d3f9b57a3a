"""`texsim sensitivity`: which inputs matter."""

import argparse

from texsim.cli.options import add_count, add_scenario
from texsim.cli.study import add_measure, add_ranges, add_study, run_study, varied_keys
from texsim.studies.limits import DEFAULT_SAMPLES, SENSITIVITY_RUNS


def configure(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    add_ranges(parser, "a key and the range that it may lie in", required=True)
    parser.add_argument(
        "--method",
        type=str.lower,
        choices=list(DEFAULT_SAMPLES),
        default="morris",
        help="morris (default) ranks the keys cheaply; sobol shares out the variance",
    )
    meaning = "Morris's paths, by default {morris}; or Sobol's points, a power of 2, {sobol}"
    add_count(parser, "samples", meaning.format(**DEFAULT_SAMPLES), None)
    add_measure(parser, "what the keys act on")
    add_study(parser, "how many runs of each case", SENSITIVITY_RUNS)


def execute(args: argparse.Namespace) -> int:
    from texsim.studies.sensitivity import sensitivity

    inputs = (args.scenario, varied_keys(args))
    own = {name: getattr(args, name) for name in ("method", "samples", "measure", "runs")}
    return run_study(
        args, "sensitivity", inputs[:1], lambda options: sensitivity(*inputs, **own, **options)
    )
