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
        help="the drawing, ending in .svg or .png (default SCENARIO.svg)",
    )
    parser.add_argument(
        "--reach",
        type=whole_number(10, 3000),
        metavar="LENGTH",
        help="how far from the centre to show, in ft or m (default: to the ends of the bays)",
    )


def execute(args: argparse.Namespace) -> int:
    import tempfile

    import geopro
    from texsim.scenario.io.reading import load
    from texsim.scenario.resolve.to_site import resolve
    from texsim.scenario.units import LENGTH

    site = resolve(load(args.scenario, args.set))
    out = args.out or Path(f"{Path(args.scenario).stem}.svg")
    reach = args.reach and LENGTH.to_inside(args.reach, site.units)
    # By way of a draft, so that missing folders and errors are treated as for any other output.
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, f"plan{out.suffix}")
        geopro.draw(site.layout, draft, title=site.name, units=site.units, reach=reach)
        write_output(out, draft.read_bytes())
    print(f"Wrote {out}")
    return 0
