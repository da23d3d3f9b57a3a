"""Phases and times that follow from `left_turn`."""

import math

import pytest
from pytest import approx
from scenario.cases import SIGNAL, errors, names, site, warnings

from texsim.cli import main
from texsim.control.plan import all_phases
from texsim.scenario.io import ready_scenarios
from texsim.scenario.io.reading import load
from texsim.scenario.io.writing import to_toml
from texsim.scenario.resolve.signal.plan import cycle_length
from texsim.scenario.resolve.signal.webster import flow_ratios
from texsim.scenario.resolve.to_site import resolve, resolved, warnings_of

MAJOR = {"lanes": ["L", "T", "TR"], "speed_limit": 45, "volume": {"L": 150, "T": 800, "R": 90}}
MINOR = {"lanes": ["L", "TR"], "speed_limit": 30, "volume": {"L": 60, "T": 220, "R": 50}}


def crossing(major="protected", minor="protected", turned=False):
    order = ("NB", "SB", "EB", "WB") if turned else ("EB", "WB", "NB", "SB")
    legs = [MAJOR | {"left_turn": major}] * 2 + [MINOR | {"left_turn": minor}] * 2
    return {"approaches": dict(zip(order, legs, strict=True))}


def phases(built):
    return {phase.number: phase for phase in all_phases(built.signal)}


def rings(built):
    return [[[phase.number for phase in group] for group in ring] for ring in built.signal.rings]


@pytest.mark.parametrize(
    ("turned", "order"),
    [(False, "WBL EBT NBL SBT EBL WBT SBL NBT"), (True, "SBL NBT WBL EBT NBL SBT EBL WBT")],
)
def test_the_eight_phases_have_nema_numbers(turned, order):
    built = site(crossing(turned=turned))
    assert rings(built) == [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]
    for number, name in enumerate(order.split(), start=1):
        assert name in names(built, phases(built)[number].protected)


@pytest.mark.parametrize("kind", ["pretimed", "actuated"])
@pytest.mark.parametrize("minor", ["permitted", "protected", "protected-permitted", "split"])
def test_no_standard_signal_earns_a_warning(kind, minor):
    source = crossing("protected-permitted", minor) | {"signal": {"type": kind}}
    walks = {name: {"volume": 40} for name in source["approaches"]}
    scenario = load(source | {"crosswalks": walks}, ["approaches.EB.left_turn=permitted"])
    assert warnings_of(scenario) == []
    again = load(resolved(scenario))
    assert resolve(again) == resolve(scenario) and warnings_of(again) == []


def test_split_approaches_run_one_after_the_other():
    built = site(crossing("permitted", "split"))
    assert rings(built) == [[[2], [4, 8]], [[6], []]]
    assert names(built, phases(built)[8].protected) == {"NBL", "NBT", "NBR"}
    assert names(built, phases(built)[2].permitted) == {"EBL"}


def test_yellows_and_reds_are_the_ite_formula():
    built = site(crossing(), "WB.grade=-4")
    width = (
        25 + 3 * 12
    )  # From the end of the curb return, across the three lanes of the side street.
    for number in (2, 6):
        assert phases(built)[number].yellow == 4.8  # 1 + 66 / (20 - 64.4 * 0.04) = 4.79
        assert phases(built)[number].red == approx((width + 20) / 66 + 0.05, abs=0.1)
    assert phases(built)[4].yellow == 3.2  # 1 + 44 / 20


def test_greens_are_websters():
    def leg(volume):
        return {"lanes": ["T"], "heavy": 0, "left_turn": "permitted", "volume": {"T": volume}}

    legs = {"EB": leg(950), "WB": leg(500), "NB": leg(475), "SB": leg(300)}
    built = site({"approaches": legs}, "behavior.saturation_flow=1900")
    major, minor = phases(built)[2], phases(built)[4]
    lost = major.yellow + major.red + minor.yellow + minor.red
    assert cycle_length(built.signal) == approx(5 * math.ceil((1.5 * lost + 5) / 0.25 / 5))
    assert major.green / minor.green == approx(2, abs=0.1)


def test_pedestrians_have_time_to_cross_even_at_a_t():
    legs = {"EB": ["T", "TR"], "WB": ["LT", "T"], "NB": ["L", "R"]}
    source = {"approaches": {k: {"lanes": v, "volume": {v[0][0]: 99}} for k, v in legs.items()}}
    source["crosswalks"] = {name: {"volume": 30} for name in legs}
    built = site(source, "WB.left_turn=permitted")
    assert {walk.name: walk.phase for walk in built.crosswalks} == {"EB": 4, "WB": 4, "NB": 2}
    assert names(built, phases(built)[4].permitted) == {"NBL"}
    for walk in built.crosswalks:
        phase = phases(built)[walk.phase]
        assert phase.green >= phase.walk + phase.ped_clearance and phase.walk == 7
        assert phase.ped_clearance + phase.yellow + phase.red >= math.dist(*walk.ends) / 3.5


def test_a_phase_with_no_movements_changes_only_its_times():
    built = site(crossing(), "signal.phases.1.yellow=5.5")
    assert (phases(built)[1].yellow, len(phases(built))) == (5.5, 8)
    assert "no such phase" in errors(crossing("permitted"), "signal.phases.1.yellow=5.5")[0]


def test_what_cannot_work_is_said():
    assert "has no effect" in warnings(SIGNAL, "NB.left_turn=split")[0]
    assert "share a lane" in warnings(crossing(), 'NB.lanes=["LT", "TR"]')[0]
    assert (
        "single junction"
        in errors({"base": "diamond", "without": "signal"}, "EB.left_turn=split")[0]
    )


@pytest.mark.parametrize("name", ["five-leg", "skewed", "one-way-streets", "metric"])
def test_odd_layouts_get_a_signal_that_serves_everyone(name):
    data = load(name).model_dump(mode="json", exclude_unset=True, exclude={"signal"})
    assert name in ready_scenarios.names()
    for leg in data["approaches"].values():
        leg |= {"left_turn": "permitted", "control": None}
    assert site(data).signal is not None


def test_check_shows_the_phases(tmp_path, capsys):
    (path := tmp_path / "a.toml").write_text(to_toml(crossing(minor="permitted")))
    assert main(["check", str(path)]) == 0
    shown = capsys.readouterr().out
    assert "SBT SBR (SBL)" in shown and "Ring 1: 1 2 | 4" in shown


def test_a_long_walk_does_not_starve_the_next_phase_of_its_ring():
    source = crossing("permitted", "split") | {"crosswalks": {"EB": {"volume": 20}}}
    quiet = "SB.volume={L=10,T=20,R=10}"
    built = site(source, quiet, "signal.phases.4.ped_clearance=25", "NB.volume.T=400")
    ratios = flow_ratios(built, built.signal, 0, 3600)
    cycle, green = cycle_length(built.signal), {n: p.green for n, p in phases(built).items()}
    assert green[4] == approx(32, abs=1)
    major, minor = (ratios[number] * cycle / green[number] for number in (2, 8))
    assert minor == approx(major, abs=0.05) and minor < 0.9


def test_fixed_greens_are_timed_for_the_peak_quarter_hour():
    source = crossing("permitted", "split")
    peaked, grown = (site(source | {"demand": each}) for each in ({"phf": 0.8}, {"growth": 25}))
    assert peaked.signal == grown.signal != site(source).signal


def test_an_uphill_approach_has_the_hcms_lower_saturation_flow():
    level, uphill = (site(crossing(), f"EB.grade={grade}") for grade in (0, 6))
    ratios = [flow_ratios(each, each.signal, 0, 3600)[2] for each in (level, uphill)]
    assert ratios[0] / ratios[1] == approx(1 - 0.31 * 6**2 / 100)


def test_an_arrow_serves_the_lefts_that_find_no_gaps():
    def share(opposing):
        settings = ["EB.volume.L=400", f"WB.volume.T={opposing}"]
        built = [site(crossing(kind), *settings) for kind in ("protected-permitted", "protected")]
        some, every = (flow_ratios(each, each.signal, 0, 3600)[5] for each in built)
        return some / every

    # Across 1,500 veh/h, about 40 an hour find a gap and 60 go as the green ends.
    assert share(1400) == approx(1 - 100 / 400, abs=0.03)
