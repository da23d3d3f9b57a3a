"""`texsim new`: start a scenario from one of the ready ones."""

import argparse
import os

from texsim.safekeeping import write_for_editing

USUAL = "four-leg-signal"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "name",
        nargs="?",
        metavar="NAME",
        help="the template to copy to NAME.toml, or the .toml file to write; "
        "with no arguments, the templates are listed",
    )
    parser.add_argument("-t", "--template", help=f"the template to start from (default {USUAL})")
    parser.add_argument("-o", "--out", metavar="FILE", help="the file to write")
    parser.add_argument("--list", action="store_true", help="list the templates")
    parser.add_argument(
        "--rates",
        action="store_true",
        help="write the built-in table of emission rates instead (default rates.csv)",
    )
    parser.add_argument("--force", action="store_true", help="replace a file, keeping a backup")


def execute(args: argparse.Namespace) -> int:
    from texsim.problems import refusal, suggest
    from texsim.scenario.io import ready_scenarios as library

    if args.rates:
        from texsim.readers.emission_rates import BUILT_IN

        out = args.out or args.name or "rates.csv"
        _write(out, BUILT_IN.read_text(encoding="utf-8"), args.force)
        print(f"Wrote {out}. Edit it, then name it as rate_file under [emissions].")
        return 0
    if args.list or not (args.name or args.template or args.out):
        width = max(map(len, library.names()))
        for name in library.names():
            print(f"{name:<{width}}  {library.summary(name)}")
        print(f"\nCopy one with: texsim new {USUAL} -o my.toml")
        return 0
    template, out = args.template, args.out
    if args.name and not out and (template or args.name.casefold().endswith(".toml")):
        out = args.name
        template = template or (args.name if library.find(args.name) else None)
    elif args.name and template:
        raise refusal(args.name, "the template and the file are already named.", "Leave it out.")
    template = template or (args.name if args.name != out else None) or USUAL
    text = library.find(template)
    if text is None:
        remedy = f"{suggest(template, library.names())} To name the new file, end it in .toml."
        raise refusal(template, "there is no such template.", remedy)
    out = out or f"{template}.toml"
    _write(out, text, args.force)
    typed = f'"{out}"' if " " in out else out
    print(f"Wrote {out}. Edit it, then try: texsim run {typed}")
    return 0


def _write(out: str, text: str, force: bool) -> None:
    from texsim.problems import refusal

    if os.path.isfile(out) and not force:
        raise refusal(out, "already exists.", "Choose another name, or add --force to replace it.")
    write_for_editing(out, text)
