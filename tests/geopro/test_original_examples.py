"""The original TEXAS Model's own paths and conflicts, for its example projects."""

import json
from pathlib import Path

import pytest
from pytest import approx

from geopro import Design, Junction, LaneDesign, Leg, Link, Options, build
from geopro.design import MPH

DATA = Path(__file__).resolve().parents[3] / "shared" / "data" / "texas"
TURNS = {"left": "L", "straight": "T", "right": "R"}

pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="../shared/data/texas is absent")


def letters(movements):
    return tuple(movements.replace("S", "T"))


def lane_of(record):
    movements = letters(record["movements"])
    bay = record["open_inner_ft"] or None
    return LaneDesign(movements, movements, record["width_ft"], open_downstream=bay)


def leg_of(record, curb_radius):
    return Leg(
        str(record["leg"]),
        record["angle_deg"],
        tuple(map(lane_of, record["inbound_lanes"])),
        tuple(map(lane_of, record["outbound_lanes"])),
        speed_limit=record["inbound_speed_limit_mph"] * MPH,
        offset=record["centreline_offset_ft"],
        curb_radius=curb_radius,
    )


def link_lanes(records, start, end):
    return tuple(
        LaneDesign(letters(lane[f"movements_at_{end}"]), letters(lane[f"movements_at_{start}"]))
        for lane in records
    )


def design_of(project):
    radii = project["curb_return_radii_ft"]
    legs = tuple(map(leg_of, project["legs"], radii))
    options = Options(max_radius=project["paths"]["straight_above_radius_ft"])
    if not (diamond := project["diamond"]):
        return Design((Junction(legs),), options=options)
    half = diamond["spacing_ft"] / 2
    link = Link(
        "internal",
        link_lanes(diamond["IR"], "left", "right"),
        link_lanes(diamond["IL"], "right", "left"),
        diamond["IR_speed_limit_mph"] * MPH,
        curb_radii=(radii[3], radii[0]),
    )
    return Design(
        (Junction(legs[3:], (-half, 0)), Junction(legs[:3], (half, 0))), link, (), options
    )


@pytest.fixture(scope="module", params=["01", "05", "08", "11", "19"])
def example(request):
    """Our layout, the original's geometry, and our index of each of its path numbers."""
    folder = DATA / f"exam_{request.param}"
    layout = build(design_of(json.loads((folder / "decoded.json").read_text())["gdvdata"]))
    original = json.loads((folder / "geometry.json").read_text())
    ours = {
        tuple((layout.roads[end.road].leg, end.number) for end in (path.source, path.target)): index
        for index, path in enumerate(layout.paths)
    }
    indices = {
        path["path"]: ours[
            tuple(
                (str(path[f"{side}_leg"]).split("_")[0], path[f"{side}_lane"])
                for side in ("inbound", "outbound")
            )
        ]
        for path in original["paths"]
    }
    return layout, original, indices


def test_the_paths_are_the_originals(example):
    layout, original, indices = example
    assert len(layout.paths) == original["number_of_paths"]
    for theirs in original["paths"]:
        path = layout.paths[indices[theirs["path"]]]
        assert path.turn == TURNS[theirs["turn"]]
        # The original rounds to whole feet and ft/s.
        assert path.length == approx(theirs["length_ft"], abs=1)
        assert path.radius == approx(theirs["radius_ft"], abs=1)
        assert path.speed_limit == approx(theirs["speed_limit_ft_per_s"], abs=1)


def test_the_conflicts_are_the_originals(example):
    layout, original, indices = example
    assert len(layout.conflicts) == original["number_of_geometric_conflicts"]
    ours = {frozenset(conflict.paths): conflict for conflict in layout.conflicts}
    for theirs in original["conflicts"]:
        distances = {indices[theirs[f"path_{k}"]]: theirs[f"distance_on_path_{k}_ft"] for k in "12"}
        conflict = ours.pop(frozenset(distances))
        assert conflict.distances == approx([distances[path] for path in conflict.paths], abs=1)
        angle = min(theirs["angle_deg"], 360 - theirs["angle_deg"])
        assert conflict.angle == approx(angle, abs=2)
        assert conflict.kind == ("merge" if angle <= 1 else "crossing")
