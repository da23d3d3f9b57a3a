"""What the animator draws, in a real browser."""

import itertools
import math

import pytest
from handmade_replay import scene_of, vehicle, write_replay
from PIL import Image

import texsim
from replay import Flag

ASPHALT, CRASHED, BLOCKED = "#50555d", "#e01e1e", "#ff8c1a"
THROUGH_AND_TURNS = {"#ffb35c", "#7cc4ff", "#6fe0b0"}
NASTY = "</script><img src=x onerror=alert(1)> & Oak"


@pytest.mark.filterwarnings("ignore:The engine is not compiled")
def test_the_report_draws_vehicles_where_the_simulation_put_them(show, tmp_path):
    changes = ["run.warmup=0", "run.duration=60", "approaches.NB.heavy=50", f"name='{NASTY}'"]
    scenario = texsim.load("all-way-stop", changes)
    texsim.run(scenario, runs=1, out=tmp_path)
    screen = show(tmp_path / "report.html")
    assert screen.page.locator("h1").inner_text() == screen.page.title() == NASTY
    simulation, worst, nearest = texsim.Simulation(scenario), 0.0, []
    for _ in range(84):
        simulation.advance(0.7)  # So that most times lie between frames.
        drawn = screen.page.evaluate(
            """async (time) => {
                const [pane] = (await import("animator/main.js")).player.panes;
                pane.advance(time);
                return pane.vehicles.flatMap((v) => v.units.map(({x, y}) => [v.number, x, y]));
            }""",
            simulation.time,
        )
        for body in simulation.bodies():
            middle = ((body.front_x + body.rear_x) / 2, (body.front_y + body.rear_y) / 2)
            worst = max(worst, min(math.dist(middle, at) for n, *at in drawn if n == body.vehicle))
            if math.dist(body[1:3], body[3:5]) < 19 and body.speed > 5:
                nearest.append((math.hypot(*middle), simulation.time, middle))
    assert worst < 0.5
    _, time, middle = min(nearest)
    screen.page.get_by_role("button", name="Layers").click()
    screen.page.get_by_label("Colour by").select_option("turn")
    screen.page.get_by_label("Zoom in").click(click_count=2)
    screen.type("Time", "0")
    assert screen.colour(*middle) == ASPHALT
    screen.type("Time", f"{time:.1f}")
    assert screen.colour(*middle) in THROUGH_AND_TURNS


def test_a_trailer_bends_and_lamps_are_on_the_right_corners(show, tmp_path):
    semi = vehicle(1, (10, 15, 90), (-6, -11, 45))
    car = vehicle(2, (25, -20, 90), flags=Flag.LEFT_SIGNAL | Flag.BRAKING)
    screen = show(write_replay(tmp_path / "a.txr", [[semi, car]]))
    screen.page.keyboard.type("++++")
    assert screen.colour(-6 - 14, -11 - 14) == "#eef0f2"
    assert screen.colour(10, -20) == ASPHALT
    assert [screen.colour(25 + side * 3.3, -12.9) == "#ffb400" for side in (-1, 1)] == [True, False]
    assert screen.colour(27.2, -27.7) == "#ff2a1f"


def test_every_layer_changes_the_picture(show, tmp_path):
    flagged = [vehicle(k + 1, (-130 + 32 * k, -12, 0), flags=1 << k) for k in range(8)]
    log = {
        "marks": [{"time": 0, "kind": "crash", "words": "Bang", "point": [0, 0]}],
        "pedestrians": [[0, 5, 0, 1, 8, 28]],
    }
    block = [{"name": "Bank", "outline": [[40, 40], [80, 40], [80, 80]]}]
    replay = write_replay(tmp_path / "a.txr", [flagged], log, "pedestrians", obstructions=block)
    photo = Image.new("RGB", (20, 10), "#102030")
    photo.paste("#405060", (10, 0, 20, 10))
    photo.save(tmp_path / "photo.png")
    (tmp_path / "site.toml").write_text(
        'aerial = { image = "photo.png", width = 80, centre = [-100, 90], rotation = 90 }\n'
        "arcs = [{ centre = [100, -100], radius = 30 }]"
    )
    screen = show(replay, "--overlay", tmp_path / "site.toml")
    assert (screen.colour(-100, 115), screen.colour(-100, 65)) == ("#102030", "#405060")
    assert (screen.colour(-35, -12), screen.colour(-3, -12)) == (CRASHED, BLOCKED)
    switches = screen.page.get_by_role("group", name="Layers").locator("label").all()
    assert len(switches) == 18
    pictures = [screen.picture()]
    for switch in switches:
        switch.dispatch_event("click")
        pictures.append(screen.picture())
    for way in ("class", "turn", "speed", "delay"):
        screen.page.get_by_label("Colour by").select_option(way)
        pictures.append(screen.picture())
    # The ring diagram is the one layer that is not on the canvas.
    assert len(set(pictures)) == len(pictures) - 1
    assert screen.page.locator(".rings").is_hidden()


def test_wrecks_emergency_vehicles_and_those_who_react_to_them_are_marked(show, tmp_path):
    flags = (Flag.CRASHED, Flag.LIGHT_BAR, Flag.HEEDS_EMERGENCY, Flag.HEEDS_MESSAGE)
    frame = [vehicle(k + 1, (30 * k - 40, 0, 0), flags=flag) for k, flag in enumerate(flags)]
    frame.append(vehicle(5, (20, -25, 0), (-10, -25, 0), flags=Flag.BLOCKED_BY_CRASH))
    screen = show(write_replay(tmp_path / "a.txr", [frame]))
    screen.page.keyboard.type("+++")
    signs = {
        "Crashed": [(CRASHED, -40, 0), (BLOCKED, 25, -25), (BLOCKED, -20, -25)],
        "light bars": [("#ff1f4b", -10, 0), ("#2f7bff", -10, 0)],
        "(E)": [("#1f5bff", 20, 0)],
        "(M)": [("#0b8457", 50, 0)],
    }
    for layer, places in signs.items():
        assert min(screen.area_of(*place) for place in places) > 30
        screen.page.get_by_label(layer).uncheck()
        assert max(screen.area_of(*place) for place in places) == 0


def test_a_pedestrian_who_waits_is_seen_behind_the_curb(show, tmp_path):
    (x, y), far = scene_of("pedestrians")["crosswalks"][0]["ends"]
    behind = [3 * (at - to) / math.dist((x, y), far) for at, to in zip((x, y), far, strict=True)]
    log = {"pedestrians": [[1, 3, 0, 0, -3, -3]]}
    screen = show(write_replay(tmp_path / "a.txr", [[]] * 9, log, "pedestrians"))
    counts = []
    for time in "024":
        screen.type("Time", time)
        counts.append(screen.area_of("#e0219a", x + behind[0], y + behind[1]))
    assert counts[0] == counts[2] == 0
    assert counts[1] > 30


def test_signal_heads_and_signs_leave_a_u_turn_lane_in_sight(show, tmp_path):
    screen = show(write_replay(tmp_path / "a.txr", [[]], scenario="diamond"))
    middles = []
    for road in scene_of("diamond")["roads"]:
        cos, sin = math.cos(road["heading"]), math.sin(road["heading"])
        for lane, back in itertools.product(road["lanes"], (5, 8, 11)):
            along, right, (x, y) = lane["end"] - back, lane["offset"], road["origin"]
            if road["to"] is not None:
                middles.append((x + along * cos + right * sin, y + along * sin - right * cos))
    colours = """it.map((point) => player.panes[0].canvas.getContext("2d")
        .getImageData(...player.panes[0].view.pixel(point), 1, 1).data.join())"""
    with_signals = screen.ask(colours, middles)
    screen.page.get_by_label("Signals and signs").uncheck()
    assert screen.ask(colours, middles) == with_signals


def test_a_replay_offers_only_the_layers_that_it_can_have(show, tmp_path):
    screen = show(write_replay(tmp_path / "a.txr", [[]], scenario="skewed"))
    offered = screen.page.get_by_role("group", name="Layers").inner_text().lower()
    assert "brake lights" in offered
    for absent in ("ring", "detector", "pedestrian", "aerial"):
        assert absent not in offered


def test_heads_detectors_and_timers_follow_their_tracks(show, tmp_path):
    paths = scene_of("pedestrians")["paths"]
    left = next(k for k, path in enumerate(paths) if (path["road"], path["turn"]) == (0, "L"))
    tracks = {
        f"signal.{left}": [[1, 3], [2, 1], [3, 2], [4, 1], [5, 0]],
        "detector.0": [[1, 1], [3, 0]],
        "ring.0": [[1, 2, 2, 0, 1, 6, 4.5, 31]],
        "call.4": [[1, 1]],
    }
    screen = show(write_replay(tmp_path / "a.txr", [[]] * 12, {"tracks": tracks}, "pedestrians"))
    lenses = """import("animator/signals.js").then(({ lensesOf }) => it.map((time) => {
        const [{ replay, signals }] = player.panes;
        return lensesOf(replay, signals[0].heads[0], time, true)
            .map((lens) => (lens ? lens.colour[0] + (lens.turn || "") : "-")).join(" ");
    }))"""
    assert screen.ask(lenses, [1, 2, 3, 4, 5]) == ["- - gL", "- yL -", "- - g", "- y -", "r - -"]
    states = """import("animator/activity.js").then(({ detectorState }) =>
        it.map((time) => detectorState(player.panes[0].replay, 0, time)))"""
    assert screen.ask(states, [0, 1.1, 2, 3.1, 4]) == [
        "empty",
        "entered",
        "occupied",
        "left",
        "empty",
    ]
    screen.type("Time", "3")
    screen.ask("0")
    panel = screen.control("Ring and barrier diagram").first.text_content()
    assert panel == "2green4callΦ2 green 2.0 smin 3.0 · gap 1.5 · max 28.0"
