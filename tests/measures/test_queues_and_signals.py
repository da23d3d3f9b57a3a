from handmade import WARMUP, lanes, means, record, small_site, summary_of
from pytest import approx

from texsim.records import PhaseRecord, YellowChoice


def test_a_queue_that_spends_equal_time_at_each_length():
    uniform = {"queue_time": [18.0] * 100 + [0.0], "cycle_queues": list(range(1, 41))}
    lane = summary_of(record(lanes=lanes(EB1=uniform)))["lanes"]["EB1"]
    names = ("queue_mean", "queue_95", "queue_max", "cycle_queue_95")
    assert means(lane, *names) == [49.5, 94, 99, 38]


def test_reach_is_in_the_scenarios_units():
    run = record(lanes=lanes(NB1={"reach_time": [900.0] + [0.0] * 99 + [900.0]}))
    lane = summary_of(run, site=small_site(units="metric"))["lanes"]["NB1"]
    assert means(lane, "reach_mean", "reach_95", "reach_max") == approx([15.24, 30.48, 30.48])


def test_a_group_takes_the_queue_of_its_longest_lane():
    always = {"EB1": 2, "EB2": 5, "NB1": 7}
    queues = {name: {"queue_time": [0.0] * n + [1800.0]} for name, n in always.items()}
    results = summary_of(record(lanes=lanes(**queues)))
    groups = (*results["movements"].values(), results["approaches"]["EB"], results["intersection"])
    assert [group["queue_95"]["mean"] for group in groups] == [2, 5, 7, 5, 7]


def test_pretimed_phases_neither_gap_out_nor_max_out():
    phases = summary_of(record(phases={2: PhaseRecord([25.0] * 30)}))["phases"]
    assert means(phases["2"], "green", "greens", "gap_outs", "max_outs") == [25, 30, 0, 0]
    assert means(phases["4"], "green", "greens") == [None, 0]


def test_choices_at_yellow_are_counted_by_band():
    def choice(time_to_line, went, time=1000.0, speed=50.0, approach=0, ran_red=False):
        return YellowChoice(time, 1, approach, time_to_line, speed, went, ran_red)

    counted = [choice(2.4, True), choice(2.5, True), choice(4, False), choice(5.5, False)]
    counted += [choice(5.4, True, ran_red=True), choice(5.6, False)]
    early, slow = choice(4, True, time=WARMUP - 1), choice(4, True, speed=9.9)
    run = record(yellows=[*counted, early, slow, choice(4, True, approach=1)])
    zone = summary_of(run)["dilemma_zone"]["EB"]
    assert means(zone["near"], "go", "stop", "go_percent") == [1, 0, 100]
    assert means(zone["within"], "go", "stop", "stop_percent", "ran_red") == [2, 2, 50, 1]
    assert means(zone["far"], "go", "stop") == [0, 1]
