"""Tracks and logs are measured rightly: made-up ones whose answers are known, and a real log."""

import csv
import gzip
from datetime import datetime
from statistics import fmean, stdev

import numpy as np
import pytest
from pytest import approx
from scenario.cases import shared

from texsim.studies.validation.field import logs, manoeuvres
from texsim.studies.validation.field.oregon_sites import SIGNALS
from texsim.studies.validation.field.tracks import INTERVAL, Recording, Track

TIME = np.arange(0.0, 30.0, INTERVAL)
STOP_AND_GO = np.interp(TIME, [2, 10, 15, 23], [40, 0, 0, 48])
"""ft/s: braking at 5 ft/s², and a start at 6."""


def straight(speed, behind=0.0, aside=0.0, length=16.0):
    return Track(0, np.cumsum(speed) * INTERVAL - behind, 0 * speed + aside, speed, length)


def right_turn(first, speed=20.0, radius=50.0):
    along = speed * TIME
    angle = np.clip((along - 200.0) / radius, 0.0, np.pi / 2)
    x, y = (np.cumsum(speed * INTERVAL * each) for each in (np.sin(angle), np.cos(angle)))
    return Track(first, x, y, np.full(len(TIME), speed), 16.0)


def test_a_stop_and_a_start_at_constant_rates_give_those_rates():
    recording = Recording([straight(STOP_AND_GO)])
    (stop,), (start,) = manoeuvres.first_stops(recording), manoeuvres.first_starts(recording)
    assert (stop.peak(), stop.last_second(), stop.time_at(21)) == approx((5, 5, -4))
    assert (start.peak(), start.time_at(31)) == approx((6, 5))


def test_a_queued_car_gives_a_standing_gap_but_no_first_stop():
    beside = straight(STOP_AND_GO, behind=10, aside=12)
    recording = Recording([straight(STOP_AND_GO), straight(STOP_AND_GO, 24, length=18), beside])
    assert manoeuvres.standing_gaps(recording) == approx([7.0])
    assert len(manoeuvres.first_stops(recording)) == len(manoeuvres.first_starts(recording)) == 2


def test_a_truck_is_not_measured_nor_the_gap_behind_it():
    recording = Recording([straight(STOP_AND_GO, length=32), straight(STOP_AND_GO, 32)])
    assert not manoeuvres.standing_gaps(recording)
    assert not manoeuvres.first_stops(recording)


def test_a_turn_has_its_speed_squared_over_its_radius_and_is_free_after_four_seconds():
    turns = manoeuvres.free_turns(Recording([right_turn(0), right_turn(30), right_turn(80)]))
    assert [turn.side for turn in turns] == ["Right", "Right"]
    assert (turns[0].lateral, turns[0].peak) == approx([20**2 / 50 / 32.174] * 2, rel=0.02)


def test_a_queue_ends_at_a_long_headway():
    assert logs.queue_headways(100, [98, 104, 107, 109, 114, 116]) == [4, 3, 2]
    assert logs.queue_headways(100, [109, 111]) == []


@pytest.mark.parametrize("signal", SIGNALS, ids=lambda signal: signal.name)
def test_the_real_log_gives_the_headways_that_a_run_is_held_to(signal):
    with gzip.open(shared(f"data/field/oregon-{signal.name}-events.csv.gz"), "rt") as file:
        log = [
            (round(1000 * datetime.fromisoformat(time).timestamp()), int(code), int(parameter))
            for time, _, code, parameter in list(csv.reader(file))[1:]
        ]
    queues = [queue for lane in signal.lanes for queue in logs.queues_in(log, lane)]
    headways = {place: fmean(logs.at_position(queues, place)) for place in signal.headways}
    assert headways == approx(signal.headways, abs=0.06)
    saturated = logs.saturated_headways(queues)
    assert (fmean(saturated), stdev(saturated)) == approx(
        (signal.saturated, signal.spread), abs=0.03
    )
