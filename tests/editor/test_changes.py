"""What each change does to a scenario's keys and text."""

import random
import tomllib
from pathlib import Path

import pytest

import texsim
from texsim.editor.changes.actions import changed
from texsim.editor.changes.control import control_of, controls_for
from texsim.editor.description import description
from texsim.editor.design import Design
from texsim.editor.fields import fields
from texsim.editor.folder import Folder
from texsim.scenario.io import ready_scenarios
from texsim.scenario.io.rewriting import rewritten
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.validation import tables_under


def ready(name):
    return Design(Folder(Path()), None, ready_scenarios.find(name))


def after(design, action, **arguments):
    design = changed(design, action, arguments)
    assert design.errors == []
    return design


def trips(design):
    """veh/h from each leg to each other, however the file words them."""
    site = design.resolution.site
    legs = [road.leg for road in site.layout.roads]
    return {
        (approach.name, legs[site.movements[index].route[-1]]): volume
        for approach in site.approaches
        for index, volume in approach.periods[0].volumes.items()
    }


def test_every_key_has_a_field_with_help():
    for _, table in tables_under(Scenario):
        assert list(fields()[table.__name__]) == list(table.model_fields)
        assert all(field["help"] for field in fields()[table.__name__].values())
    assert fields()["Approach"]["lane_width"]["metric"] == {
        "default": 3.658,
        "unit": "m",
        "range": "2.44 to 6.09 m",
    }


def test_traffic_keeps_its_destinations_as_legs_come_go_and_turn():
    design = ready("four-leg-signal")
    five = after(design, "add_leg")
    assert trips(five) == trips(design)
    assert trips(after(five, "remove_leg", approach="NE")) == trips(design)
    stop = ready("two-way-stop")
    assert trips(after(stop, "set_bearing", approach="NB", bearing=55)) == trips(stop)
    eight = ready("eight-phase")
    three = after(eight, "remove_leg", approach="SB")
    assert trips(three) == {legs: v for legs, v in trips(eight).items() if "SB" not in legs}
    assert sorted(three.keys["signal"]["phases"]) == ["1", "2", "4", "6", "7"]


def test_a_volume_scales_its_periods():
    design = after(ready("coordinated"), "set_volumes", volumes={"EB": {"L": 55}})
    assert design.keys["approaches"]["EB"]["periods"][0]["volume"] == {"L": 70, "T": 1150, "R": 110}


def test_detectors_stay_on_their_lanes():
    wider = after(ready("coordinated"), "add_lane", approach="EB", turn="L")
    assert wider.keys["signal"]["detectors"]["2"]["lanes"] == [3, 4]
    narrower = after(wider, "remove_lane", approach="EB", lane=2)
    assert narrower.keys["signal"]["detectors"]["2"]["lanes"] == [3]


def test_names_are_found_however_the_file_spells_them():
    text = ready_scenarios.find("two-way-stop").replace("approaches.NB", "approaches.nb")
    design = Design(Folder(Path()), None, text.replace("L = 30", "l = 30"))
    design = after(design, "set_volumes", volumes={"NB": {"L": 31}})
    design = after(design, "set_keys", edits=[{"key": ["approaches", "NB", "grade"], "value": 2}])
    assert design.keys["approaches"]["nb"]["volume"] == {"l": 31, "T": 35, "R": 55}
    assert design.keys["approaches"]["nb"]["grade"] == 2


def test_splits_become_the_greens_of_a_pretimed_signal():
    phases = after(ready("coordinated"), "set_control", kind="pretimed").keys["signal"]["phases"]
    assert (phases["1"]["green"], phases["4"]["green"]) == (15 - 3.6 - 1.4, 26 - 3.5 - 2)


TEXT = """\
name = "a # b"  # The title.
run.duration = 900

# The south leg.
[approaches.NB]
lanes = [
    "L",  # A bay, one day.
    "TR",
]

# The signal.
[signal.phases]
2 = { green = 20 }

[[obstructions]]
point = [1, 1]

[[obstructions]]
point = [2, 2]
"""


@pytest.mark.parametrize(
    ("change", "old", "new"),
    [
        (lambda keys: keys.update(name="c"), '"a # b"', '"c"'),
        (lambda keys: keys["run"].update(step=1), "900\n", "900\nrun.step = 1\n"),
        (lambda keys: keys["signal"]["phases"]["2"].update(red=2), "20 }", "20, red = 2 }"),
        (
            lambda keys: keys["signal"].update(type="x"),
            "[signal.",
            '[signal]\ntype = "x"\n\n[signal.',
        ),
        (lambda keys: keys["obstructions"].pop(0), "\n[[obstructions]]\npoint = [1, 1]\n", ""),
        (
            lambda keys: keys["approaches"].update(SB={"lanes": []}),
            "\n# The signal",
            "\n[approaches.SB]\nlanes = []\n\n# The signal",
        ),
        (
            lambda keys: keys["approaches"]["NB"]["lanes"].pop(),
            'lanes = [\n    "L",  # A bay, one day.\n    "TR",\n]',
            '# A bay, one day.\nlanes = ["L"]',
        ),
    ],
)
def test_only_the_lines_that_must_change_do(change, old, new):
    keys = tomllib.loads(TEXT)
    change(keys)
    assert rewritten(TEXT, keys) == TEXT.replace(old, new)


def test_one_scenario_can_be_rewritten_as_any_other_with_its_comments_in_place():
    texts = [TEXT, *map(ready_scenarios.find, ready_scenarios.names())]
    for text, other in zip(texts, random.Random(1).sample(texts, len(texts)), strict=True):
        wanted = tomllib.loads(other)
        new = rewritten(text, wanted)
        assert tomllib.loads(new) == wanted
        assert all(line in new for line in text.splitlines() if line.startswith("#"))


def test_an_alternative_holds_only_what_differs_from_its_base(tmp_path):
    text = ready_scenarios.find("coordinated")
    (tmp_path / "now.toml").write_text(text)
    base = Design(Folder(tmp_path), "now.toml", text)
    grade = ["approaches", "NB", "grade"]
    steeper = after(base.alternative("Steeper"), "set_keys", edits=[{"key": grade, "value": 4}])
    assert tomllib.loads(steeper.text) == {
        "base": "now.toml",
        "name": "Steeper",
        "approaches": {"NB": {"grade": 4}},
    }
    assert "grade" not in after(steeper, "set_keys", edits=[{"key": grade}]).text
    for action, arguments in (
        ("set_control", {"kind": "all_way_stop"}),
        ("set_volumes", {"volumes": {"EB": {"T": 500}}}),
        ("standard_phasing", {"left_turns": {"EB": "protected"}}),
        ("add_leg", {}),
    ):
        (tmp_path / "then.toml").write_text(
            after(base.alternative(base.scenario.name), action, **arguments).text
        )
        assert texsim.load(tmp_path / "then.toml") == after(base, action, **arguments).scenario


def test_writing_out_standard_phases_changes_nothing_else():
    standard = after(
        after(ready("two-way-stop"), "set_control", kind="actuated"), "add_crosswalk", approach="NB"
    )
    written = after(standard, "serve", phase=2, movement="EBT", how="protected")
    assert "left_turn" in standard.text and "left_turn" not in written.text
    assert written.resolution.site.signal == standard.resolution.site.signal


@pytest.mark.parametrize("name", ["four-leg-signal", "two-way-stop", "texas-diamond"])
def test_any_site_takes_any_control_and_becomes_a_diamond_or_a_crossroads(name):
    design = ready(name)
    for kind, label in controls_for(design.resolution).items():
        assert control_of(after(design, "set_control", kind=kind).resolution) == kind, label
    other = after(design, "set_diamond", wanted="diamond" not in design.keys)
    assert sum(trips(other).values()) == sum(trips(design).values())


@pytest.mark.parametrize("name", ["coordinated", "sight-line", "road-users"])
def test_the_street_keeps_its_size_in_other_units(name):
    design = ready(name)
    metric = after(design, "set_units", units="metric")
    assert metric.scenario.units == "metric"
    assert metric.resolution.site.layout == design.resolution.site.layout
    assert after(metric, "set_units", units="us").keys == design.keys | {"units": "us"}


def test_what_the_layout_or_the_control_implies_cannot_be_removed():
    diamond = after(ready("benchmark"), "set_diamond", wanted=True)
    with pytest.raises(texsim.ScenarioError, match="SBX is part of this layout"):
        changed(diamond, "remove_leg", {"approach": "SBX"})
    with pytest.raises(texsim.ScenarioError, match="Phase 1 is part of this kind of control"):
        changed(diamond, "remove_phase", {"phase": 1})


def test_a_seventh_leg_is_refused():
    with pytest.raises(texsim.ScenarioError, match="at most 6 legs"):
        changed(after(ready("five-leg"), "add_leg"), "add_leg", {})


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_pavement_with_sides_in_line_is_drawn_without_a_warning():
    design = after(ready("texas-diamond"), "set_diamond", wanted=False)
    assert description(changed(design, "add_lane", {"approach": "WB", "turn": "L"}))["scene"]


@pytest.mark.parametrize("name", ["slip-lanes", "left-hand"])
def test_a_roundabout_takes_the_same_trips_and_gives_them_back(name):
    circle = after(ready(name), "set_control", kind="roundabout")
    assert circle.resolution.site.layout.junctions[0].circle
    back = after(circle, "set_control", kind="actuated")
    assert trips(circle) == trips(back) == trips(ready(name))


def test_the_u_turns_of_a_roundabout_keep_a_lane_under_signs():
    signed = after(ready("roundabout"), "set_control", kind="all_way_stop")
    assert signed.keys["approaches"]["NB"]["lanes"] == ["ULTR"]


def test_a_slip_lane_that_branches_off_a_shared_lane_is_edited_as_that_lane():
    def lanes(action, **arguments):
        design = after(ready("slip-lanes"), action, approach="NB", **arguments)
        return design.keys["approaches"]["NB"]["lanes"][1:]

    assert lanes("toggle_turn", lane=1, exit="EB") == [{"turns": "LTR", "island": True}]
    assert lanes("add_lane", turn="R") == ["T", {"turns": "R", "bay": 150, "island": True}]
    assert lanes("set_slip_lane", wanted=False) == ["TR"]


def test_a_turn_that_loses_its_island_gets_a_green():
    design = after(ready("two-phase"), "set_slip_lane", approach="NB", wanted=True)
    number = next(
        int(n)
        for n, phase in design.resolution.scenario.signal.phases.items()
        if any(word.startswith("NB") for word in phase.protected)
    )
    design = after(design, "serve", phase=number, movement="NBR", how=None)
    after(design, "set_slip_lane", approach="NB", wanted=False)


@pytest.mark.parametrize(
    ("name", "lanes"), [("four-leg-signal", [("R",), ("L", "T")]), ("yield", None)]
)
def test_traffic_changes_sides_with_the_same_trips(name, lanes):
    left = after(ready(name), "set_drive_on", side="left")
    unmirrored = after(left, "set_drive_on", side="right")
    assert trips(left) == trips(unmirrored) == trips(ready(name))
    for leg in left.scenario.approaches.values():
        assert len(leg.lanes) == 1 or "L" not in leg.lanes[0].turns
    assert lanes in (None, [lane.turns for lane in left.scenario.approaches["NB"].lanes])


def test_a_drag_is_drawn_alike_without_the_swept_paths():
    whole, dragged = ready("eight-phase"), ready("eight-phase")
    dragged.is_sketch = True
    assert description(dragged) == description(whole)
    assert whole.resolution.site.swings and not dragged.resolution.site.swings
