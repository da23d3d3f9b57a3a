"""Starting `texsim edit`, and working its page as a user does."""

import http.client
import itertools
import json
import os
import subprocess
import sys
import tomllib
from pathlib import Path
from urllib.parse import urlsplit

from texsim.scenario.io import ready_scenarios

SHORT_RUN = "\n[run]\nwarmup = 0\nduration = 90\nstep = 0.5\n"
WITHOUT_RUNS = """{
    const real = fetch;
    const spared = (address) => address === "job/results" && !window.simulating;
    window.fetch = async (address, request) =>
        spared(address) ? new Response('{"done": true}\\n') : real(address, request);
}"""
LEAVE = """async () => {
    const { state, set } = await import("./core/state.js");
    for (const design of state.designs) await design.turns.then(() => design.draft.sending);
    set({ design: null, designs: [], toast: null, unfolded: new Set() });
    state.dialog?.close(null);
    document.getElementById("editor").hidden = true;
}"""
OPEN = """async (simulating) => {
    const { state, set } = await import("./core/state.js");
    const { openFile, refreshFolder } = await import("./core/files.js");
    Object.assign(window, { simulating });
    set({ design: null, designs: [] });
    await refreshFolder();
    await openFile("site.toml");
    document.getElementById("editor").hidden = false;
}"""
WARNINGS_FAIL = {"PYTHONWARNINGS": "error::RuntimeWarning"}
_VISITS = itertools.count()


class Server:
    def __init__(self, folder, *arguments):
        folder.mkdir(exist_ok=True)
        self.folder = folder
        command = ["edit", "--no-browser", "--port=0", "--jobs=1", *arguments]
        self.process = subprocess.Popen(
            [sys.executable, "-m", "texsim", *command],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])} | WARNINGS_FAIL,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.address = self.process.stdout.readline().strip()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.communicate()

    def request(self, method, path, body=None, **headers):
        """The status and the body. A path that starts with "/" lacks the token."""
        parts = urlsplit(self.address)
        connection = http.client.HTTPConnection(parts.netloc)
        try:
            connection.request(
                method, path if path[:1] == "/" else parts.path + path, body, headers
            )
            response = connection.getresponse()
            return response.status, response.read()
        finally:
            connection.close()

    def ask(self, question, /, **body):
        return json.loads(self.request("POST", f"ask/{question}", json.dumps(body))[1])


class Screen:
    def __init__(self, page, server=None):
        self.page, self.server, self.troubles = page, server, []
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: self.troubles.append(error.stack))
        page.on("console", lambda said: said.type == "error" and self.troubles.append(said.text))
        page.on("request", self._check_address)
        page.add_init_script(WITHOUT_RUNS)
        page.on("dialog", lambda dialog: dialog.accept())

    def _check_address(self, request):
        if not request.url.startswith((self.server.address, "data:", "blob:")):
            self.troubles.append(request.url)

    def go(self, place=""):
        # The query is new each time, so that the page loads afresh whatever its # part.
        self.page.goto(f"{self.server.address}?{next(_VISITS)}{place}")
        self.page.wait_for_selector(".shell, .home")
        return self.settle()

    def leave(self):
        """Close the designs and let their drafts arrive, before the folder is emptied."""
        self.page.evaluate(LEAVE)

    def open(self, text, simulating=False):
        """As site.toml. Unless it is `simulating`, it gets no results, which spares the runs."""
        self.file.write_text(text)
        if self.page.url == "about:blank":
            self.go("#path=site.toml")
        self.page.evaluate(OPEN, simulating)
        return self.settle()

    def edit(self, ready):
        return self.open(ready_scenarios.find(ready) + SHORT_RUN)

    @property
    def file(self):
        return self.server.folder / "site.toml"

    def settle(self):
        self.page.wait_for_selector("#editor[aria-busy=false]")
        return self

    def the(self, label):
        return self.page.locator(f'[aria-label="{label}"]').first

    def button(self, name):
        by_words = self.page.locator("button").get_by_text(name, exact=True)
        exact = self.page.locator(f'button:text-is("{name}")')
        return (
            self.page.locator(f'[aria-label="{name}"]:is(button, [role=button])')
            .or_(exact)
            .or_(by_words)
            .last
        )

    def press(self, *names):
        for name in names:
            self.button(name).dispatch_event("click")
            self.settle()

    def type(self, label, text):
        self.the(label).fill(text)
        self.the(label).press("Enter")
        self.settle()

    def choose(self, label, words):
        self.the(label).select_option(label=words)
        self.settle()

    def see(self, words):
        self.page.get_by_text(words).first.wait_for()

    def see_saved(self):
        self.page.wait_for_selector(".saved:not(.not)")

    def pixel(self, x, y):
        """Of a point of the ground, in feet."""
        return self.page.evaluate(
            """async (point) => {
                const { camera } = await import("./plan/camera.js");
                await new Promise(requestAnimationFrame);
                const { left, top } = camera.surface.getBoundingClientRect();
                const [x, y] = camera.view.pixel(point);
                return [left + x, top + y];
            }""",
            [x, y],
        )

    def pixels_a_foot(self):
        return self.pixel(1, 0)[0] - self.pixel(0, 0)[0]

    def middle(self, locator):
        box = locator.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(self, start, right, down):
        x, y = start
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + right, y + down, steps=2)
        self.page.mouse.up()
        self.settle()

    def upload(self, name, *files):
        with self.page.expect_file_chooser() as chooser:
            self.button(name).click()
        chooser.value.set_files(list(files))

    @property
    def text(self):
        """The design as it stands, saved or not."""
        return self.settle().page.evaluate(
            "import('./core/state.js').then((m) => m.state.design.text)"
        )

    @property
    def keys(self):
        return tomllib.loads(self.text)

    def leg(self, name):
        return self.keys["approaches"][name]

    def save(self):
        self.page.keyboard.press("Control+s")
        self.see_saved()
