"""Live results, the report, the animation and studies, in a real browser."""

import texsim

T_JUNCTION = """\
name = "Elm Street"
behavior.profile = "texas"  # It needs no fit to a saturation flow, so runs start sooner.
[run]
warmup = 0
duration = 60
step = 1

[approaches]
EB = { lanes = ["TR"], length = 200, volume = { T = 400, R = 50 } }
WB = { lanes = ["LT"], length = 200, volume = { L = 30, T = 400 } }
NB = { lanes = ["LR"], length = 200, volume = { L = 45, R = 85 } }

# The side street has far too much of the cycle.
[signal.phases]
2 = { protected = ["EBT", "EBR", "WBT"], permitted = ["WBL"], green = 8 }
4 = { protected = ["NBL", "NBR"], green = 45 }
"""


def test_the_figures_follow_a_change_and_are_those_of_texsim_run(screen):
    screen.open(T_JUNCTION, simulating=True).see("10 runs")
    screen.press("Control")
    screen.type("Phase 2 green", "0")
    screen.see("Stale: waiting for the errors")
    assert screen.page.locator(".plan.stale .card .result").count() > 0
    screen.type("Phase 2 green", "90")
    screen.see("10 runs")
    assert screen.page.locator(".stale").count() == 0
    screen.save()
    results = texsim.run(screen.file, jobs=1).to_dict()
    delay = results["intersection"]["control_delay"]
    summary = screen.the("Intersection results").text_content()
    assert f"{delay['mean']:.1f} s ± {delay['ci95']:.1f}" in summary
    left = results["movements"]["NBL"]
    cells = screen.page.locator(".card tr:has([aria-label=NBL]) td").all_text_contents()
    delay, ratio, queue = (
        left[name]["mean"] for name in ("control_delay", "v_c", "back_of_queue_95")
    )
    assert cells == [left["los"], f"{delay:.1f}", f"{ratio:.2f}", f"{queue:.0f}"]


def test_the_animation_and_the_report_are_one_click_away(screen):
    screen.open(T_JUNCTION).press("Animation")
    frame = screen.page.frame_locator("iframe")
    assert frame.locator(".pane .title b").text_content() == "Elm Street"
    screen.press("Report")
    assert frame.locator(".report h1").text_content() == "Elm Street"


def test_optimising_shows_progress_and_can_be_cancelled_or_applied(screen):
    screen.open(T_JUNCTION).press("Control", "Optimise the timing")
    screen.page.wait_for_function("() => document.querySelector('progress')?.value > 0")
    screen.press("Cancel")
    assert screen.text == T_JUNCTION
    screen.press("Optimise the timing", "Apply")
    phases = screen.keys["signal"]["phases"]
    assert phases["2"]["green"] > phases["4"]["green"]
    assert "# The side street" in screen.text


def test_an_alternative_gets_standard_phasing_and_is_compared_with_its_base(screen):
    screen.open(T_JUNCTION).press("Compare", "New alternative")
    screen.page.locator("dialog input").fill("Left arrow")
    screen.page.keyboard.press("Enter")
    screen.see("Now editing")
    screen.press("Leg WB", "Add a left-turn lane", "Control", "Left-turn phasing")
    screen.the("WB left turn").get_by_text("Protected", exact=True).click()
    screen.press("Apply")
    assert screen.the("Phase 1").count() == 1
    assert (screen.keys["base"], screen.leg("WB")["left_turn"]) == ("site.toml", "protected")
    assert "volume" not in screen.text
    screen.press("Compare", "Compare side by side")
    page = screen.page.frame_locator("iframe").locator("main, .report").first.text_content()
    assert "Left arrow has lower control delay than Elm Street" in page
    assert screen.file.read_text() == T_JUNCTION


def test_the_kinds_of_control_are_ranked_and_one_is_applied(screen):
    screen.open(T_JUNCTION).press("Control", "Rank the kinds of control", "Apply Roundabout")
    assert (screen.keys["roundabout"], "signal" in screen.keys) == ({}, False)
    assert screen.the("Circulating lanes").count() == 1
    screen.press("Undo", "Apply Two-way stop")
    assert "signal" not in screen.keys
    assert [screen.leg(name)["control"] for name in ("EB", "WB", "NB")] == ["none", "none", "stop"]
    assert (screen.keys["name"], screen.leg("NB")["lanes"]) == ("Elm Street", ["LR"])
