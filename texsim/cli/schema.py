"""`texsim schema`: print the JSON Schema of a scenario file."""

import argparse
import json

from texsim.safekeeping import write_output


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--out", metavar="FILE", help="write it to a file instead")


def execute(args: argparse.Namespace) -> int:
    from texsim.scenario.schema import json_schema

    text = json.dumps(json_schema(), indent=2)
    if args.out:
        write_output(args.out, f"{text}\n")
    else:
        print(text)
    return 0
