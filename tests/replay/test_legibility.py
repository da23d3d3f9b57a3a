"""Names, clocks and labels can be read whole, on a small screen too."""

import re

import pytest
from handmade_replay import driving_east, write_replay
from PIL import Image

from texsim.cli import main
from texsim.report.study.plots import Bar, bars

NAMES = [f"Main Street and Oak Avenue, {word}" for word in ("existing", "proposed")]


def test_designs_side_by_side_keep_their_whole_names(show, tmp_path):
    files = [write_replay(tmp_path / f"{k}.txr", [[]], name=name) for k, name in enumerate(NAMES)]
    titles = show(*files).page.locator(".pane .title")
    assert titles.locator("b").all_text_contents() == NAMES
    whole = "(it) => it.scrollWidth <= it.clientWidth && it.scrollHeight <= it.clientHeight"
    assert all(title.evaluate(whole) for title in titles.all())
    figure = str(bars("Delay", [Bar(name, 30.0, 1.0) for name in NAMES], "", 380))
    assert re.findall(r"<text[^>]*>(Main[^<]*)", figure) == NAMES


def test_the_clock_runs_on_after_a_typed_jump_and_fits_past_an_hour(show, tmp_path):
    screen = show(write_replay(tmp_path / "a.txr", driving_east(), interval=300.0))
    clock = screen.control("Time")
    screen.control("Play").click()
    clock.fill("9:58:00")
    clock.press("Enter")
    has_run_on = "(it) => /^9:58:(0[1-9]|[1-5])/.test(it.value)"
    screen.page.wait_for_function(has_run_on, arg=clock.element_handle())
    assert clock.evaluate("(it) => it.scrollWidth <= it.clientWidth")


def test_labels_of_close_events_do_not_overprint(show, tmp_path):
    marks = [{"time": k, "kind": "crash", "words": f"Crash {k}", "point": [k, 0]} for k in range(3)]
    screen = show(write_replay(tmp_path / "a.txr", driving_east(5), {"marks": marks}))
    screen.page.evaluate("""() => {
        window.heights = {};
        CanvasRenderingContext2D.prototype.fillText = (words, x, y) => { heights[words] = y; };
    }""")
    screen.control("Places of marked events").check()
    heights = sorted(screen.ask("[0, 1, 2].map((k) => heights['Crash ' + k])"))
    assert min(heights[1] - heights[0], heights[2] - heights[1]) >= 12


@pytest.mark.filterwarnings("ignore:The engine is not compiled")
def test_the_figures_of_a_report_can_be_read_on_a_phone(show, tmp_path):
    short = ["--set", "run.warmup=0", "--set", "run.duration=120", "--runs", "1"]
    assert main(["run", "four-leg-signal", *short, "--out", str(tmp_path / "out")]) == 0
    page = show(tmp_path / "out" / "report.html").page
    page.set_viewport_size({"width": 375, "height": 700})
    sizes = page.evaluate("""[...document.querySelectorAll("figure > svg")].map(
        (it) => Number.parseFloat(getComputedStyle(it).fontSize) * it.getScreenCTM().a)""")
    assert len(sizes) > 3
    assert min(sizes) >= 10
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


@pytest.mark.parametrize("kind", ["png", "jpeg"])
def test_an_aerial_image_that_is_cut_short_is_refused(tmp_path, capsys, kind):
    photo = tmp_path / f"site.{kind}"
    Image.effect_noise((200, 200), 50).save(photo)
    photo.write_bytes(photo.read_bytes()[:5000])
    (tmp_path / "site.toml").write_text(f'aerial = {{ image = "{photo.name}", width = 80 }}')
    replay = write_replay(tmp_path / "a.txr", [[]])
    options = ["--overlay", str(tmp_path / "site.toml"), "--out", str(tmp_path / "a.html")]
    assert main(["view", str(replay), *options]) == 2
    assert "is damaged or cut short" in capsys.readouterr().err
