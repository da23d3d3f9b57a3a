"""The rules of the format, on projects unlike the original's examples."""

import re
from dataclasses import replace

import pytest
from formats.projects import (
    Leg,
    Project,
    columns,
    crossroads,
    greens,
    lane,
    lane_pairs,
    pretimed,
    site_of,
    stream,
)
from pytest import approx

from texsim.formats.texas.movements import approach_names
from texsim.problems import ScenarioError

MPH = 5280 / 3600


@pytest.fixture
def imported(tmp_path):
    """Gives the site of a project, and the notes as one text."""

    def run(project):
        conversion = project.convert(tmp_path)
        return site_of(conversion, tmp_path), " ".join(conversion.notes)

    return run


def first_leg(**changes):
    """A crossroads whose north leg, approach SB, is changed."""
    north, *others = crossroads()
    return [replace(north, **changes), *others]


def test_only_what_differs_from_the_defaults_is_written(tmp_path):
    scenario = Project().convert(tmp_path).scenario
    assert list(scenario["approaches"]) == ["SB", "WB", "NB", "EB"]
    assert scenario["approaches"].pop("SB") == {
        "lanes": ["LT", "TR"],
        "exit_lanes": ["LT", "TR"],
        "length": 600,
        "exit_length": 300,
        "exit_speed_limit": 40,
        "offset": 0,  # Left out, it would be whatever lines the through lanes up.
        "curb_radius": 30,
        "control": "stop",
        "volume": {"L": 40, "T": 280, "R": 80},
        "heavy": 8,
        "mean_speed": 33,
        "speed_85": 37,
        "lane_shares": [40, 60],
    }
    del scenario["approaches"]
    assert scenario == {
        "name": "MAIN AT OAK, AM",
        "run": {"warmup": 120, "step": 0.25},
        "behavior": {"profile": "texas"},
        "geometry": {"clear_lane_ends": False},
    }


def test_behaviour_constants_are_carried_over(imported):
    options = f"{'':19}YES{'':7}6.03.0"
    site, _ = imported(Project(options=options, behaviour="15 252.5000.900 30001.201.40 3.5"))
    rules = site.behavior
    assert (rules.ghr_lambda, rules.ghr_mu, rules.ghr_alpha) == (2.5, 0.9, 3000)
    assert (rules.lead_margin, rules.lag_margin, rules.hesitation) == (1.2, 1.4, 3.5)
    assert (rules.pull_out, rules.dilemma_zone, rules.queue_gap) == (True, (3, 6), 25)
    assert rules.slow_speed == approx(22)


@pytest.mark.parametrize(
    ("name", "parameter", "expected"),
    [
        ("CONSTAN", 5, ("constant", 0)),
        ("negexp", 5, ("exponential", 0)),
        ("SNEGEXP", 1.5, ("shifted_exponential", 1.5)),
        ("ERLANG", 3, ("erlang", 3)),
        ("GAMMA", 2.5, ("gamma", 2.5)),
        ("LOGNRML", 4, ("lognormal", 4)),
        ("UNIFORM", 2, ("uniform", 2)),
    ],
)
def test_every_distribution_converts(name, parameter, expected, imported):
    site, _ = imported(Project(first_leg(stream=stream(name, 400, parameter))))
    (period,) = site.approaches[0].periods
    assert (period.distribution, period.parameter) == expected


def test_varying_periods_replace_the_legs_own_traffic(imported):
    def period(minutes, traffic, mix=""):
        head = columns((minutes, 90, 80, 0, 30, 70, 0, 0, 0, 0), 3)
        return (f"{head} {traffic}{columns((0, 50, 50, 0, 0, 0), 3)}{'YES' if mix else 'NO'}", mix)

    periods = (
        period(10, stream(volume=100))[:1],
        period(5, stream(volume=0))[:1],
        period(50, stream("ERLANG", 600, 2, mean=30.0), mix=" 75.0  0.0  0.0  0.0 25.0"),
    )
    site, notes = imported(Project(first_leg(periods=periods)))
    first, second, third = site.approaches[0].periods
    assert [p.start for p in (first, second, third)] == [0, 600, 900]
    assert [[*p.volumes.values()] for p in (first, second, third)] == [[50, 50], [], [300, 300]]
    assert (first.distribution, first.mix[1]) == ("exponential", approx(0.225))
    assert (third.distribution, third.mix[:5]) == ("erlang", (0.75, 0, 0, 0, 0.25))
    assert (third.mean_speed, third.speed_85) == approx((30 * MPH, 37 * MPH))
    assert (third.lane_shares, third.median_lane_lefts, notes) == ((0.3, 0.7), 0.9, "")


@pytest.mark.parametrize(
    ("headings", "names"),
    [
        ([180, 240, 0, 60], ("SB", "WB", "NB", "EB")),
        ([180, 225, 0, 45], ("SB", "SW", "NB", "NE")),
        ([180, 270, 320, 0, 90], ("SB", "WB", "NW", "NB", "EB")),
        ([350, 15, 180], ("NB", "NE", "SB")),
    ],
)
def test_approaches_are_named_by_direction_of_travel(headings, names):
    assert approach_names(headings) == names


def skewed(angle):
    angles = (0, angle, 180, 180 + angle)
    return Project([replace(leg, angle=a) for leg, a in zip(crossroads(), angles, strict=True)])


def test_a_skewed_crossing_has_the_lengths_that_its_curb_returns_give(imported):
    site, notes = imported(skewed(85))
    # An arc of 30 ft outside 24 ft of lanes meets its leg 54 / tan(half the corner) out.
    assert lane_pairs(site)["SB", 1, "NB", 1].length == approx(49.48 + 58.93, abs=0.01)
    assert notes == ""


@pytest.mark.parametrize(("angle", "original"), [(75, 41.44 + 70.37), (60, 31.18 + 93.53)])
def test_lane_ends_stay_at_the_curb_returns_though_paths_pass_over_them(angle, original, imported):
    site, notes = imported(skewed(angle))
    assert lane_pairs(site)["SB", 1, "NB", 1].length == approx(original, abs=0.01)
    assert notes == ""


@pytest.mark.parametrize(
    ("angle", "original"), [(45, 22.37 + 130.37), (75, 41.44 + 70.37), (70, 37.81 + 77.12)]
)
def test_any_move_of_a_stop_line_from_the_originals_place_is_listed(angle, original, imported):
    site, notes = imported(skewed(angle))
    moves = re.findall(r"(?:SB stop line|NB exit) (\d+) ft out", notes)
    length = lane_pairs(site)["SB", 1, "NB", 1].length
    assert length - sum(map(int, moves)) == approx(original, abs=1)


def test_a_bend_beyond_the_legs_limit_is_a_turn(imported):
    legs = crossroads()
    legs[2].angle = 205
    legs[0].straight = 30
    site, notes = imported(Project(legs))
    names = [movement.name for movement in site.movements]
    assert sorted(name for name in names if name[:2] in ("NB", "SB")) == sorted(
        ["SBL", "SBT", "SBR", "NB-EB", "NB-SB", "NBR"]
    )
    assert "NB lane 1 loses T" in notes


def test_a_letter_without_a_path_is_dropped_and_listed(imported):
    inbound = (lane("LS", 30), lane("LS", 30), lane("SR", 40))
    site, notes = imported(Project(first_leg(inbound=inbound), lane_controls="STSTST" + "UN" * 6))
    assert {pair for pair in lane_pairs(site) if pair[0] == "SB"} == {
        ("SB", 1, "WB", 1),
        ("SB", 1, "NB", 1),
        ("SB", 2, "NB", 2),
        ("SB", 3, "EB", 2),
    }
    assert "SB lane 2 loses L" in notes and "SB lane 3 loses T" in notes


def test_a_lane_with_no_path_at_all_ends_before_the_line(imported):
    inbound = (lane("LS", 30), lane("S", 30), lane("S", 40), lane("R", inner=100))
    site, notes = imported(Project(first_leg(inbound=inbound), lane_controls="ST" * 4 + "UN" * 6))
    assert site.layout.roads[0].lanes[2].closed == approx((590, 600))
    assert "SB lane 3 has no path" in notes


def test_lane_shifting_paths_are_those_of_option_1(imported):
    site, notes = imported(Project(paths="OPTION1"))
    assert sum(path.shifts_lane for path in site.layout.paths) == 8
    assert notes == ""


def test_lane_shapes_are_carried_over(imported):
    inbound = (
        lane("UL", inner=150, width=10, offset=-10),
        lane("SR", 70),
        lane("X", 30, outer=400, users="V"),
    )
    outbound = (lane("LSR"), lane("US", inner=200))
    legs = first_leg(inbound=inbound, outbound=outbound, median=20, destinations=(5, 5, 70, 20))
    site, notes = imported(Project(legs, lane_controls="STYIBL" + "UN" * 6))
    (bay, _, drop), (_, merge) = (road.lanes for road in site.layout.roads[:2])
    assert (bay.width, bay.end - bay.closed[1], bay.end - bay.start) == approx((10, 150, 590))
    assert (drop.closed[0] - drop.start, drop.users) == (400, {"car", "truck", "bus"})
    assert merge.closed[0] - merge.start == approx(200)
    assert lane_pairs(site)["SB", 1, "SB", 2].radius == approx((5 + 20 + 18) / 2)
    assert (site.approaches[0].controls[:2], notes) == (("stop", "yield"), "")


def test_a_tee_with_a_one_way_stem_converts_and_says_what_moved(imported):
    legs = [
        Leg(90, (0, 30, 70)),
        Leg(180, inbound=()),
        Leg(270, (80, 20, 0)),
    ]
    site, notes = imported(Project(legs, lane_controls="UN" * 4, radius=10))
    assert sorted(each.name for each in site.movements) == ["EBR", "EBT", "WBL", "WBT"]
    # The original starts the exit across the top 10 ft out, level with the stem's 24 ft of lanes.
    assert "EB exit 24 ft out" in notes


def test_sight_restrictions_become_corner_points(tmp_path):
    project = Project(first_leg(offset=5), sight=(" 1-60  40", " 0 10  10", " 2 70 -45"))
    assert project.convert(tmp_path).scenario["obstructions"] == [
        {"point": [-45, 60]},
        {"point": [70, -45]},
    ]


def test_the_projects_own_classes_are_carried_over(imported):
    lists = [columns([value] * 12, 4) for value in (55, 90, 7, 6, 110, 25)]
    lists += ["2S-1    " * 10, "2S-1    " * 2, columns([13] * 12, 4), columns([8] * 12, 4)]
    units = [" 2 20 8 1 4 16 15 0 0 42 8 2 2 36  0 0 0"] * 12
    drivers = [columns((120, 100, 70), 4), columns((0.7, 1.1, 2.0), 5)]
    flags = "YES" * 3 + Project.classes[0][9:]
    classes = (flags, *[" 10.0 20.0 70.0"] * 12, *lists, *units, *drivers)
    site, _ = imported(Project(classes=classes))
    vehicle = site.vehicle_classes[3]
    assert (vehicle.type, vehicle.length, vehicle.responsiveness) == ("truck", 55, 0.9)
    assert (vehicle.braking, vehicle.acceleration, vehicle.turning_radius) == (7, 6, 25)
    assert (vehicle.max_speed, *vehicle.driver_mix) == approx((110, 0.1, 0.2, 0.7), abs=1e-3)
    assert site.approaches[0].periods[0].mix[3] == approx(0.447)
    assert (site.driver_classes[2].aggressiveness, site.driver_classes[2].reaction) == (0.7, 2)


def test_what_a_scenario_cannot_hold_is_listed_at_the_head_of_the_file(tmp_path):
    text = Project(first_leg(seed=7), special=("  10.00 42 44 9 11",)).convert(tmp_path).text
    head = text[: text.index("name =")]
    assert all(words in head for words in ("Special vehicle 1", "seeds"))


def test_traffic_with_no_path_is_refused(tmp_path):
    with pytest.raises(ScenarioError, match=r"gdvdata: record 13 \(leg 1, destinations\): 10%"):
        Project(first_leg(inbound=(lane("S", 40), lane("SR", 60)))).convert(tmp_path)


@pytest.mark.parametrize(
    ("code", "protected", "permitted"),
    [
        ("C ", "TR", "L"),
        ("SC", "TR", "L"),
        ("L ", "L", ""),
        ("CL", "LTR", ""),
        (" S", "T", ""),
        ("R ", "R", ""),
        ("LS", "T", "L"),
        ("LR", "R", "L"),
        ("SR", "TR", ""),
    ],
)
def test_each_green_code_gives_its_indications(code, protected, permitted, imported):
    project = pretimed((" 9.03.00.0", code * 2), *pretimed().phases)
    expected = ({f"SB{turn}" for turn in turns} for turns in (protected, permitted))
    assert greens(imported(project)[0])[0] == (*expected, (9, 3, 0))


def test_intervals_are_rounded_to_whole_seconds_as_the_original_runs_them(imported):
    site, notes = imported(pretimed(("20.53.40.5", "C C     C C"), pretimed().phases[1]))
    assert [timing for _, _, timing in greens(site)] == [(21, 3, 1), (30, 4, 2)]
    assert "20.5, 3.4 and 0.5 s are 21, 3 and 1 s" in notes


def test_percentages_of_a_cycle_become_seconds(imported):
    phases = ("  35  4  1", "C C     C C"), ("  53  5  2", "    C C     C C"), ("   5  4  1", "")
    site, _ = imported(pretimed(*phases, cycle=80))
    assert [timing for _, _, timing in greens(site)] == [(28, 3, 1), (43, 4, 2), (4, 0, 0)]


def test_an_all_red_interrupts_a_green_that_two_phases_share(imported):
    lead, both, cross = "LCC", "C C     C C", "    C C     C C"
    site, _ = imported(pretimed(("10.03.02.0", lead), ("20.03.01.0", both), ("30.03.01.0", cross)))
    assert not site.signal.carry_green

    # With a second change that has no all-red, one green must be carried and the other not.
    phases = ("10.03.02.0", lead), ("20.03.00.0", both), ("10.03.01.0", f"{'':8}{lead}")
    site, notes = imported(pretimed(*phases, ("30.03.01.0", cross)))
    assert site.signal.carry_green and "renumbered" in notes
    assert greens(site)[0][2] == (10, 3, 0)
    assert greens(site)[1] == (set(), set(), (2, 0, 0))


def test_turns_on_red_and_signs_at_a_signal_follow_each_lane(imported):
    phases = ("20.03.01.0", "C C     C C"), ("30.04.02.0", "    C C     C UN")
    legs = crossroads()
    legs[3].inbound = (lane("LS", 80), lane("R", 20))
    site, _ = imported(pretimed(*phases, legs=legs, lane_controls="SIRTSISILTRTSIYI"))
    assert [approach.turn_on_red for approach in site.approaches] == [
        (set(), {"R"}),
        (set(), set()),
        ({"L"}, {"R"}),
        (set(), set()),
    ]
    assert site.approaches[3].controls == ("signal", "yield")


def test_an_arrow_that_crosses_another_green_gives_way(imported):
    site, notes = imported(pretimed(("20.03.01.0", "LCC     C C"), pretimed().phases[1]))
    assert greens(site)[0][:2] == ({"SBT", "SBR", "NBT", "NBR"}, {"SBL", "NBL"})
    assert "SBL" in notes
