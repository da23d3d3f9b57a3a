"""`texsim warrants`: test a day's count against the MUTCD's signal and all-way stop warrants."""

import argparse
import json
import re
import sys
from pathlib import Path

from texsim.cli.console import print_notice
from texsim.cli.count_options import add_count_options, choices_of
from texsim.cli.options import add_scenario, whole_number


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "count", metavar="COUNT", help="a turning-movement count of 8 hours or more"
    )
    add_scenario(parser)
    parser.add_argument(
        "-o", "--out", type=Path, metavar="FILE", help="the page (default SCENARIO-warrants.html)"
    )
    parser.add_argument("--json", action="store_true", help="print JSON in place of the summary")
    judged = parser.add_argument_group("what the engineer decides or measures")
    judged.add_argument(
        "--major",
        type=lambda text: tuple(name.strip() for name in text.split(",")),
        default=(),
        metavar="EB,WB",
        help="the major street (default: the one that does not stop, or else the busier)",
    )
    judged.add_argument(
        "--lanes",
        choices=("1/1", "2/1", "1/2", "2/2"),
        help="lanes on a major and a minor approach; 2 is two or more (default: the scenario's)",
    )
    judged.add_argument(
        "--right-turns",
        type=whole_number(0, 100),
        metavar="PERCENT",
        help="how many of the minor street's right turns count (default 100; 0 in a free lane)",
    )
    values = judged.add_mutually_exclusive_group()
    values.add_argument(
        "--small-community",
        action="store_true",
        help="use the 70%% values, for an isolated community of under 10,000",
    )
    values.add_argument(
        "--full-values", action="store_true", help="use the 100%% values, even above 40 mph"
    )
    judged.add_argument(
        "--stopped-delay",
        type=_delay,
        metavar="NB=4.5",
        help="vehicle-hours measured on a minor approach in its busiest hour, for warrant 3A",
    )
    for flag, months in (("--crashes", 12), ("--crashes-3-years", 36)):
        judged.add_argument(
            flag,
            type=whole_number(0, 1000),
            metavar="N",
            help=f"crashes in {months} months that an all-way stop could correct",
        )
    add_count_options(parser, "the mean of the weekdays")


def _delay(text: str) -> tuple[str, float]:
    if found := re.fullmatch(r"(.+)=\s*([0-9]{1,3}(?:\.[0-9]+)?)", text.strip()):
        return found[1].strip(), float(found[2])
    raise argparse.ArgumentTypeError(f"{text!r} is no approach and vehicle-hours. Write NB=4.5.")


def execute(args: argparse.Namespace) -> int:
    from texsim.formats.counts.reading import read_count
    from texsim.safekeeping import write_output
    from texsim.warrants.page import warrants_page
    from texsim.warrants.streets import Judgments
    from texsim.warrants.study import scenario_for_warrants, warrant_study
    from texsim.warrants.text import as_text

    count = read_count(args.count, choices_of(args))
    scenario = scenario_for_warrants(args.scenario, args.set)
    judgments = Judgments(
        major=args.major,
        lanes=args.lanes and (int(args.lanes[0]), int(args.lanes[2])),
        right_turns=args.right_turns,
        small_community=args.small_community,
        full_values=args.full_values,
        stopped_delay=args.stopped_delay,
        crashes=(args.crashes, args.crashes_3_years),
    )
    study = warrant_study(count, args.scenario, scenario, judgments, args.date)
    out = args.out or Path(f"{Path(args.scenario).stem}-warrants.html")
    write_output(out, warrants_page(study))
    print(json.dumps(study, indent=2) if args.json else as_text(study), flush=True)
    for warning in study["warnings"]:
        print_notice("Warning", warning)
    print(f"Wrote {out}", file=sys.stderr)
    return 0
