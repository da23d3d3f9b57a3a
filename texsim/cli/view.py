"""`texsim view`: write the animator for one to four replays, and open it in a browser."""

import argparse
import errno
import math
import re
import sys
from pathlib import Path
from typing import Any

from replay import Replay, ReplayError, page
from replay.overlay import OverlayError, additions
from replay.reader import excerpt
from texsim.cli import BAD_INPUT
from texsim.cli.browser import open_in_browser
from texsim.outputs.folder import REPLAY, run_folder
from texsim.readers.toml import parse_toml
from texsim.safekeeping import write_output

MOST_BYTES = 150_000_000
"""Of frames in one page. A browser refuses a text of much over three times this."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "replays",
        nargs="+",
        type=Path,
        metavar="REPLAY",
        help="a replay file, or an output folder of 'texsim run'; up to four play side by side",
    )
    parser.add_argument(
        "-o",
        "--out",
        type=Path,
        metavar="FILE",
        help="write the page here, and do not open it (default: beside the first replay)",
    )
    for name, default in (("start", 0.0), ("end", math.inf)):
        parser.add_argument(
            f"--{name}",
            type=_time,
            default=default,
            metavar="TIME",
            help=f"where the page should {name}, in seconds or as 12:30, warm-up included",
        )
    parser.add_argument(
        "--overlay",
        type=Path,
        metavar="FILE",
        help="a TOML file of an aerial image, lines and arcs",
    )


def execute(args: argparse.Namespace) -> int:
    try:
        paths = [_replay_in(path) for path in args.replays]
        out: Path = args.out or paths[0].with_name(
            f"{paths[0].stem}{'-side-by-side' * (len(paths) > 1)}.html"
        )
        _check_replaceable(out)
        write_output(out, _page(paths, args))
    except ReplayError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except OverlayError as error:
        print(f"{args.overlay}: {error}", file=sys.stderr)
        return BAD_INPUT
    print(f"Wrote {out}", flush=True)
    if args.out is None and not open_in_browser(out.absolute().as_uri()):
        print("No browser was found. Open that file in one.", file=sys.stderr)
    return 0


def _page(paths: list[Path], args: argparse.Namespace) -> str:
    if len(paths) > page.MOST_REPLAYS:
        raise ReplayError(f"{len(paths)} replays are too many. Name up to {page.MOST_REPLAYS}.")
    replays = [Replay(path) for path in paths]
    if args.start >= (end := min(args.end, max(each.end for each in replays))) and args.start:
        raise ReplayError(f"--start {args.start:g} is not before the end, {end:g} s. Lower it.")
    names = [str(each.scene.get("name", "")) for each in replays]
    shown = []
    for path, replay, name in zip(args.replays, replays, names, strict=True):
        extra = _overlay(args.overlay, replay) if args.overlay else {}
        part = excerpt(replay, args.start, args.end, MOST_BYTES // len(replays), extra)
        if part.end < min(args.end, replay.end) - replay.interval:
            print(
                f"{path}: a page holds it only up to {part.end:,.0f} s. Use --start for the rest.",
                file=sys.stderr,
            )
        shown.append((name if names.count(name) == 1 else f"{_study(path)}: {name}", part.data))
    return page.document(" | ".join(dict.fromkeys(names)), page.animator(shown, whole_page=True))


def _replay_in(path: Path) -> Path:
    if not path.is_dir():
        return path
    for candidate in (path / REPLAY, path / run_folder(1) / REPLAY):
        if candidate.is_file():
            return candidate
    raise ReplayError(f"{path}: this folder has no replay. Name an output folder of 'texsim run'.")


def _study(path: Path) -> str:
    """What tells one replay from another of the same scenario: its output folder's name."""
    parts = path.absolute().parts
    return next(part for part in reversed(parts) if part not in (REPLAY, run_folder(1)))


def _overlay(path: Path, replay: Replay) -> dict[str, Any]:
    from texsim.readers.text import read_text

    metric = replay.scene.get("units") == "metric"
    text = read_text(path)
    try:
        table = parse_toml(text)
    except ValueError as error:
        raise OverlayError(str(error)) from None
    return additions(table, path.parent, metric=metric)


def _check_replaceable(out: Path) -> None:
    if out.is_file():
        with out.open("rb") as file:
            opening = file.read(200)
        if opening and page.generator("animator").encode() not in opening:
            message = "'texsim view' did not write this and will not replace it. Use another --out."
            raise FileExistsError(errno.EEXIST, message, str(out))


def _time(text: str) -> float:
    if not re.fullmatch(r"(\d{1,9}:){0,2}\d{1,9}(\.\d*)?", text.strip()):
        raise argparse.ArgumentTypeError(f"{text!r} is not a time. Write 750 or 12:30.")
    return sum(float(part) * 60.0**k for k, part in enumerate(reversed(text.split(":"))))
