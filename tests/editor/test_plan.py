"""The plan and the forms, in a real browser."""

import math
import tomllib

from PIL import Image
from pytest import approx


def test_lanes_are_chosen_on_the_drawing_and_changed_beside_it(screen):
    screen.edit("four-leg-signal")
    x, y = screen.middle(screen.the("NB lane 1"))
    screen.page.mouse.click(x, y)
    screen.see("Northbound, lane 1")
    screen.type("Width", "10,5")
    screen.press("Leg NB", "Add a right-turn lane", "Add a through lane", "U-turn from lane 1")
    screen.type("Median width", "16")
    assert screen.leg("NB")["lanes"] == [
        {"turns": "UL", "bay": 120, "width": 10.5},
        "T",
        "T",
        {"turns": "R", "bay": 150},
    ]
    assert screen.leg("NB")["median"] == 16
    assert screen.the("NB lane 4").count() == 1
    screen.press("Remove lane 4", "Crosswalk")
    assert screen.leg("NB")["lanes"][1:] == ["T", "TR"]
    assert screen.keys["crosswalks"]["NB"]["phase"] == 2
    screen.page.keyboard.press("Escape")
    screen.press("Add a leg")
    assert screen.the("NE lane 1").count() == 1
    screen.press("Leg NE", "Remove this leg", "Diamond interchange")
    assert screen.leg("EB")["volume"] == {"TL": 110, "TT": 720, "R": 90}
    assert screen.the("EBI lane 1").count() == 1


def test_bays_bearings_detectors_and_obstructions_are_dragged(screen):
    screen.edit("coordinated")
    before, foot = screen.text, screen.pixels_a_foot()
    screen.drag(
        screen.middle(screen.the("Bay length of EB lane 1").locator("circle")), 60 * foot, 0
    )
    assert screen.leg("EB")["lanes"][0]["bay"] == 200 - 60
    screen.press("Undo")
    assert screen.text == before

    screen.drag(screen.middle(screen.the("Detector 5")), -30 * foot, 0)
    assert screen.keys["signal"]["detectors"]["5"]["setback"] == 30

    centre, (x, y) = (
        screen.pixel(0, 0),
        screen.middle(screen.the("Bearing of NB").locator("circle")),
    )
    turned = complex(x - centre[0], y - centre[1]) * (math.e ** (1j * math.radians(20)) - 1)
    screen.drag((x, y), turned.real, turned.imag)
    assert screen.leg("NB")["bearing"] == 20

    screen.page.keyboard.press("Escape")
    screen.press("Sight obstruction")
    (east, north), *_ = screen.keys["obstructions"][0]["polygon"]
    screen.drag(screen.middle(screen.the("Building")), -40 * foot, 10 * foot)
    assert screen.keys["obstructions"][0]["polygon"][0] == approx([east - 40, north - 10], abs=1)


def test_the_keyboard_reaches_everything_and_everything_has_a_label(screen):
    screen.edit("eight-phase")
    screen.page.locator(".surface").focus()
    screen.page.keyboard.press("Tab")
    screen.page.keyboard.press("Enter")
    screen.see("Eastbound, lane 1")
    screen.the("Bay length of EB lane 1").press("Shift+ArrowUp")
    assert screen.leg("EB")["lanes"][0]["bay"] == 275 + 25
    screen.page.keyboard.press("Control+z")
    assert screen.leg("EB")["lanes"][0]["bay"] == 275
    screen.page.keyboard.press("Control+y")
    assert screen.leg("EB")["lanes"][0]["bay"] == 300
    nameless = """[...document.querySelectorAll("button, input, select, textarea, [tabindex='0']")]
        .filter((each) => !(each.ariaLabel || each.labels?.length || each.matches("button") && each.textContent))
        .map((each) => each.outerHTML)"""  # noqa: E501
    for section in ("Layout", "Volumes", "Control", "Compare", "Settings", "File"):
        screen.page.locator(".rail").get_by_text(section).press("Enter")
        assert screen.page.evaluate(nameless) == []


def test_an_aerial_image_is_scaled_by_two_points_and_saved_as_an_overlay(screen, tmp_path):
    Image.new("RGB", (60, 40), "#204060").save(tmp_path / "site.png")
    (tmp_path / "cut.png").write_bytes((tmp_path / "site.png").read_bytes()[:70])
    screen.edit("two-way-stop")
    screen.upload("Aerial image", tmp_path / "cut.png")
    screen.see("cut.png: is damaged or cut short")
    screen.upload("Aerial image", tmp_path / "site.png")
    screen.press("Scale by two points")
    for x in (0, 100):
        screen.page.mouse.click(*screen.pixel(x, 0))
    screen.page.locator("dialog input").fill("150")
    screen.page.keyboard.press("Enter")
    screen.settle().save()
    aerial = tomllib.loads((screen.server.folder / "site.overlay.toml").read_text())["aerial"]
    assert (aerial["image"], aerial["width"]) == ("site.png", approx(600 * 1.5, rel=0.01))
    screen.go("#path=site.toml")
    corner = "document.querySelector('.plan canvas').getContext('2d').getImageData(9, 9, 1, 1).data"
    screen.page.wait_for_function(f"() => {corner}.join() === '32,64,96,255'")


PASTE = """(field, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
}"""


def test_volumes_are_typed_in_the_grid_or_on_the_plan_or_pasted(screen):
    screen.edit("four-leg-signal").press("Volumes")
    screen.type("EB T volume", "1,200")
    screen.type("SB R volume on the plan", "75")
    assert (screen.leg("EB")["volume"]["T"], screen.leg("SB")["volume"]["R"]) == (1200, 75)
    for cells, wanted in {
        "1\t2\r\n3\t4\r\n": {"WB": [90, 1, 2], "NB": [60, 3, 4]},
        "\tLeft\tThru\tRight\tTotal\nNorthbound\t5\t6\t7\t18\n": {"NB": [5, 6, 7]},
        "SBR\tEBL\n8\t9": {"SB": [50, 210, 8], "EB": [9, 1200, 90]},
        "NB\t\t\tSB\t\t\nL\tT\tR\tL\tT\tR\n1\t2\t3\t4\t5\t6": {"NB": [1, 2, 3], "SB": [4, 5, 6]},
    }.items():
        screen.the("WB T volume").evaluate(PASTE, cells)
        assert {name: list(screen.leg(name)["volume"].values()) for name in wanted} == wanted
    before = screen.text
    screen.the("WB T volume").evaluate(PASTE, "1\t2\t3\n4\t5\t6")
    screen.see("falls outside the grid")
    screen.type("EB T volume", "lots")
    screen.see("is not a volume")
    assert screen.text == before


def test_splits_and_order_are_dragged_and_the_table_sets_the_timing(screen):
    screen.edit("eight-phase").press("Control")

    def greens(*numbers):
        return [screen.keys["signal"]["phases"][str(k)]["max_green"] for k in numbers]

    def second():
        cycle = float(screen.page.locator(".cycle").text_content().split()[-2])
        return screen.the("Ring and barrier diagram").bounding_box()["width"] / cycle

    screen.drag(screen.middle(screen.the("End of phase 1")), 5 * second(), 0)
    assert greens(1, 2, 5, 6) == [25, 40, 20, 45]
    screen.drag(screen.middle(screen.the("End of phase 2")), -10 * second(), 0)
    assert greens(1, 2, 5, 6) == [25, 30, 20, 35]
    screen.drag(screen.middle(screen.the("Phase 5")), 40 * second(), 0)
    assert screen.keys["signal"]["rings"] == [[[1, 2], [3, 4]], [[6, 5], [7, 8]]]
    screen.type("Phase 4 passage", "3.5")
    screen.choose("Phase 4 recall", "Max")
    screen.press("Movements of phase 4", "NBL: not served", "NBL: protected")
    phase = screen.keys["signal"]["phases"]["4"]
    assert (phase["passage"], phase["recall"], phase["permitted"]) == (3.5, "max", ["NBL"])
    screen.press("Two-way stop")
    assert [screen.leg(name)["control"] for name in ("EB", "WB", "NB")] == ["none", "none", "stop"]


def test_a_problem_shows_at_its_field_and_on_the_plan_with_its_remedy(screen):
    screen.edit("metric").press("Settings", "Driver behaviour")
    gap = screen.the("Standstill gap")
    assert "Range: 0.92 to 6.09 m." in gap.get_attribute("aria-description")
    assert screen.the("Step").input_value() == "0.5"
    assert screen.the("Demand variation").get_attribute("placeholder") == "0"
    screen.press("Layout", "WB lane 1")
    screen.type("Width", "9")
    assert screen.the("Width").get_attribute("aria-invalid") == "true"
    assert (
        "Give a number from 0.92 to 6.09 m."
        in screen.page.locator(".field .problem").text_content()
    )
    assert "error" in screen.the("WB lane 1").get_attribute("class")
    screen.press("Volumes")
    screen.page.locator(".problems .error").click()
    screen.page.wait_for_selector("[aria-label=Width]:focus")


def test_the_text_can_be_edited_and_names_stay_text(screen):
    name = "<img src=x onerror=alert(1)>"
    screen.edit("two-way-stop").press("File")
    sound = screen.text.replace("Two-way stop", name).replace(
        "approaches.NB]", 'approaches."<i>"]\nbearing = 0'
    )
    source = screen.the("Scenario file, as TOML")
    source.fill(sound + "oops")
    screen.see("not valid TOML")
    source.fill(sound)
    screen.the("<i> lane 1").wait_for()
    assert screen.page.locator(".title h1").text_content() == name
    assert screen.page.locator("img[src=x], .card i").count() == 0


def test_a_roundabout_is_chosen_sized_and_given_a_bypass(screen):
    screen.edit("all-way-stop").press("Control", "Roundabout", "Two all the way round")
    screen.type("Diameter", "190")
    screen.press("Layout")
    centre, foot = screen.pixel(0, 0), screen.pixels_a_foot()
    x, y = screen.middle(screen.the("Diameter of the roundabout").locator("circle"))
    assert math.dist(centre, (x, y)) == approx(95 * foot, abs=2)
    screen.drag((x, y), (x - centre[0]) * 10 / 95, (y - centre[1]) * 10 / 95)
    assert screen.keys["roundabout"] == {"lanes": 2, "diameter": 210}
    screen.press("Leg NB")
    screen.the("Bypass").click()
    screen.settle().choose("Bypass control", "None")
    assert screen.leg("NB")["lanes"] == [{"turns": "LTR", "island": True, "control": "none"}]
    assert screen.the("NB slip lane").count() == 1


def test_lanes_and_handles_follow_a_curve_where_traffic_keeps_left(screen):
    screen.edit("four-leg-signal").choose("Drive on", "Left")
    screen.press("Leg NB", "Curve")
    for label, value in (("Curve radius", 150), ("Curve angle", 90), ("Straight after it", 0)):
        screen.type(label, str(value))
    # Traffic turns right to head north, so the far end of the bay lies well to the east.
    handle = screen.the("Bay length of NB lane 1").locator("circle")
    foot, (x, y) = screen.pixels_a_foot(), screen.middle(handle)
    turned = 120 / 150
    assert (x - screen.pixel(0, 0)[0]) / foot == approx(150 * (1 - math.cos(turned)), abs=10)
    screen.drag((x, y), -30 * foot * math.sin(turned), -30 * foot * math.cos(turned))
    assert screen.leg("NB")["lanes"][0] == {"turns": "R", "bay": 90}
    screen.page.keyboard.press("Escape")
    screen.page.mouse.click(x + 12 * foot, y + 12 * foot + 17 * foot)
    screen.see("Northbound, lane 2")
