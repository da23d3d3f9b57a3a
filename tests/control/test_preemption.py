from control.bench import Bench, main_street

from texsim.control.plan import Overlap, Preempt

TRAIN = Preempt(
    2,
    dwell_phases=(2, 6),
    rail=True,
    delay=1,
    min_green=2,
    walk=3,
    ped_clearance=4,
    track_phases=(4, 7),
    track_green=12,
    min_dwell=10,
    exit_phases=(4, 8),
)
ENGINE = Preempt(1, dwell_phases=(3, 8), min_green=0)


def preempted(settings=None, **more):
    return Bench(main_street(settings, preempts=(ENGINE, TRAIN), **more))


def test_the_stages_are_delay_entry_track_clearance_dwell_and_exit():
    bench = preempted().preempt(2, 10, 60).run(80)
    assert bench.greens(2) == [(0, 11, "preempt"), (31, 60, "preempt")]
    assert bench.greens(7) == [(15, 27, "preempt")]
    assert bench.greens(8) == [(64, 69, "gap")]
    assert [bench.times(code, 2) for code in (102, 105, 106, 107, 104, 111)] == [
        [10],
        [11],
        [15],
        [31],
        [60],
        [60],
    ]


def test_an_input_shorter_than_the_delay_is_ignored():
    assert preempted().preempt(2, 10, 10.9).run(60).order() == [2, 6]


def test_a_short_input_still_gets_the_minimum_dwell():
    assert preempted().preempt(2, 10, 12).run(60).greens(2)[1] == (31, 41, "preempt")


def test_entry_has_its_own_minimum_green():
    assert preempted().preempt(2, 0, 60).run(10).greens(2) == [(0, 2, "preempt")]


def test_entry_shortens_the_walk_and_its_clearance_and_the_dwell_has_no_walk():
    bench = preempted({2: {"walk": 7, "ped_clearance": 20, "ped_recall": True}})
    bench.preempt(2, 0, 60).run(59)
    assert bench.walks(2) == "W0 F3 D7"
    assert bench.greens(2) == [(0, 7, "preempt")]


def test_a_clearance_is_kept_but_the_phase_chosen_next_is_dropped():
    bench = preempted().occupy(4, 10).preempt(1, 11, 30).run(20)
    assert bench.head(2) == "G0 Y10 R13"
    assert bench.order() == [2, 6, 3, 8]
    assert bench.starts(3) == [14]


def test_a_dwell_phase_that_is_green_stays_green():
    bench = preempted().occupy(8, 5, 15).preempt(1, 12, 40).run(39)
    assert (bench.head(8), bench.head(3)) == ("G9", "G12")


def test_an_overlap_kept_green_for_a_dropped_phase_clears_in_full_first():
    bench = preempted(overlaps=(Overlap(1, (2, 4), frozenset({9})),))
    bench.occupy(4, 10).preempt(1, 12, 30).run(20)
    assert bench.head(9) == "G0 Y12 R15"
    assert bench.starts(3) == [16]


def test_rail_outranks_an_emergency_vehicle():
    bench = preempted().preempt(1, 10, 100).preempt(2, 20, 50).run(70)
    assert bench.greens(3) == [(14, 21, "preempt")]
    assert bench.starts(7) == [25]
    assert bench.starts(3) == [14, 55]


def test_an_emergency_vehicle_waits_for_the_train():
    assert preempted().preempt(2, 10, 60).preempt(1, 20, 90).run(80).starts(3) == [64]


def test_an_input_that_outlasts_its_maximum_presence_is_ignored_until_it_goes_off():
    limited = Preempt(1, dwell_phases=(3, 8), min_green=0, max_presence=40)
    bench = Bench(main_street(None, preempts=(limited,)))
    bench.preempt(1, 10, 200).preempt(1, 210, 230).run(260)
    assert bench.times(110, 1) == [50]
    assert bench.times(105, 1) == [10, 210]
    assert bench.times(111, 1) == [50, 230]
