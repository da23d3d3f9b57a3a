"""Incidents, messages and special vehicles that would otherwise quietly do nothing."""

import pytest
from scenario.cases import SIGNAL, errors, site, warnings

from texsim.scenario.summary import summary

BAYS = "four-leg-signal"
"""EB has a bay of 200 ft and two through lanes of 1,000 ft, at 40 mph."""


def incident(keys, start=400):
    return f"incidents=[{{{keys}, start={start}, duration=60}}]"


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("approach='EB', at=500", "lane 1 is a bay that has not begun there"),
        ("movement='EBT', at=20", "lane 1 does not serve EBT"),
    ],
)
def test_an_incident_where_nobody_drives_is_refused(keys, words):
    (line,) = errors(BAYS, incident(keys))
    assert words in line and line.endswith("Give lane 2 or 3.")


@pytest.mark.parametrize(
    "keys",
    [
        "approach='EB', at=0",
        "approach='EB', at=150",
        "approach='EB', lane=2, at=800",
        "movement='EBL', at=20",
        "exit='EB', at=10",
    ],
)
def test_an_incident_in_the_way_of_traffic_is_accepted(keys):
    assert not warnings(BAYS, incident(keys))


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        (incident("approach='EB', lane=2, at=990"), "Leave 170 ft before it"),
        (incident("approach='EB', at=50", start=3900), "ends, at 3,900 s"),
        ("special_vehicles=[{time=4000, movement='EBT'}]", "ends, at 3,900 s"),
        ("messages=[{command='go', approach='EB', start=4000}]", "ends, at 3,900 s"),
        ("messages=[{command='stop-at', approach='EB', at=500, stretch=[300, 100]}]", "nobody"),
    ],
)
def test_what_may_never_happen_gets_a_warning(setting, words):
    (warning,) = warnings(BAYS, setting)
    assert words in str(warning)


def test_a_heading_with_single_brackets_is_told_to_double_them():
    assert "[[incidents]]" in errors(BAYS, "incidents={approach='EB'}")[0]


def test_the_summary_shows_hazards_scripts_and_reserved_lanes():
    assert "Hazards: run_red 0.02%, distraction 10 an hour\n" in summary(
        site(BAYS, "hazards={run_red=0.02, distraction=10}")
    )
    assert "1 incident, 2 messages and 1 special vehicle\n" in summary(site("messages"))
    assert "T (rail) | LTR | T (bicycle)" in summary(site("road-users"))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("command='stop-at-line', exit='WB'", "has no stop line ahead"),
        ("command='speed', speed=20, approach='EB', stretch=[510, 500]", "is so short"),
    ],
)
def test_a_message_that_can_do_nothing_gets_a_warning(keys, words):
    assert any(words in line for line in warnings(BAYS, f"messages=[{{{keys}}}]"))


def test_a_tram_with_no_path_onto_the_track_is_refused():
    track = [
        "EB.lanes=[{turns='T', users=['rail']}, 'LTR']",
        "WB.exit_lanes=[{users=['rail']}, {}]",
    ]
    tram = "special_vehicles=[{{time=5, vehicle_class='tram', movement='{}'}}]".format
    assert site(SIGNAL, *track, tram("EBT")).script.specials
    assert "tram has no lane for NBR" in errors(SIGNAL, *track, tram("NBR"))[0]
