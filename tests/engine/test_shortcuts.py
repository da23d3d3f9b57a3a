"""Work that the step skips for speed must make no difference."""

import gc
import random

import pytest
from engine.streets import Street, site

import texsim
from texsim.collector import collecting_seldom
from texsim.engine.motion.free_driving import desired_speed_at, free_jerk, slow_for_turn
from texsim.engine.motion.free_trip import free_time
from texsim.engine.motion.kinematics import move
from texsim.engine.motion.safety_bound import EMERGENCY_JERK, reach, safe_jerk
from texsim.engine.observers.observer import Callback
from texsim.engine.vehicle import Vehicle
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


def free_time_by_single_steps(real, entry, behavior):
    (path,) = real.taken
    ghost = Vehicle(0, real.vehicle_type, real.driver, entry)
    ghost.speed_factor = real.speed_factor
    ghost.speed = desired_speed_at(ghost, entry.road.speed_limit)
    line, time = entry.end - entry.start, 0.0
    while ghost.odometer < real.odometer:
        if ghost.odometer < line:
            ghost.target_speed = desired_speed_at(ghost, entry.road.speed_limit)
            slow_for_turn(ghost, path.speed_limit, line - ghost.odometer)
        else:
            on = path if ghost.odometer < line + path.length else path.target.road
            ghost.target_speed = desired_speed_at(ghost, on.speed_limit)
        ghost.jerk = free_jerk(ghost, behavior, 1.0)
        move(ghost, behavior.step)
        time += behavior.step
    return time - (ghost.odometer - real.odometer) / ghost.speed


def test_a_free_trip_takes_as_long_with_its_cruising_in_one_step():
    run = Run(resolve(texsim.load("benchmark", {"run.step": 0.5})), 1, 1)
    run.advance_to(400)
    world = run.world
    assert len({me.taken[0].turn for me in world.finished}) == 3
    for me in world.finished:
        entry = me.taken[0].source
        expected = free_time_by_single_steps(me, entry, world.behavior)
        assert free_time(me, entry, me.odometer, world.behavior) == pytest.approx(
            expected, abs=1e-6
        )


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
