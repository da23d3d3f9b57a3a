"""Times the editor in Chromium, on `eight-phase`. Exits with 1 if a target is missed.

    pip install ".[test]" && python benchmarks/editor_speed.py

The figures are wall time, so they need a machine that is otherwise idle.
"""

import re
import shutil
import statistics
import subprocess
import sys
import tempfile

from playwright.sync_api import Page, sync_playwright

MOVES, CHANGES = 40, 7
DRAG_TARGET, RESULTS_TARGET = 0.1, 2.0

# From an event until the page has what `ready` asks for, and has drawn the frame that shows it.
WATCH = """async ([type, ready]) => {
  const { state } = await import("./core/state.js");
  const before = { scene: state.design.told.scene, results: state.design.results };
  const has = {
    plan: () => state.design.told.scene !== before.scene,
    results: () => state.design.results !== before.results
      && state.design.results.inputs === state.design.inputs,
  }[ready];
  window.waited = new Promise((resolve) => {
    const look = (since) => requestAnimationFrame(() =>
      has() ? setTimeout(() => resolve((performance.now() - since) / 1000)) : look(since));
    addEventListener(type, (event) => look(event.timeStamp), { once: true, capture: true });
  });
}"""


def drag_times(page: Page, handle: str, right: float, down: float) -> list[float]:
    """Each step is long enough to change the design."""
    box = page.locator(f'[aria-label="{handle}"] circle').bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    times = []
    for step in range(2, 2 + MOVES // 2):
        page.evaluate(WATCH, ["pointermove", "plan"])
        page.mouse.move(x + right * step, y + down * step)
        times.append(page.evaluate("window.waited"))
    page.mouse.up()
    page.keyboard.press("Control+z")
    return times


def result_times(page: Page) -> list[float]:
    """Each change comes while the runs of the one before are still going."""
    page.get_by_role("button", name="Volumes").click()
    field, times = page.get_by_label("EB T volume", exact=True), []
    for change in range(CHANGES):
        field.fill(str(870 + 10 * change))
        page.evaluate(WATCH, ["change", "results"])
        field.press("Enter")
        times.append(page.evaluate("window.waited"))
    return times


def main() -> int:
    command = [sys.executable, "-m", "texsim", "edit", "eight-phase", "--no-browser", "--port=0"]
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        server = subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True)
        try:
            browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(server.stdout.readline().strip())
            page.get_by_text(re.compile(r"Run \d+ of|\d+ runs")).first.wait_for()
            drags = drag_times(page, "Bay length of EB lane 1", 8, 0)
            drags += drag_times(page, "Bearing of NB", 9, 0)
            results = result_times(page)
        finally:
            server.terminate()
            server.wait()
    slow_drag = statistics.quantiles(drags, n=20)[-1]
    print(f"The plan follows a drag: median {statistics.median(drags):.3f} s,", end=" ")
    print(f"95th percentile {slow_drag:.3f} s (target {DRAG_TARGET} s)")
    print(f"First results after a change: median {statistics.median(results):.2f} s,", end=" ")
    print(f"slowest {max(results):.2f} s (target {RESULTS_TARGET:g} s)")
    return int(slow_drag > DRAG_TARGET or max(results) > RESULTS_TARGET)


if __name__ == "__main__":
    sys.exit(main())
