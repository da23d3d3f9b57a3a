"""Follows the manual's worked examples, and renews their pictures and the tour's printed output.

    pip install ".[test]" && python benchmarks/manual_pictures.py [tour] [impact] [evaluation] ...

Read the pages afterwards: their sentences say what the pictures show.
"""

import argparse
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from texsim.files import write_whole

DOCS = Path(__file__).resolve().parents[1] / "docs"
IMAGES = DOCS / "images"
TEXSIM = [sys.executable, "-X", "utf8", "-m", "texsim"]
WIDTH = 1000


def follow(name: str, folder: Path, *commands: str) -> dict[str, str]:
    """Gives a page's uses of these commands, and returns what each printed last."""
    printed = {}
    for line in re.findall(r"(?m)^texsim (.*)", (DOCS / name).read_text(encoding="utf-8")):
        words = shlex.split(line)
        if words[0] in commands:
            printed[words[0]] = subprocess.check_output(
                [*TEXSIM, *words], cwd=folder, encoding="utf-8"
            )
    return printed


def photograph(page: Page, file: Path, first: str, last: str, image: str) -> None:
    """From the top of one element to the bottom of another."""
    page.goto(file.as_uri())
    top, bottom = (page.locator(each).first.bounding_box() for each in (first, last))
    height = bottom["y"] + bottom["height"] - top["y"]
    clip = {"x": 0, "y": max(top["y"] - 8, 0), "width": WIDTH, "height": height + 16}
    page.screenshot(path=IMAGES / image, full_page=True, clip=clip)


def after(heading: str, tag: str) -> str:
    return f"xpath=//h2[starts-with(., '{heading}')]/following::{tag}"


def photograph_section(page: Page, file: Path, heading: str, tag: str, image: str) -> None:
    photograph(page, file, after(heading, tag), after(heading, tag), image)


def photograph_editor(page: Page, folder: Path) -> None:
    command = [*TEXSIM, "edit", "first.toml", "--no-browser", "--port=0"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            page.set_viewport_size({"width": 1366, "height": 768})
            page.goto(server.stdout.readline().strip())
            page.get_by_text("10 runs", exact=True).first.wait_for(timeout=300_000)
            page.screenshot(path=IMAGES / "first-editor.png")
        finally:
            server.terminate()


def tour(page: Page, folder: Path) -> None:
    printed = follow("tour.md", folder, "plot", "run", "compare")
    table = printed["run"].split("\n\n")[1].partition("\nWB")[0]
    verdicts = re.search(r"(?ms)^Design .*?\n$", printed["compare"])[0].rstrip()
    blocks = iter([table, verdicts])
    text = (DOCS / "tour.md").read_text(encoding="utf-8")
    text = re.sub(r"(?s)```text\n.*?```", lambda _: f"```text\n{next(blocks)}\n```", text)
    write_whole(DOCS / "tour.md", text)
    shutil.copy(folder / "first.png", IMAGES / "first-plan.png")
    report, study = folder / "first-results/report.html", folder / "first-compare/study.html"
    photograph(page, report, "h1", after("Findings", "ul"), "report.png")
    photograph_section(page, report, "Time-space", "figure", "time-space.png")
    photograph_section(page, study, "By movement", "table", "first-compare.png")
    photograph_editor(page, folder)


def impact(page: Page, folder: Path) -> None:
    follow("impact-study.md", folder, "import", "compare")
    study = folder / "pm-compare/study.html"
    photograph_section(page, study, "By movement", "table", "impact-study.png")


def evaluation(page: Page, folder: Path) -> None:
    follow("control-evaluation.md", folder, "import", "evaluate")
    study = folder / "elm-peak-evaluate/study.html"
    photograph(page, study, "h1", after("By movement", "table"), "control-evaluation.png")


def retiming(page: Page, folder: Path) -> None:
    follow("retiming.md", folder, "import", "optimize", "compare")
    study = folder / "node-compare/study.html"
    photograph_section(page, study, "By movement", "table", "retiming.png")


def main() -> None:
    examples = {each.__name__: each for each in (tour, impact, evaluation, retiming)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", nargs="*", default=list(examples), help="default: all")
    names = parser.parse_args().examples
    if unknown := set(names) - set(examples):
        parser.error(f"{min(unknown)} is not one of {', '.join(examples)}")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        shutil.copytree(DOCS / "examples", folder, dirs_exist_ok=True)
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        for name in names:
            page = browser.new_page(viewport={"width": WIDTH, "height": 800})
            examples[name](page, Path(folder))


if __name__ == "__main__":
    main()
