"""Showing a page in the user's browser."""

import webbrowser
from pathlib import Path


def open_in_browser(address: str) -> bool:
    try:
        browser = webbrowser.get()
    except webbrowser.Error:
        return False
    # A browser for the terminal would take it over, and could show nothing.
    in_terminal = Path(browser.name).name in ("lynx", "links", "elinks", "w3m", "www-browser")
    return not in_terminal and browser.open(address)
