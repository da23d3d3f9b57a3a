import pytest
from shapely import LineString

import texsim
from geopro.plane import relative, trace
from texsim.scenario.resolve.to_site import resolve, warnings_of


@pytest.mark.parametrize(
    ("radius", "setback", "warned"), [(10, 1, True), (10, 5, False), (15, 1, False)]
)
def test_a_crosswalk_that_reaches_into_the_cross_street_is_warned_of(radius, setback, warned):
    # It ends 14 ft inside the stop line, and a truck's side is 2 ft inside its 12 ft lane.
    legs = ("NB", "SB", "EB", "WB")
    sizes = {f"approaches.{leg}.curb_radius": radius for leg in legs}
    sizes |= {f"approaches.{leg}.setback": setback for leg in legs}
    found = warnings_of(texsim.load("pedestrians", sizes))
    assert any("through traffic" in each and "setback" in each for each in found) == warned


@pytest.mark.parametrize(("skew", "radius"), [(0, 5), (7, 25), (-20, 15), (40, 25)])
def test_a_default_crosswalk_lies_clear_of_the_lanes_beside_it(skew, radius):
    bearings = {"NB": skew % 360, "SB": 180 + skew, "EB": 90, "WB": 270}
    leg = {"lanes": ["LT", "TR"], "volume": {"T": 100}, "control": "stop", "curb_radius": radius}
    scenario = texsim.load(
        {
            "approaches": {name: leg | {"bearing": each} for name, each in bearings.items()},
            "crosswalks": {name: {"volume": 50} for name in bearings},
        }
    )
    site = resolve(scenario)
    roads, street = site.layout.roads, {"NB": 0, "SB": 0, "EB": 1, "WB": 1}
    for crosswalk in site.crosswalks:
        area = LineString(crosswalk.ends).buffer(crosswalk.width / 2, cap_style="flat")
        gaps = [
            area.distance(LineString(trace(path.segments, 1.0)))
            for path in site.layout.paths
            if path.turn == "T" and street[roads[path.source.road].leg] != street[crosswalk.name]
        ]
        assert min(gaps) > 5.8
        leaving = next(roads[k] for k in crosswalk.roads if roads[k].to_junction is None)
        along = relative(crosswalk.ends[0], leaving.origin, leaving.heading)[0]
        assert along - crosswalk.width / 2 <= leaving.lanes[0].start
    assert not any("through traffic" in each for each in warnings_of(scenario))
