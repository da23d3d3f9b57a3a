import pytest
from scenario.cases import SIGNAL, crossroads, errors, keys_of, names, site, street, warnings

from texsim.scenario.resolve.signal.plan import cycle_length

DUAL_RING = "protected-permitted"


def phase(site, number):
    phases = (each for ring in site.signal.rings for group in ring for each in group)
    return next(each for each in phases if each.number == number)


def test_a_movement_with_traffic_needs_a_green():
    no_left = 'signal.phases.4.permitted=["SBL"]'
    assert "NBL has traffic but no green" in errors(SIGNAL, no_left)[0]
    quiet = site(SIGNAL, no_left, "NB.volume.L=0")
    assert names(quiet, phase(quiet, 4).permitted) == {"SBL"}


def test_a_lane_with_its_own_sign_needs_no_green():
    slip = site(
        SIGNAL,
        'NB.lanes=["LT", {turns="R", control="yield"}]',
        'signal.phases.4.protected=["NBT", "SBT", "SBR"]',
    )
    assert slip.approaches[0].controls == ("signal", "yield")
    assert slip.approaches[0].turn_on_red == (set(), set())


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ([], [set(), set(), {"R"}]),
        (["NB.turn_on_red=false"], [set(), set(), set()]),
        (["NB.turn_on_red=LR"], [{"L"}, set(), {"R"}]),
        (["NB.lanes.2.turn_on_red=true", "NB.lanes.3.turn_on_red=false"], [set(), {"R"}, set()]),
    ],
)
def test_turns_on_red_are_from_the_outermost_lane_unless_a_lane_says(settings, expected):
    northbound = site(SIGNAL, 'NB.lanes=["L", "TR", "R"]', *settings).approaches[0]
    assert list(northbound.turn_on_red) == expected


def test_a_u_turn_obeys_the_left_indication_unless_it_is_named():
    u_turn = ['NB.lanes=["ULTR"]', "NB.volume.U=5"]
    follows = site(SIGNAL, *u_turn)
    assert names(follows, phase(follows, 4).permitted) == {"NBU", "NBL", "SBL"}
    named = site(SIGNAL, *u_turn, 'signal.phases.2.permitted=["EBL", "WBL", "NBU"]')
    assert names(named, phase(named, 4).permitted) == {"NBL", "SBL"}


@pytest.mark.parametrize(
    ("extra", "words"), [("NBT", "NBT and EBT .* cross"), ("NBR", "NBR and EBT .* merge")]
)
def test_protected_movements_of_one_phase_may_not_meet(extra, words):
    with pytest.raises(ValueError, match=words):
        site(SIGNAL, f'signal.phases.2.protected=["EBT", "EBR", "WBT", "WBR", "{extra}"]')


def test_protected_movements_of_two_rings_may_not_meet_between_the_same_barriers():
    lines = errors(DUAL_RING, "signal.rings=[[[1, 2], [3, 4]], [[5, 8], [7, 6]]]")
    assert any("EBT and SBT" in line and "phases 2 and 8" in line for line in lines)


def test_the_shorter_ring_waits_at_the_barrier_in_its_last_green():
    shorter = "signal.phases.5.green=6"
    levelled = site(DUAL_RING, shorter)
    assert (phase(levelled, 6).green, cycle_length(levelled.signal)) == (34 + 5, 100)
    assert "extended to 39 s" in warnings(DUAL_RING, shorter)[0]


@pytest.mark.parametrize(
    ("rings", "words"),
    [
        ("[[[2], [4, 6]]]", "phase 6 is not defined"),
        ("[[[2]]]", "phase 4 is in no ring"),
        ("[[[2], [4, 2]]]", "listed 2 times"),
        ("[[[2], [4]], [[]]]", "2 and 1 barrier groups"),
        ("[[[2], [], [4]]]", "no phase in any ring"),
    ],
)
def test_unsound_rings_are_refused(rings, words):
    lines = errors(SIGNAL, f"signal.rings={rings}")
    assert keys_of(lines) == ["signal.rings"]
    assert words in lines[0]


def test_a_misspelt_movement_is_not_also_reported_as_having_no_green():
    (line,) = errors(SIGNAL, 'signal.phases.4.permitted=["NBLL", "SBL"]')
    assert 'Did you mean "NBL"?' in line


def test_the_yellow_that_is_needed_grows_downhill():
    # 1 + 80.7 / (20 - 64.4 * 0.06) is 6.0 s, against 5.0 s on the level.
    fast = ["EB.speed_limit=55", "signal.phases.2.yellow=5"]
    assert not any("ITE" in line for line in warnings(SIGNAL, *fast))
    assert any("Use 6 s or more" in line for line in warnings(SIGNAL, *fast, "EB.grade=-6"))


def test_a_preempt_that_keeps_one_direction_green_traps_the_opposing_left():
    phases = {2: street("EB"), 6: street("WB"), 4: street("SB"), 8: street("NB")}
    signal = {"rings": [[[2], [4]], [[6], [8]]], "phases": phases}
    preempt = "signal.preempts.1={dwell_phases=[8], schedule=[{start=400, duration=60}]}"
    lines = warnings(SIGNAL | {"signal": signal}, preempt)
    assert any("pre-empt 1 can end the permitted SBL while NBT" in line for line in lines)


def test_with_no_right_turn_a_crosswalk_walks_with_the_through_traffic_beside_it():
    scenario = crossroads(lanes=["T"], volume={"T": 100})
    walk = {"green": 30, "walk": 7, "ped_clearance": 15}
    phases = {2: walk | {"protected": ["EBT", "WBT"]}, 4: walk | {"protected": ["NBT", "SBT"]}}
    scenario |= {"signal": {"phases": phases}, "crosswalks": {"NB": {"volume": 50}}}
    assert site(scenario).crosswalks[0].phase == 2
