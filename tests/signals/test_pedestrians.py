import math

import pytest
import shapely
from pytest import approx
from signals.sites import crossroads, measures_of, pretimed, record_of, site_of, times

from texsim.control import events
from texsim.control.indication import RED
from texsim.engine import reasons
from texsim.runs import Run
from texsim.simulation.recording import run_record as recording

WALK = {"walk": 7, "ped_clearance": 10}


def test_a_button_gives_walk_and_clearance_and_holds_the_green_past_its_maximum():
    scenario = crossroads({}, side=WALK | {"max_green": 10, "leading_walk": 3})
    record = record_of(scenario | {"crosswalks": {"EB": {"volume": 40}}})
    walks = times(record, events.WALK_BEGINS, 4)[:3]
    assert walks[0] == approx(max(5, record.crossings[0].arrived) + 5), "minimum, then clearance"
    assert times(record, events.GREEN_BEGINS, 4)[:3] == approx([walk + 3 for walk in walks])
    assert times(record, events.YELLOW_BEGINS, 4)[:3] == approx([walk + 17 for walk in walks])


def test_pedestrian_delay_at_a_pretimed_signal_is_that_of_theory():
    scenario = pretimed({}, **WALK) | {"crosswalks": {"NB": {"volume": 3000}}}
    crosswalk = measures_of(scenario, "run.duration=1800", "run.step=0.5")["crosswalks", "NB"]
    # Those who come in the 53 s without a walk wait half of it. The standard error is 0.45 s.
    assert crosswalk["delay"] == approx(53**2 / (2 * 60), abs=1.0)
    assert crosswalk["delay_max"] == approx(53, abs=0.5)
    assert crosswalk["volume"] == approx(3000, rel=0.06)


def test_pedestrians_delay_the_right_turn_over_their_crosswalk_and_not_the_other_street():
    def delays(**crosswalk):
        scenario = pretimed({"EB": {"R": 300}, "NB": {"T": 200}}, walk=20, ped_clearance=10)
        scenario["crosswalks"] = {"NB": {"volume": 600} | crosswalk}
        values = measures_of(scenario, "approaches.EB.turn_on_red=false")
        return [values["movements", name]["control_delay"] for name in ("EBR", "NBT")]

    (turn, cross), (free_turn, free_cross) = delays(), delays(drivers_yield=False)
    assert turn > free_turn + 5
    assert cross == approx(free_cross, abs=0.5)


def test_without_a_signal_pedestrians_cross_as_they_come():
    scenario = crossroads({"EB": {"T": 300}}) | {"crosswalks": {"EB": {"volume": 200}}}
    del scenario["signal"]
    values = measures_of(
        scenario, *(f"approaches.{k}.control=stop" for k in scenario["approaches"])
    )
    assert values["crosswalks", "EB"]["delay"] < 2


def near_a_moving_vehicle(run):
    """Whether any pedestrian is within a foot of the body of a vehicle that is under way."""
    for given, crosswalk in zip(run.site.crosswalks, run.world.crosswalks, strict=True):
        for person in crosswalk.walking:
            place = shapely.LineString(given.ends).interpolate(person.along)
            for body in recording.bodies(run.world):
                axis = shapely.LineString([body[1:3], body[3:5]])
                if body.speed > 3 and axis.distance(place) < body.width / 2 + 1:
                    return True
    return False


@pytest.mark.parametrize("crosswalks", [{}, {"NB": {"volume": 300}, "WB": {"volume": 300}}])
def test_right_on_red_stops_and_yields_with_and_without_crosswalks(crosswalks):
    scenario = pretimed({"NB": {"R": 250}, "EB": {"T": 400}}, **WALK)
    scenario["signal"]["phases"][4] |= WALK
    site = site_of(scenario | {"crosswalks": crosswalks})
    turn = [movement.name for movement in site.movements].index("NBR")
    run, slowest, on_red, for_turners = Run(site, 1, 1), {}, set(), []
    for step in range(1, 2400):
        run.advance_to(step)
        assert not near_a_moving_vehicle(run)
        for me in run.world.present:
            if me.movement != turn and me.reason in (reasons.FOLLOWING, reasons.GIVING_WAY):
                about = run.vehicles[me.reason_about - 1]
                for_turners += [-me.acceleration] * (about.movement == turn)
            if me.movement == turn and math.isnan(me.log.stop_line):
                if me.lane.end - me.x < 15:
                    slowest[me] = min(me.speed, slowest.get(me, math.inf))
                (on_red.add if me.path.indication == RED else on_red.discard)(me)
    # One who chose to go at the yellow is not turning on red, however late they reach the line.
    on_red -= {choice.vehicle for choice in run.world.choices if choice.went}
    on_red = [me for me in on_red if not math.isnan(me.log.stop_line)]
    assert len(on_red) >= 5
    # Those who have stood in the queue may roll over the line, as the HCM's follow-up time needs.
    assert all(slowest[me] < 3 or me.log.stops for me in on_red)
    assert max(slowest[me] for me in on_red) < 12
    assert run.world.crashes.contacts == []
    # ft/s²: nobody who has the green is made to brake harder than a stop for the signal takes.
    assert 0 < max(for_turners) < 10
