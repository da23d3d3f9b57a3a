"""`texsim plot`: draw a scenario's lanes, paths, conflict points and sight lines to scale."""

import argparse
from pathlib import Path

from texsim.cli.options import add_scenario, image_path, whole_number
from texsim.safekeeping import write_output


def configure(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument(
        "-o",
        "--out",
        type=image_path,
        metavar="FILE",
        help="the drawing, ending in .svg or .png (default SCENARIO.svg or SCENARIO-swept.svg)",
    )
    parser.add_argument(
        "--reach",
        type=whole_number(10, 3000),
        metavar="LENGTH",
        help="how far from the centre to show, in ft or m (default: to the ends of the bays)",
    )
    parser.add_argument(
        "--swept",
        metavar="VEHICLE",
        help="draw a vehicle's swept path in each turn: P, SU-30, CITY-BUS, WB-40, WB-62, WB-67 "
        "or any vehicle class",
    )


def execute(args: argparse.Namespace) -> int:
    import tempfile

    import geopro
    from texsim.scenario.io.reading import load
    from texsim.scenario.resolve.to_site import resolve
    from texsim.scenario.units import LENGTH

    scenario = load(args.scenario, args.set)
    site, ending = resolve(scenario), "" if args.swept is None else "-swept"
    out = args.out or Path(f"{Path(args.scenario).stem}{ending}.svg")
    reach = args.reach and LENGTH.to_inside(args.reach, site.units)
    # By way of a draft, so that missing folders and errors are treated as for any other output.
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, f"plan{out.suffix}")
        if args.swept is None:
            geopro.draw(site.layout, draft, title=site.name, units=site.units, reach=reach)
        else:
            from geopro.drawing import save
            from texsim.report.swept_paths import swept_paths

            sheet, lines = swept_paths(scenario, args.swept, reach)
            save(sheet, draft)
            print("\n".join(lines))
        write_output(out, draft.read_bytes())
    print(f"Wrote {out}")
    return 0
