"""A page in the report's style, with no script, in one file that needs no network."""

from collections.abc import Iterable
from importlib.resources import files

from replay.page import POLICY, generator, text
from texsim.report.html.markup import Content, joined, tag


def standalone_page(title: str, kind: str, parts: Iterable[Content], style: str = "") -> str:
    """`kind` marks the page as texsim's own, and `style` adds to the report's."""
    shared = (files(__package__) / "report.css").read_text(encoding="utf-8")
    return (
        f'<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n{generator(kind)}\n'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<title>{text(title)}</title>\n<link rel="icon" href="data:,">\n'
        f"<style>\n{shared}{style}\n</style>\n</head>\n<body>\n"
        f"{tag('main.report', [joined([part, chr(10)]) for part in parts])}\n</body>\n</html>\n"
    )
