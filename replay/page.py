"""The animator and its replays as one HTML file, which needs no server and no network."""

import json
import re
from base64 import b64encode
from collections.abc import Sequence
from html import escape
from importlib.resources import files

MOST_REPLAYS = 4

POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; "
    "img-src data: blob:; base-uri 'none'; form-action 'none'"
)
"""The browser itself then refuses any request, whatever a replay from elsewhere holds."""

_SOURCES = files("replay") / "animator"
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def text(words: object) -> str:
    """Anyone's words as they must be written in HTML or SVG, in an element or an attribute."""
    return escape(_UNWRITABLE.sub(" ", str(words)))


def generator(kind: str) -> str:
    """The line near its top by which a page is known to be texsim's, and may be replaced."""
    return f'<meta name="generator" content="texsim {kind}">'


def document(title: str, body: str, style: str = "", kind: str = "animator") -> str:
    """A whole page. `body` and `style` are markup, and may hold one `animator`."""
    return (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f"{generator(kind)}\n"
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<title>{text(title)}</title>\n<link rel="icon" href="data:,">\n'
        f"<style>\n{_source('animator.css')}{style}</style>\n"
        f'<script type="importmap">{_import_map()}</script>\n'
        f"</head>\n<body>\n{body}\n</body>\n</html>\n"
    )


def animator(replays: Sequence[tuple[str, bytes]], *, whole_page: bool) -> str:
    """The markup that plays replay files side by side, each under its label."""
    data = "".join(
        f'<script type="application/x-texsim-replay" data-label="{text(label)}">'
        f"{b64encode(contents).decode()}</script>\n"
        for label, contents in replays
    )
    return (
        f'<div class="animator{" whole-page" * whole_page}">\n{_source("controls.html")}{data}'
        '</div>\n<script type="module">import "animator/main.js";</script>'
    )


def _source(name: str) -> str:
    return (_SOURCES / name).read_text(encoding="utf-8")


def _import_map() -> str:
    """A page opened from disk may not load modules from files, so each is an address itself."""
    addresses = {}
    for name in sorted(entry.name for entry in _SOURCES.iterdir() if entry.name.endswith(".js")):
        source = _source(name).replace(' from "./', ' from "animator/')
        encoded = b64encode(f"{source}//# sourceURL={name}\n".encode()).decode()
        addresses[f"animator/{name}"] = f"data:text/javascript;base64,{encoded}"
    return json.dumps({"imports": addresses}, indent=0)
