"""Special vehicles and VMS messages of the original's projects."""

import math
from dataclasses import dataclass

import pytest
from formats.projects import Project, site_of
from pytest import approx

import texsim
from texsim.runs import simulate

# At 10 s, class 4 and driver 2 at 44 ft/s, to leg 3 from lane 1 of leg 1. From 12 s it is to stop
# 400 ft along that leg for 15 s, and from 40 s to go for 20 s whatever happens.
SPECIAL = f"  10.00 42 44 3 111N{12:7.2f}I  1{400:7.2f}{15:7.2f}{40:7.2f}{20:7.2f}{'':14}YES"


def vms(message, value, place="I  1"):
    times, stretch = f"{30:7.2f}{90:7.2f}", f" 1 1{100:7.2f}{500:7.2f}"
    return f"   2{message:4}{value:7.2f}{times}{place}{stretch}{0:6}LOGNRML{1.5:6.2f}{0.5:6.2f}"


@dataclass
class WithMessages(Project):
    messages: tuple = ()

    def simdata(self):
        header, *records = super().simdata()
        records[2] = f"{records[2][:46]:46}{len(self.messages):4}{records[2][50:]}"
        last, end = (int(header[start : start + 5]) for start in (60, 65))
        records[last - 1 : last - 1] = self.messages
        return [f"{header[:60]}{last + len(self.messages):5}{end + len(self.messages):5}", *records]


def test_a_special_vehicle_keeps_its_classes_speed_and_script(tmp_path):
    site = site_of(Project(special=(SPECIAL,)).convert(tmp_path), tmp_path)
    (special,) = site.script.specials
    assert (special.time, special.vehicle_class, special.driver_class) == (10, 3, 1)
    assert (special.speed, special.lane, special.emergency) == (approx(44), 0, True)
    assert site.movements[special.movement].turn == "T"
    go, stop = special.script
    assert (go.command, go.start, go.end) == ("go", 30, 50)
    start = site.layout.roads[stop.spot.road].lanes[0].start
    assert (stop.start, stop.value - start, stop.dwell) == (2, approx(400), 15)


@pytest.mark.parametrize(
    ("code", "given", "command", "value"),
    [
        (1, 30, "speed", 44),
        (3, 0, "stop-at-line", 0),
        (6, -90, "crash", 90),
        (11, 0, "distract", 0),
    ],
)
def test_a_message_keeps_its_command_place_and_response(tmp_path, code, given, command, value):
    site = site_of(WithMessages(messages=(vms(code, given),)).convert(tmp_path), tmp_path)
    (message,) = site.script.messages
    start = site.layout.roads[message.spot.road].lanes[0].start
    assert (message.command, message.value) == (command, approx(value))
    assert (message.start, message.end, message.spot.lanes) == (30, 120, (0,))
    assert (message.spot.start - start, message.spot.end - start) == approx((100, 500))
    assert tuple(vars(message.response).values()) == ("lognormal", 1.5, 0.5)


def test_a_message_on_a_numbered_path_is_listed_as_left_out(tmp_path):
    conversion = WithMessages(messages=(vms(5, 0, "P  7"),)).convert(tmp_path)
    assert any(note.startswith("VMS message 1 is left out") for note in conversion.notes)


def test_vehicles_that_stop_on_collision_stay_for_good(tmp_path):
    conversion = Project(behaviour=Project.behaviour + "YES 50").convert(tmp_path)
    crashes = site_of(conversion, tmp_path).script.crashes
    assert (crashes.clearance, crashes.passing_speed) == (math.inf, 0.5)


def test_an_imported_script_runs(tmp_path):
    conversion = WithMessages(special=(SPECIAL,), messages=(vms(4, 450),)).convert(tmp_path)
    conversion.scenario["run"] |= {"warmup": 0, "duration": 200}
    site = texsim.scenario.resolve.to_site.resolve(texsim.load(conversion.scenario))
    assert max(trip.exited - trip.arrived for trip in simulate(site, 1, 1).trips) > 80
