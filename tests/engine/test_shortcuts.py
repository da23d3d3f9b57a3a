"""Work that the step skips for speed must make no difference."""

import gc
import random
from itertools import pairwise

import pytest
from engine.streets import Street, site, two_phases

import texsim
from texsim.collector import collecting_seldom
from texsim.engine.motion.free_trip import free_time
from texsim.engine.motion.safety_bound import EMERGENCY_JERK, reach, safe_jerk
from texsim.engine.observers.observer import Callback
from texsim.runs import Run
from texsim.scenario.resolve.to_site import resolve


def test_a_jerk_that_is_passed_as_safe_leaves_the_driver_able_to_stop():
    draw = random.Random(1).uniform
    me = Street(site("field")).send("NBT")
    passed = 0
    for _ in range(3000):
        me.max_braking = draw(6, 30)
        me.speed, me.acceleration = draw(0, 100), draw(-me.max_braking, 15)
        wanted, step = draw(-EMERGENCY_JERK + 1, 20), draw(0.01, 1)
        needed = reach(me, wanted, step)
        me.stopping_room = needed * draw(0.9, 1.5)
        assert (safe_jerk(me, wanted, step) == wanted) == (needed <= me.stopping_room)
        passed += needed <= me.stopping_room
    assert 1000 < passed < 2900


@pytest.mark.parametrize("profile", ["field", "texas"])
@pytest.mark.parametrize("step", [0.1, 0.5])
@pytest.mark.parametrize("turn", "LTR")
def test_a_free_trip_takes_as_long_as_a_lone_driver_does(profile, step, turn):
    legs = {"NB": {"speed_limit": 45}, "EB": {"control": "stop"}, "WB": {"control": "stop"}}
    street = Street(site(profile, step, **legs))
    me = street.send("NB" + turn, speed_factor=1.1)
    # A left-turner on an empty road slows no more than the turn asks.
    street.until(80)
    alone = me.log.exited - me.log.entered
    free = free_time(me, me.taken[0].source, me.odometer, street.world.behavior)
    assert free == pytest.approx(alone, abs=0.25)


def test_a_driver_decides_twice_a_second_and_at_once_when_the_light_changes():
    street = Street(site(signal=two_phases(green=10.25)))
    me = street.send("NBT", speed_factor=0.8, yellow_quantile=1e-9)
    decided = sorted({round(me.clock, 1) for _ in street.steps(12) if me.speed > 0.0})
    # Drivers also note the time when they look at the other lanes, but this road has one.
    gaps = [round(b - a, 1) for a, b in pairwise(decided) if 1.0 < a < 9.0]
    # One plan is cut short, when the driver notices the green.
    assert sorted(gaps)[1:] == [0.5] * 16
    assert 10.2 in decided


@pytest.mark.parametrize(("name", "step"), [("eight-phase", 0.1), ("dilemma-zone", 0.25)])
def test_a_controller_hears_the_same_when_every_zone_is_scanned_at_every_step(name, step):
    actuated = resolve(texsim.load(name, {"run.step": step}))
    quick, plodding = (Run(actuated, 2, 1, events=True) for _ in range(2))

    def wake_zones():
        for zone in plodding.world.zones:
            zone.quiet_until = 0.0

    plodding.world.add_observer(Callback(wake_zones))
    for run in (quick, plodding):
        run.advance_to(run.steps_to(300.0))
    assert len(quick.controller.events) > 200
    assert quick.controller.events == plodding.controller.events


def test_the_garbage_collector_is_left_as_it_was_found():
    before = gc.get_threshold()
    with pytest.raises(KeyError), collecting_seldom():
        assert gc.get_threshold()[0] > before[0]
        raise KeyError
    assert gc.get_threshold() == before


@pytest.mark.parametrize("name", ["protected-permitted", "two-way-stop", "benchmark", "diamond"])
def test_rights_pass_the_same_when_every_lane_is_served_at_every_step(name):
    place = resolve(texsim.load(name))
    quick, plodding = Run(place, 2, 1), Run(place, 2, 1)

    def wake_lanes():
        for lane in plodding.world.lanes:
            lane.serves_at = 0.0

    plodding.world.add_observer(Callback(wake_lanes))
    for run in (quick, plodding):
        run.advance_to(run.steps_to(300.0))
    assert len(quick.world.finished) > 30
    assert [me.odometer for me in quick.vehicles] == [me.odometer for me in plodding.vehicles]
