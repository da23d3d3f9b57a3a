"""`texsim check`: validate a scenario, and say how it was understood."""

import argparse
import json
import sys

from texsim.cli.options import add_scenario


def configure(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument(
        "--json",
        action="store_true",
        help="print the scenario with every default filled in, in place of the summary",
    )


def execute(args: argparse.Namespace) -> int:
    from texsim.scenario.io.reading import load
    from texsim.scenario.resolve.to_site import corners_of, resolve, resolved, warnings_of
    from texsim.scenario.summary import signal_summary, summary

    scenario = load(args.scenario, args.set)
    warnings = warnings_of(scenario)
    if args.json:
        print(json.dumps(resolved(scenario), indent=2), flush=True)
    else:
        count = f"{len(warnings) or 'no'} warning{'' if len(warnings) == 1 else 's'}"
        site = resolve(scenario)
        tight = list(corners_of(scenario).avoided(site))
        trucks = "\n".join(["Shorter vehicles make these turns:", *tight] if tight else [])
        parts = (summary(site), signal_summary(site), trucks, f"Ready to run, with {count}.")
        print("\n\n".join(filter(None, parts)), flush=True)
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    return 0
