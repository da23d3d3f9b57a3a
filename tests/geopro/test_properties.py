"""What must hold for any layout, checked with shapely on seeded random ones."""

import math
from dataclasses import replace
from itertools import combinations, pairwise

import pytest
import shapely
from pytest import approx

from geopro import build, lane_point, path_pose, turn_letters
from geopro.pavement import pavement
from geopro.plane import segment_pose, trace, wrap

from .designs import diamond, random_design

SEEDS = range(16)


@pytest.fixture(scope="module", params=[*SEEDS, "wide", "diamond"])
def site(request):
    named = {"wide": random_design(1, most_lanes=6, least_angle=15), "diamond": diamond()}
    design = named.get(request.param) or random_design(request.param)
    return design, build(design)


def centreline(path):
    return shapely.LineString(trace(path.segments, 1.0))


def surface(road, lane):
    ends = [lane_point(road, lane, station) for station in (lane.start, lane.end)]
    return shapely.LineString(ends).buffer(lane.width / 2, cap_style="flat")


def surfaces(layout):
    return [shapely.union_all([surface(r, lane) for lane in r.lanes]) for r in layout.roads]


def test_paths_are_continuous_and_tangent_to_both_lanes(site):
    _, layout = site
    for path in layout.paths:
        inbound, outbound = layout.roads[path.source.road], layout.roads[path.target.road]
        ends = [(lane_point(inbound, path.source, path.source.end), inbound.heading)]
        for segment in path.segments:
            ends += [(segment.start, segment.heading), segment_pose(segment, segment.length)]
        ends.append((lane_point(outbound, path.target, path.target.start), outbound.heading))
        for (point, heading), (next_point, next_heading) in list(pairwise(ends))[::2]:
            assert math.dist(point, next_point) < 1e-4
            # A chord stands for arcs of over 500 ft, which turn by less than its length / 500.
            kink = path.length / 500 if path.radius is None else 1e-6
            assert abs(wrap(heading - next_heading)) <= kink
        assert len(path.segments) <= 4
        assert path.length == approx(centreline(path).length, rel=2e-3)


def test_every_turn_of_every_lane_has_a_path(site):
    design, layout = site
    letters = turn_letters(design)
    for leg in (leg for junction in design.junctions for leg in junction.legs):
        for number, lane in enumerate(leg.inbound, 1):
            wanted = {to for (at, to), t in letters.items() if at == leg.name and t in lane.turns}
            assert wanted == {
                layout.roads[path.target.road].leg
                for path in layout.paths
                if (layout.roads[path.source.road].leg, path.source.number) == (leg.name, number)
            }


def test_lanes_of_different_roads_never_overlap(site):
    for one, other in combinations(surfaces(site[1]), 2):
        assert one.buffer(-0.02).disjoint(other)


def test_a_vehicle_on_a_path_keeps_out_of_other_roads(site):
    _, layout = site
    roads = surfaces(layout)
    for path in layout.paths:
        gaps = shapely.distance(centreline(path), roads)
        others = [g for k, g in enumerate(gaps) if k not in (path.source.road, path.target.road)]
        assert min(others) > 3.5


def test_conflicts_lie_on_both_paths(site):
    _, layout = site
    for conflict in layout.conflicts:
        for path, distance in zip(conflict.paths, conflict.distances, strict=True):
            assert 0 <= distance <= layout.paths[path].length
            off = math.dist(conflict.point, path_pose(layout.paths[path], distance)[0])
            # A side-swipe lies between its paths, and two crossings close together are averaged.
            grazing = min(conflict.angle, 180 - conflict.angle) < 5 and conflict.kind == "crossing"
            assert off < (5.0 if conflict.kind == "side-swipe" else 1.0 if grazing else 1e-4)


def test_paths_conflict_exactly_when_they_come_close(site):
    _, layout = site
    lines = [centreline(path) for path in layout.paths]
    conflicting = {conflict.paths for conflict in layout.conflicts}
    for (k, one), (n, other) in combinations(enumerate(layout.paths), 2):
        if one.source == other.source:
            assert (k, n) not in conflicting
        elif (k, n) in conflicting:
            assert shapely.dwithin(lines[k], lines[n], 10.05)
        else:
            # The narrowest lanes here are 10 ft.
            assert not shapely.dwithin(lines[k], lines[n], 10 - 2.05)


def test_the_pavement_carries_every_path_and_keeps_off_its_islands(site):
    _, layout = site
    paved = pavement(layout)
    ground, islands = (
        shapely.union_all([shapely.Polygon(area.outline, area.holes) for area in areas])
        for areas in (paved.surface, paved.islands)
    )
    assert ground.intersection(islands).area < 0.05 * islands.length + 1e-9
    shapely.prepare(ground)
    assert all(ground.contains(centreline(path)) for path in layout.paths)


@pytest.mark.parametrize("seed", SEEDS[:8])
def test_turning_and_moving_a_site_changes_nothing(seed):
    design = random_design(seed)
    legs = tuple(replace(leg, bearing=leg.bearing + 77.7) for leg in design.junctions[0].legs)
    moved = replace(design.junctions[0], legs=legs, centre=(5000.0, -1234.5))
    before, after = build(design), build(replace(design, junctions=(moved,)))
    assert [p.length for p in after.paths] == approx([p.length for p in before.paths])
    assert [(c.paths, c.kind) for c in after.conflicts] == [
        (c.paths, c.kind) for c in before.conflicts
    ]
    for one, other in zip(before.conflicts, after.conflicts, strict=True):
        assert other.distances == approx(one.distances, abs=1e-3)
