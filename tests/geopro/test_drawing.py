"""The pavement, its markings, and the drawing made from them."""

import math
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
import shapely
from PIL import Image, ImageColor
from pytest import approx

from geopro import Design, Junction, LaneDesign, Leg, Obstruction, build, draw
from geopro.drawing import layers
from geopro.markings import markings
from geopro.pavement import pavement

from .designs import crossroads, diamond, lanes

SVG = "{http://www.w3.org/2000/svg}"


def drawn(tmp_path, design, **options):
    draw(build(design), tmp_path / "plan.svg", **options)
    return ElementTree.parse(tmp_path / "plan.svg").getroot()


def words(root):
    return [text.text for text in root.iter(f"{SVG}text")]


def test_the_pavement_is_two_streets_and_four_fillets():
    (area,) = pavement(build(crossroads())).surface
    inside = shapely.Polygon(area.outline).intersection(shapely.box(-100, -100, 100, 100))
    assert inside.area == approx(2 * 200 * 48 - 48**2 + (4 - math.pi) * 20**2, rel=0.005)


def test_a_bay_is_paved_and_tapers_into_an_island():
    inbound = (*lanes("L", open_downstream=150), *lanes("T", "TR"))
    paved = pavement(build(crossroads(south={"inbound": inbound})))
    (island,) = (shapely.Polygon(area.outline) for area in paved.islands)
    mouth = -44 - 150
    assert not shapely.contains_xy(island, 1, mouth + 1)
    assert list(shapely.contains_xy(island, [2, 10], mouth - 36)) == [True, False]
    assert shapely.contains_xy(island, 10, mouth - 100)


def test_each_lane_has_a_stop_line_and_an_arrowhead_for_each_turn():
    paint = markings(build(crossroads()))
    assert sum(marking.kind == "stop line" for marking in paint) == 8
    heads = [m.points[-1] for m in paint if m.kind == "arrow" and m.width == 0]
    northbound = sorted(x for x, y in heads if y < -44)
    assert len(heads) == 16
    assert 0 < northbound[0] < 6 < northbound[1] < 12 < northbound[2] < 18 < northbound[3] < 24


def test_a_users_text_stays_text(tmp_path):
    name = '<script>"Main" & Oak</script>'
    root = drawn(tmp_path, crossroads(), title=name + "\x00", labels={"north": "Ñandú <b>"})
    assert {name + " ", "Ñandú <b>", "south"} <= set(words(root))
    assert not list(root.iter(f"{SVG}script"))


@pytest.mark.parametrize(("units", "unit", "feet"), [("us", "ft", 1), ("metric", "m", 1 / 0.3048)])
def test_the_scale_bar_is_true(tmp_path, units, unit, feet):
    plan = drawn(tmp_path, crossroads(), units=units, reach=200).findall(f"{SVG}g")[1]
    marks = {text.text: float(text.get("x")) for text in plan.iter(f"{SVG}text")}
    (end,) = (label for label in marks if label.endswith(f" {unit}"))
    pixels_per_foot = (marks[end] - marks["0"]) / (float(end.split()[0]) * feet)
    ground = plan.find(f"{SVG}polygon").get("points")
    assert max(map(float, re.split("[ ,]", ground))) / pixels_per_foot == approx(400, rel=0.002)


def test_the_legend_lists_what_is_drawn(tmp_path):
    plain = words(drawn(tmp_path, crossroads()))
    assert {"Crossing conflict (36)", "Merge conflict (8)", "Through (8)"} <= set(plain)
    hidden = drawn(tmp_path, crossroads(obstructions=(Obstruction(((60, -50),)),)))
    assert set(words(hidden)) - set(plain) >= {"Obstruction", "Limit of sight, from the dot"}
    assert sum(line.get("stroke") == layers.SIGHT for line in hidden.iter(f"{SVG}polyline")) > 1


def test_a_diamond_is_drawn_as_png(tmp_path):
    draw(build(diamond()), tmp_path / "plan.PNG")
    with Image.open(tmp_path / "plan.PNG") as image:
        colours = {colour for _, colour in image.getcolors(1 << 24)}
    assert {ImageColor.getrgb(c) for c in (layers.ASPHALT, layers.TURN_COLOURS["L"])} <= colours


def test_a_failed_drawing_leaves_nothing_behind(tmp_path):
    with pytest.raises(ValueError, match=r"\.svg or \.png"):
        draw(build(crossroads()), tmp_path / "plan.pdf")
    (tmp_path / "taken.svg").mkdir()
    with pytest.raises(OSError):
        draw(build(crossroads()), tmp_path / "taken.svg")
    assert [path.name for path in tmp_path.iterdir()] == ["taken.svg"]


def test_the_manuals_example_runs_and_builds_without_heavy_libraries(tmp_path):
    manual = (Path(__file__).resolve().parents[2] / "docs" / "geometry.md").read_text("utf-8")
    building, drawing = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    heavy = "import sys; assert not {'shapely', 'numpy', 'PIL', 'texsim'} & set(sys.modules)\n"
    command = [sys.executable, "-c", building + heavy + drawing]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert f"```text\n{printed.stdout}```" in manual
    assert (tmp_path / "tee.svg").exists()


def test_a_track_has_rails_across_the_junction_and_a_bicycle_lane_its_symbol():
    def lanes(*turns):
        users = (frozenset({"rail"}), frozenset({"car"}), frozenset({"bicycle"}))
        return tuple(LaneDesign(turns, users=each) for each in users)

    legs = [Leg(name, bearing, lanes("T"), lanes()) for name, bearing in (("e", 90), ("w", 270))]
    paint = markings(build(Design((Junction(tuple(legs)),))))
    rails, symbols = ([m.points for m in paint if m.kind == kind] for kind in ("rail", "bicycle"))
    joined = shapely.get_parts(
        shapely.union_all([shapely.LineString(r).buffer(0.01) for r in rails])
    )
    # Standard gauge is 4 ft 8.5 in, about the middle of a 12 ft lane.
    assert sorted(each.centroid.y for each in joined) == approx(
        [-8.35, -3.65, 3.65, 8.35], abs=0.01
    )
    assert symbols and all(24 < abs(y) < 36 for line in symbols for _, y in line)
