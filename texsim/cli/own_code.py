"""The flags by which users name their own code. Nothing else makes texsim run any."""

import argparse
import sys
from contextlib import AbstractContextManager, redirect_stdout
from typing import TYPE_CHECKING, Any

from texsim.readers.toml import parse_toml

if TYPE_CHECKING:
    from texsim.stepping.own_code import CodeOptions

FORM = "FILE.py:NAME"


def add_own_code(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("your own Python code, which is run as it stands").add_argument
    add(
        "--controller",
        metavar=FORM,
        action=_Once,
        help="a function or class that chooses the green phases",
    )
    repeated: dict[str, Any] = {"action": "append", "default": []}
    add("--application", metavar=FORM, help="a connected application; may be repeated", **repeated)
    add(
        "--law",
        metavar=f"[CLASS=]{FORM}",
        help="an acceleration law, for all or for a driver or vehicle class; may be repeated",
        **repeated,
    )
    add(
        "--param",
        type=_param,
        metavar="NAME=VALUE",
        help="an argument of that code; the value is TOML or a bare word; may be repeated",
        **repeated,
    )


class _Once(argparse.Action):
    def __call__(self, parser: Any, args: Any, value: Any, flag: str | None = None) -> None:
        if getattr(args, self.dest) is not None:
            parser.error(f"{flag} is given twice. A signal has one controller.")
        setattr(args, self.dest, value)


def own_code(args: argparse.Namespace) -> "CodeOptions":
    from texsim.problems import refusal

    laws: dict[Any, str] = {}
    for text in args.law:
        name, _, code = text.partition("=")
        drives, code = (name, code) if code and not set(name) & set("/\\") else (None, text)
        if laws.setdefault(drives, code) != code:
            raise refusal("--law", f"{drives or 'all traffic'} has two.", "Give each class one.")
    return {
        "controller": args.controller,
        "applications": args.application,
        "law": laws,
        "params": dict(args.param),
    }


def prints_aside() -> AbstractContextManager[Any]:
    """What the user's code prints must not land in the table, or in the output of --json."""
    return redirect_stdout(sys.stderr)


def _param(text: str) -> tuple[str, Any]:
    name, _, value = (part.strip() for part in text.partition("="))
    if not name.isidentifier() or not value:
        raise argparse.ArgumentTypeError(f"{text!r} is incomplete. Write it as in gain=0.4.")
    try:
        return name, parse_toml(f"value = {value}")["value"]
    except (ValueError, RecursionError):
        return name, value
