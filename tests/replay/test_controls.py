"""The animator's controls, in a real browser."""

import pytest
from handmade_replay import driving_east, write_replay
from PIL import Image
from pytest import approx

MARKS = [
    {"time": 20, "kind": "max-out", "words": "Phase 2 maxes out"},
    {"time": 21, "kind": "conflict", "words": "Near miss"},
    {"time": 45, "kind": "crash", "words": "Vehicles 7 and 9 crash", "point": [700, 0]},
]


@pytest.fixture
def replay(tmp_path):
    return write_replay(tmp_path / "oak.txr", driving_east(), {"marks": MARKS})


@pytest.fixture
def screen(show, replay):
    return show(replay)


def shown_time(screen):
    screen.ask("0")
    return screen.control("Time").input_value()


def wait_for_time(screen, words):
    screen.page.wait_for_function(
        "([field, words]) => field.value === words",
        arg=[screen.control("Time").element_handle(), words],
    )


def test_it_steps_scrubs_and_jumps(screen):
    screen.type("Time", "0:12.3")
    for button, expected in (("forward", "0:12.5"), ("forward", "0:13.0"), ("back", "0:12.5")):
        screen.control(f"Step {button}").click()
        assert shown_time(screen) == expected
    screen.control("Timeline").click()
    assert screen.ask("player.time") == approx(30, abs=0.2)
    screen.control("Timeline").press("ArrowLeft")
    assert screen.ask("player.time") == approx(25, abs=0.2)
    screen.type("Time", "9999")
    assert shown_time(screen) == "1:00.0"
    screen.type("Time", "noon")
    assert shown_time(screen) == "1:00.0"
    assert "12:30" in screen.page.get_by_role("status").inner_text()


def test_it_plays_both_ways_at_any_speed_and_loops(screen):
    screen.type("Speed", "77.5")
    screen.control("Faster").click()
    ticks = "(player.direction = 1, player.tick(5), player.tick(5.1), player.play(0), player.time)"
    assert screen.ask(ticks) == approx(15.5)  # A tenth of a second at 155 times.
    screen.control("Play").click()
    wait_for_time(screen, "1:00.0")
    screen.control("Play").wait_for()
    screen.control("Play backwards").click()
    wait_for_time(screen, "0:00.0")
    screen.control("Loop").check()
    screen.control("Play").click()
    comes_round = """new Promise((done) => {
        let last = player.time;
        player.watchers.push(() => {
            if (player.time < last) done(player.direction);
            last = player.time;
        });
        setTimeout(done, 20000, "never");
    })"""
    assert screen.ask(comes_round) == 1
    screen.control("Pause").click()
    assert shown_time(screen) == shown_time(screen)


def test_the_mouse_pans_and_zooms_about_the_pointer(screen):
    mouse, (x, y) = screen.page.mouse, screen.pixel(60, 60)
    mouse.move(x, y)
    mouse.down()
    mouse.move(x + 50, y + 30)
    mouse.up()
    assert screen.pixel(60, 60) == approx((x + 50, y + 30), abs=1)
    scale = screen.ask("player.lookout.scale")
    mouse.wheel(0, -300)
    screen.ask("0")
    assert screen.ask("player.lookout.scale") > 1.5 * scale
    assert screen.pixel(60, 60) == approx((x + 50, y + 30), abs=2)
    screen.page.get_by_role("button", name="Fit").click()
    assert screen.pixel(60, 60) == approx((x, y), abs=1)


def test_two_fingers_zoom_and_pan(screen):
    session = screen.page.context.new_cdp_session(screen.page)
    scale, under = screen.ask("[player.lookout.scale, player.panes[0].view.point([350, 200])]")
    for kind, places in (("Start", (300, 400)), ("Move", (300, 500)), ("End", ())):
        touches = [{"x": x, "y": 200, "id": k} for k, x in enumerate(places)]
        session.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touches})
    assert screen.ask("player.lookout.scale") == approx(2 * scale)
    assert screen.pixel(*under) == approx((400, 200), abs=2)


def test_the_keyboard_is_enough(screen):
    keys, (x, y) = screen.page.keyboard, screen.pixel(0, 0)
    scale = screen.ask("player.lookout.scale")
    for key in ("ArrowRight", "ArrowUp"):
        keys.press(key)
    assert screen.pixel(0, 0) == approx((x - 60, y + 60), abs=1)
    keys.type("0+..,.]]v")
    state = screen.ask("[player.lookout.scale, player.time, player.speed, player.followed]")
    assert state == approx([1.4 * scale, 1.0, 4, 7])
    keys.type(" ")
    assert screen.ask("player.direction") == 1
    nameless = """[...document.querySelectorAll("button, input, select, canvas")].filter((each) =>
        !(each.ariaLabel || each.labels?.length || /\\w{3}/.test(each.textContent)))
        .map((each) => each.outerHTML)"""
    assert screen.ask(nameless) == []


def test_a_click_follows_a_vehicle_and_tells_why_it_waits(screen):
    screen.page.mouse.click(*screen.pixel(18, -90))
    screen.ask("0")
    card = screen.page.locator(".card").text_content()
    for words in ("Vehicle 9", "yielding to 7", "0.0 mph", "\N{MINUS SIGN}2.5 ft/s²", "41 s"):
        assert words in card
    screen.type("Follow vehicle", "7")
    screen.type("Time", "40")
    assert screen.ask("[player.panes[0].view.x, player.panes[0].view.y]") == approx(
        [60, -12], abs=0.5
    )
    screen.page.keyboard.press("Escape")
    screen.page.locator(".card").wait_for(state="hidden")


def test_marks_jump_to_just_before_their_events(screen):
    screen.control("0:45.0 Vehicles 7 and 9 crash").click()
    assert screen.ask("[player.time, player.lookout.x]") == [42, 700]
    for expected in (18, 17):
        screen.control("Previous event").click()
        assert screen.ask("player.time") == expected
    screen.control("Kind of event").select_option("crash")
    screen.control("Next event").click()
    assert screen.ask("player.time") == 42


def test_four_runs_share_one_clock_and_one_picture(show, replay, tmp_path):
    name = "</script><img src=x> & <b>"
    short = write_replay(tmp_path / "short.txr", driving_east(10), name=name, units="metric")
    screen = show(replay, short, replay, replay)
    screen.type("Time", "30")
    firsts = screen.ask("player.panes.map((pane) => pane.vehicles[0]?.units[0].x ?? null)")
    assert firsts == [20, None, 20, 20]
    assert screen.page.locator(".title").nth(1).text_content() == f"{name}not recorded"
    with screen.page.expect_download() as saving:
        screen.control("Save a picture").click()
    stage = screen.page.locator(".stage").bounding_box()
    with Image.open(saving.value.path()) as picture:
        assert picture.size == approx((stage["width"], stage["height"] + 60), abs=1)
        assert picture.getpixel((picture.width * 3 // 4, picture.height - 130))[:3] == (80, 85, 93)


def test_a_saved_picture_has_the_legend_of_its_colours(screen):
    screen.page.get_by_label("Colour by").select_option("turn")
    with screen.page.expect_download() as saving:
        screen.control("Save a picture").click()
    with Image.open(saving.value.path()) as picture:
        swatches = [picture.getpixel((18 + 150 * k, picture.height - 11))[:3] for k in (1, 2)]
    assert swatches == [(255, 179, 92), (124, 196, 255)]
