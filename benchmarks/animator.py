"""Times recording a replay, and the animator in Chromium. Exits with 1 if a target is missed.

    pip install ".[test]" && python benchmarks/animator.py

The browser runs with no screen and draws without a graphics card, so a desktop's is faster.
"""

import argparse
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

import texsim
from replay import Replay
from texsim.cli import main as texsim_command
from texsim.runs import simulate
from texsim.scenario.resolve.to_site import resolve
from texsim.simulation.traffic import COMPILED

REPEATS = 7
CROWD = 200
JAM = ["run.warmup=0", "run.duration=600"] + [
    f"approaches.{name}.volume.T=1500" for name in ("NB", "SB", "EB", "WB")
]

PLAYER = "(await import('animator/main.js')).player"
# Reading a pixel back makes the browser finish the drawing that it would otherwise put off.
DRAW = """async ([times, scale, panning]) => {
  const player = PLAYER;
  const [pane] = player.panes;
  if (scale) player.zoom(scale / player.lookout.scale);
  return times.map((time) => {
    const start = performance.now();
    player.time = time;
    if (panning) player.lookout.pan(0.5, 0.2);
    player.draw();
    pane.canvas.getContext('2d').getImageData(0, 0, 1, 1);
    const spent = performance.now() - start;
    return [spent, pane.vehicles.filter(({units: [{x, y}]}) => pane.view.shows([x, y], 0)).length];
  });
}""".replace("PLAYER", PLAYER)


def recording_cost(scenario: str, path: Path) -> tuple[float, float]:
    """The least CPU time of a run without and with a replay."""
    site = resolve(texsim.load(scenario))
    times: tuple[list[float], list[float]] = ([], [])
    for _ in range(REPEATS):
        for recorded in (False, True):
            with path.open("wb") as file:
                start = time.process_time()
                simulate(site, 1, 1, replay=file if recorded else None)
                times[recorded].append(time.process_time() - start)
    return min(times[0]), min(times[1])


def page_of(replay: Path) -> str:
    page = replay.with_suffix(".html")
    if texsim_command(["view", str(replay), "--out", str(page)]):
        sys.exit(2)
    return page.as_uri()


def time_browser(browser: str, hour: Path, jam: Path) -> dict[str, float]:
    crowded = next(f.time for f in Replay(jam).frames() if len(f.vehicles) >= CROWD + 25)
    end, address = Replay(hour).end, page_of(hour)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=browser, args=["--disable-gpu"])
        page = chromium.new_page(viewport={"width": 1600, "height": 1000}, reduced_motion="reduce")
        # A user's browser is running already, with its fonts loaded.
        page.set_content('<p style="font: 600 13px system-ui">Ready</p>')
        page.screenshot()
        start = time.perf_counter()
        page.goto(address)
        page.evaluate(DRAW, [[0.0], None, False])
        figures = {"open": time.perf_counter() - start}
        scattered = [(k * 0.618 % 1) * end for k in range(1, 61)]
        figures["seek"] = max(ms for ms, _ in page.evaluate(DRAW, [scattered, None, False])) / 1000
        page.goto(page_of(jam))
        for name, panning in (("draw", False), ("pan", True)):
            drawn = page.evaluate(DRAW, [[crowded + k / 60 for k in range(300)], 0.55, panning])
            if min(count for _, count in drawn) < CROWD:
                sys.exit(f"Fewer than {CROWD} vehicles were in sight.")
            figures[name] = statistics.quantiles([ms for ms, _ in drawn], n=20)[-1]
    return figures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--browser", default=shutil.which("chromium"), help="Chromium or Chrome")
    browser = parser.parse_args().browser
    if browser is None:
        parser.error("chromium is not on the PATH. Install it, or name a browser with --browser.")
    with tempfile.TemporaryDirectory() as folder:
        hour, jam = Path(folder, "hour.txr"), Path(folder, "jam.txr")
        plain, recorded = recording_cost("benchmark", hour)
        with jam.open("wb") as file:
            simulate(resolve(texsim.load("benchmark", JAM)), 1, 1, replay=file)
        megabytes, timed = hour.stat().st_size / 1e6, time_browser(browser, hour, jam)
    build = "compiled" if COMPILED else "interpreted"
    print(f"A run, {build}, takes {plain:.3f} s, and {recorded:.3f} s when recorded.")
    rows = (
        ("Recording adds, %", 100 * (recorded / plain - 1), 30),
        ("An hour's replay, MB", megabytes, 10),
        ("Opening it, s", timed["open"], 2),
        ("Slowest of 60 seeks, s", timed["seek"], 0.1),
        (f"Drawing {CROWD} vehicles, 95th percentile, ms", timed["draw"], 16),
        ("The same while panning, ms", timed["pan"], 16),
    )
    for name, value, most in rows:
        print(f"{name:<46}{value:7.3g}    at most {most}: {'met' if value <= most else 'MISSED'}")
    return 0 if all(value <= most for _, value, most in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
