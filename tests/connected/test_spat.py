import math
import os
from itertools import groupby, pairwise

import pytest
from connected.air import advance, listen, promises, values
from connected.watch_spans import KINDS, broken, forecasts, random_bench
from control.bench import TWO, Bench, make_plan

from texsim import Message
from texsim.connected.forecast.forecaster import Forecaster
from texsim.control import commands
from texsim.control.indication import NEVER

SEEDS = int(os.environ.get("TEXSIM_FORECAST_SEEDS", "2"))
SILENT = "connected={equipped=0, start=2025-03-01T09:58:30Z}"
TRAIN = "signal.preempts.1.schedule=[{start=50, duration=30}]"


@pytest.mark.parametrize(
    "case", [["eight-phase"], ["coordinated"], ["texas-diamond"], ["preemption", TRAIN]]
)
def test_the_times_bracket_each_change_across_an_hour_and_hold_still_in_yellow(case):
    run, heard = listen(*case, SILENT)
    advance(run, 160)
    rows = list(promises(heard))
    yellows = {}
    for group, state, _, earliest, latest, seen in rows:
        assert earliest <= seen <= latest
        if state in (7, 8):
            assert latest - earliest <= 100
            assert yellows.setdefault((group, seen), earliest) == earliest
    assert yellows
    hour = 3_600_000
    assert any(
        now // hour < latest // hour for _, _, now, _, latest, _ in rows if latest < math.inf
    )


def test_a_pretimed_signals_times_are_exact():
    run, heard = listen("protected-permitted", SILENT)
    advance(run, 160)
    assert {(seen - earliest, latest - seen) for *_, earliest, latest, seen in promises(heard)} == {
        (0, 0)
    }


def test_each_state_gives_when_it_began_and_a_pretimed_red_when_the_next_green_does():
    run, heard = listen("two-phase", "connected={equipped=0, region=12}")
    advance(run, 150)
    states = [(round(10 * t), v["intersections"][0]) for t, v in values(heard, "SPaT")]
    assert states[0][1]["id"] == {"region": 12, "id": 1}
    events = [(mark, state["states"][0]["state-time-speed"][0]) for mark, state in states]
    spells = [list(spell) for _, spell in groupby(events, lambda each: each[1]["eventState"])]
    assert len(spells) > 4 and spells[0][0][1]["timing"]["startTime"] == 36001
    for spell, after in pairwise(spells[1:]):
        next_green = after[0][0] if spell[0][1]["eventState"] == 3 else 36001
        times = {(event["timing"]["startTime"], event["timing"]["nextTime"]) for _, event in spell}
        assert times == {(spell[0][0], next_green)}


def test_the_later_editions_unknown_time_is_read():
    event = {"eventState": 3, "timing": {"minEndTime": 36001}}
    states = [{"signalGroup": 1, "state-time-speed": [event]}]
    own = {"id": {"id": 1}, "revision": 0, "status": "0" * 16, "states": states}
    data = Message("SPaT", {"intersections": [own]}).data
    bits = f"{int.from_bytes(data):0{8 * len(data)}b}".replace(f"{36001:016b}", f"{36111:016b}")
    [later] = Message.decode(int(bits, 2).to_bytes(len(data))).value["intersections"]
    assert later["states"][0]["state-time-speed"][0]["timing"] == {"minEndTime": 36111}


def test_the_minute_of_the_year_starts_again_at_new_year():
    run, heard = listen("two-phase", 'connected.start="2024-12-31T17:59:59-06:00"')
    advance(run, 1)
    states = [value["intersections"][0] for _, value in values(heard, "SPaT")]
    stamps = [(state["moy"], state["timeStamp"]) for state in states]
    assert stamps[-2:] == [(366 * 1440 - 1, 59_900), (0, 0)]


@pytest.mark.parametrize("kind", KINDS)
def test_forecasts_are_true_of_random_plans_and_calls(kind):
    for seed in range(SEEDS):
        bench, requests = random_bench(kind, seed, 300)
        assert broken(forecasts(bench, 300, 1300, requests), 298_000) == []


def spans(bench, time):
    bench.run(time)
    return Forecaster(bench.controller, [2, 4]).forecast(1000 * time).heads


def test_a_green_ends_between_its_minimum_and_its_maximum():
    """Minimum 5 s, passage 2 s, maximum 20 s, clearance 4 s."""
    bench = Bench(make_plan(TWO, {4: {"recall": "min"}})).occupy(2, 0)
    assert spans(bench, 1) == {2: (5000, 20_000), 4: (9000, 24_000)}
    assert spans(bench, 10) == {2: (12_000, 20_000), 4: (16_000, 24_000)}


def test_a_call_that_may_go_away_gives_no_latest_time():
    bench = Bench(make_plan(TWO)).occupy(2, 0).occupy(4, 0)
    assert spans(bench, 1) == {2: (5000, NEVER), 4: (9000, NEVER)}


def test_a_hold_takes_the_latest_time_away():
    bench = Bench(make_plan(TWO, {4: {"recall": "min"}})).occupy(2, 0)
    bench.at(1, lambda now: bench.controller.command(commands.HOLD, 2, True, now))
    assert spans(bench, 2) == {2: (5000, NEVER), 4: (9000, NEVER)}
