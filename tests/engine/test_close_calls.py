"""Late entries on red, flashers, and drivers who fail to yield to people."""

from engine.staging import hardest_braking, move, put, watch
from engine.streets import Street, site, two_phases
from pytest import approx

from texsim.engine.intersection.crosswalks import Pedestrian
from texsim.simulation.recording import run_record as recording

BICYCLE_LANE = {
    "lanes": ["TR", {"turns": "T", "users": "bicycle", "width": 5}],
    "exit_lanes": [{}, {"users": "bicycle", "width": 5}],
    "volume": {"T": 1},
    "mix": {"large_car": 50, "bicycle": 50},
}


def late_entry(hazard):
    """The red starts at 34 s. NB enters 1 s later, as EB rolls up to its new green."""
    extra = {"hazards": {"late_entry": 100, "late_entry_time": 10}} if hazard else {}
    street = Street(site(signal=two_phases(30, 4, 0), extra=extra))
    street.until(29.7)
    late, crossing = put(street, "NBT", 300), put(street, "EBT", 400)
    move(late, 44 * (35 - street.world.now), 44)
    return street, late, crossing


def test_a_late_entry_is_a_hazard_that_is_recorded_with_its_time_into_red():
    for hazard, expected in ((False, []), (True, [("late_entry", approx(1.0, abs=0.1))])):
        street, *_ = late_entry(hazard)
        street.until(45)
        entries = recording.red_entries(street.site, street.world, street.run.vehicles)
        assert [(each.cause, each.into_red) for each in entries] == expected


def test_cross_traffic_sets_off_unaware_of_a_driver_who_has_yet_to_enter_on_red():
    street, late, crossing = late_entry(True)
    street.until(34.2)
    assert crossing.right_of_way is not None and not crossing.right_of_way.yields
    assert not late.inside


def test_a_driver_who_heeds_a_flasher_stops_gently_where_another_enters_on_yellow():
    for heeded, stops in ((100, True), (0, False)):
        signal = two_phases(30, 4, 1)
        signal["phases"][1] |= {
            "flasher_lead": 6,
            "flasher_distance": 200,
            "flasher_heeded": heeded,
        }
        street = Street(site(signal=signal))
        street.until(24)
        (track,) = watch(street, 20, put(street, "NBT", 300))
        assert (track[-1].to_line > 0) == stops and hardest_braking(track) < 8


def meeting_a_pedestrian(rate):
    extra = {
        "crosswalks": {"WB": {"volume": 0}},
        "hazards": {"fail_to_yield": rate, "notice_time": 0.1},
    }
    street = Street(site(NB={"control": "yield"}, SB={"control": "yield"}, extra=extra))
    me, (crosswalk,) = put(street, "EBT", 150), street.world.crosswalks
    walker = Pedestrian(1, True, 0.001)
    # In the middle of the eastbound lane.
    walker.along = float(min(range(40), key=lambda along: abs(crosswalk.point(along)[1] + 6)))
    crosswalk.walking.append(walker)
    street.until(15)
    return me, recording.crashes(street.world)


def test_a_driver_who_fails_to_yield_hits_a_pedestrian_whom_another_stops_for():
    me, crashes = meeting_a_pedestrian(0)
    assert not crashes and me.speed == 0
    me, (crash,) = meeting_a_pedestrian(100)
    assert (crash.kind, crash.cause, crash.major) == ("pedestrian", "fail_to_yield", True)
    assert crash.impact_speed == approx(44, abs=0.5) and me.speed == 0


def test_a_right_turner_who_overlooks_a_cyclist_cuts_them_off():
    for rate, expected in ((0, set()), (100, {"fail_to_yield"})):
        causes = set()
        for to_line in range(30, 70, 10):
            extra = {"hazards": {"fail_to_yield": rate, "notice_time": 0.1}}
            street = Street(
                site(signal=two_phases(), NB=BICYCLE_LANE, SB=BICYCLE_LANE, extra=extra)
            )
            bicycle = [each.name for each in street.site.vehicle_classes].index("bicycle")
            put(street, "NBT", to_line + 30, kind=bicycle)
            put(street, "NBR", 130)
            street.until(15)
            causes |= {crash.cause for crash in recording.crashes(street.world)}
        assert causes == expected


def test_a_driver_on_a_slip_lane_gives_people_room_whatever_the_width_of_the_exit():
    slip = {"turns": "R", "bay": 150, "island": True, "control": "none"}
    legs = {"EB": {"lanes": ["LT", slip]}, "NB": {"exit_lanes": 3, "control": "stop"}}
    legs["SB"] = {"control": "stop"}
    street = Street(site(extra={"crosswalks": {"EB": {"volume": 0}}}, **legs))
    (crosswalk,) = (
        crosswalk
        for crosswalk, given in zip(street.world.crosswalks, street.site.crosswalks, strict=True)
        if "slip" in given.name
    )
    me, walker = put(street, "EBR", 300), Pedestrian(1, True, 0.001)
    (path,) = me.lane.road.lanes[-1].paths
    swept = crosswalk.overlap(path, me.vehicle_type.shape)
    crosswalk.walking.append(walker)
    # A car is 7 ft wide at most, so this is a step or two from its side.
    walker.along = 0.5 * (swept.low + swept.high) - 5.5
    street.until(20)
    assert me.speed == 0
