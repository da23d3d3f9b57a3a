import shutil
from pathlib import Path

import pytest

from texsim.cli import main

BROWSER = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if BROWSER is None:
        pytest.skip("there is no Chromium on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=BROWSER, args=["--disable-gpu"])


class Screen:
    """A page as a user has it, with a way to the pixels of its first canvas."""

    def __init__(self, page):
        self.page = page

    def ask(self, expression, argument=None):
        """Evaluate once the next picture has been drawn; `player` and `it` are in scope."""
        return self.page.evaluate(
            f"""async (it) => {{
                const {{ player }} = await import("animator/main.js");
                await new Promise(requestAnimationFrame);
                return {expression};
            }}""",
            argument,
        )

    def control(self, name):
        return self.page.get_by_label(name, exact=True)

    def type(self, name, text):
        self.control(name).fill(text)
        self.control(name).press("Enter")
        self.control(name).blur()

    def pixel(self, x, y):
        """Of a point of the ground, worked out here from the view's centre and scale."""
        view = self.ask("player.panes[0].view")
        return (
            view["width"] / 2 + (x - view["x"]) * view["scale"],
            view["height"] / 2 - (y - view["y"]) * view["scale"],
        )

    def colour(self, x, y):
        pen = "player.panes[0].canvas.getContext('2d')"
        red, green, blue, _ = self.ask(
            f"[...{pen}.getImageData(...it, 1, 1).data]", self.pixel(x, y)
        )
        return f"#{red:02x}{green:02x}{blue:02x}"

    def area_of(self, colour, x, y):
        """The pixels of a colour within 25 of a point of the ground."""
        pen = "player.panes[0].canvas.getContext('2d')"
        near = f"new Uint32Array({pen}.getImageData(it[0] - 25, it[1] - 25, 50, 50).data.buffer)"
        wanted = int.from_bytes(bytes.fromhex(f"{colour[1:]}ff"), "little")
        return self.ask(f"{near}.filter((pixel) => pixel === {wanted}).length", self.pixel(x, y))

    def picture(self):
        """A checksum of the canvas."""
        return self.ask(
            """new Uint32Array(player.panes[0].canvas.getContext('2d')
                .getImageData(0, 0, ...player.panes[0].size).data.buffer)
                .reduce((sum, pixel) => (Math.imul(sum, 31) + pixel) | 0)"""
        )


@pytest.fixture
def show(browser, tmp_path):
    """Opens a page, or what `texsim view` makes of its arguments. Nothing may go wrong in it."""
    context = browser.new_context(
        viewport={"width": 1000, "height": 640}, reduced_motion="reduce", has_touch=True
    )
    troubles = []

    def opened(*arguments):
        file = Path(arguments[0])
        if file.suffix != ".html":
            file = tmp_path / "page.html"
            assert main(["view", *map(str, arguments), "--out", str(file)]) == 0
        page = context.new_page()
        page.on("pageerror", troubles.append)
        page.on("console", lambda said: said.type == "error" and troubles.append(said.text))
        own = (file.as_uri(), "data:")
        page.on("request", lambda asked: asked.url.startswith(own) or troubles.append(asked.url))
        page.goto(file.as_uri())
        screen = Screen(page)
        screen.ask("0")
        return screen

    yield opened
    context.close()
    assert troubles == []
