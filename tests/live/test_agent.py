"""The identifiers are written out as NTCIP 1202 gives them, not taken from the code."""

import runpy
from random import Random

import pytest
from live.units import Unit

from texsim.connected.ntcip import snmp
from texsim.connected.ntcip.snmp import V1, V2C, Absent, Packet
from texsim.extras import MissingExtra


def oid(suffix):
    return tuple(map(int, f"1.3.6.1.4.1.1206.4.2.1.{suffix}".split(".")))


GREENS, YELLOWS, REDS = oid("1.4.1.4.1"), oid("1.4.1.3.1"), oid("1.4.1.2.1")


@pytest.fixture
def unit():
    unit = Unit("eight-phase")
    unit.advance(20)
    return unit


def test_the_settings_are_in_the_standards_units(unit):
    expected = {
        "1.1.0": 8,
        "1.2.1.4.2": 15,
        "1.2.1.6.2": 45,
        "1.2.1.8.2": 43,
        "1.2.1.9.1": 20,
        "1.2.1.21.2": 1 + 32 + 64,
        "1.2.1.21.4": 1 + 32 + 1024,
        "1.2.1.22.6": 2,
        "1.2.1.23.3": bytes([7, 8]),
        "2.2.1.4.4": 4,
        "7.1.0": 2,
        "7.3.1.3.1.2": bytes([5, 6, 7, 8]),
        "8.2.1.3.9": 4,
        "9.2.1.3.1": bytes([8]),
        "4.10.0": 254,
    }
    assert unit.get(*map(oid, expected)) == list(expected.values())


def test_an_actuation_is_served_and_the_status_follows(unit):
    assert unit.get(GREENS, REDS, oid("7.6.1.1.1")) == [34, 255 - 34, 3]
    assert unit.set({oid("2.12.1.2.1"): 8}) == (0, 0)
    assert unit.get(YELLOWS, oid("2.4.1.2.1"), oid("1.4.1.11.1")) == [34, 8, 8]
    assert unit.get(oid("7.6.1.1.1")) == [4 + 8]
    unit.advance(6)
    assert unit.get(GREENS, oid("9.4.1.4.1"), oid("8.4.1.4.2")) == [8 + 128, 3, 3]


def test_holds_omits_and_force_offs_act_and_a_force_off_clears_itself(unit):
    unit.set({oid("1.5.1.4.1"): 2, oid("1.5.1.6.1"): 4 + 8, oid("1.5.1.2.1"): 4})
    unit.advance(60)
    assert unit.get(GREENS) == [34]
    unit.set({oid("1.5.1.5.1"): 2})
    unit.advance(6)
    assert unit.get(GREENS, oid("1.5.1.5.1"), oid("1.5.1.4.1")) == [8 + 128, 0, 2]


def test_either_kind_of_pedestrian_input_keeps_the_call_on():
    unit = Unit("pedestrians")
    unit.set({oid("2.13.1.2.1"): 8, oid("1.5.1.7.1"): 0})
    assert unit.get(oid("2.9.1.2.1"), oid("1.4.1.9.1")) == [8, 8]


def test_a_coordinated_signal_gives_its_pattern_and_counts_its_cycle_down():
    unit = Unit("coordinated")
    unit.advance(1)
    pattern, before = unit.get(oid("4.10.0"), oid("4.12.0"))
    unit.advance(3)
    assert (pattern, unit.get(oid("4.12.0"))) == (1, [before - 3])


def test_a_signal_that_says_it_runs_free_has_no_place_in_a_cycle():
    unit = Unit("two-phase")
    unit.advance(7)
    assert unit.get(oid("4.10.0"), oid("4.12.0")) == [254, 0]


def test_a_flashing_arrow_is_dark_in_its_protected_green_and_shows_the_yellow_of_it():
    unit, seen = Unit("eight-phase"), set()
    assert unit.get(oid("9.2.1.3.1"), oid("9.2.1.4.1")) == [b"\x08", b"\x07"]
    unit.set({oid("1.5.1.6.1"): 2 + 64 + 128})
    for _ in range(120):
        unit.advance(1)
        phases = unit.get(oid("1.4.1.3.1"), oid("1.4.1.4.1"))
        lamps = unit.get(*(oid(f"9.4.1.{column}.1") for column in (2, 3, 4)))
        seen.add((*(each >> 6 for each in phases), *(each & 1 for each in lamps)))
    # The yellows and the greens, with 1 for phase 7 and 2 for phase 8; A's red, yellow and green.
    assert {(0, 1, 0, 0, 0), (1, 0, 0, 1, 0), (0, 2, 0, 0, 1), (2, 0, 0, 1, 0)} <= seen


def test_the_backup_timer_drops_a_silent_managers_inputs(unit):
    unit.set({oid("3.3.0"): 10, oid("1.5.1.4.1"): 2, oid("1.5.1.6.1"): 8})
    unit.advance(9)
    assert unit.get(oid("1.5.1.4.1")) == [2]
    unit.advance(2)
    assert unit.get(oid("1.5.1.4.1"), oid("1.5.1.6.1")) == [0, 0]


def test_new_timing_is_read_back_and_then_timed(unit):
    assert unit.set({oid("1.2.1.6.4"): 9, oid("1.2.1.8.4"): 50, oid("1.5.1.6.1"): 8}) == (0, 0)
    assert unit.get(oid("1.2.1.8.4")) == [50]
    unit.advance(5.3 + 9 + 4.9)
    assert unit.get(YELLOWS) == [8]


@pytest.mark.parametrize(
    ("suffix", "value", "errors"),
    [
        ("1.2.1.8.2", 29, (3, 10)),
        ("1.5.1.6.1", 256, (3, 10)),
        ("1.5.1.6.1", -1, (3, 10)),
        ("1.5.1.6.1", b"8", (3, 7)),
        ("1.4.1.4.1", 255, (2, 17)),
        ("1.5.1.6.2", 1, (2, 17)),
    ],
)
def test_a_bad_write_is_refused_together_with_the_rest_of_its_request(unit, suffix, value, errors):
    good = {oid("1.5.1.4.1"): 2, oid("1.2.1.4.4"): 9}
    for version, error in zip((V1, V2C), errors, strict=True):
        assert unit.set(good | {oid(suffix): value}, version) == (error, 3)
    assert unit.get(*good) == [0, 8]


def test_writes_are_refused_unless_they_are_allowed():
    unit = Unit("eight-phase", writable=False)
    assert unit.set({oid("1.5.1.6.1"): 8}) == (2, 1)
    unit.advance(60)
    assert unit.get(GREENS) == [34]


def test_what_is_absent_or_too_long_is_told_as_each_version_tells_it(unit):
    absent = [(GREENS, Absent.NULL), (oid("99.0"), Absent.NULL)]
    assert unit.ask("get", absent)[-2:] == (2, 2)
    assert unit.ask("get", absent, V2C).bindings[1][1] is Absent.NO_SUCH_OBJECT
    assert unit.ask("next", absent, V2C).bindings[1][1] is Absent.END_OF_VIEW
    assert unit.ask("next", [((1, 3, 7), Absent.NULL)]).error == 2
    assert unit.ask("next", [((1, 3), Absent.NULL)] * 100).error == 1
    bulk = unit.ask("bulk", [(oid("1"), Absent.NULL)], V2C, position=2**31 - 1)
    assert (bulk.error, len(bulk.bindings)) == (0, 50)


@pytest.mark.parametrize("community", [b"private", b"public2", b"Public", b""])
def test_a_wrong_community_gets_nothing(unit, community):
    asked = Packet(V1, community, "set", 1, [(oid("1.5.1.4.1"), 2)])
    assert unit.agent.answer(snmp.encode(asked)) is None
    assert unit.get(oid("1.5.1.4.1")) == [0]


def test_damaged_requests_get_a_sound_reply_or_none(unit):
    rng = Random(1)
    bindings = [(oid("1.5.1.6.1"), 1), (oid("1.2.1.8.2"), 40)]
    kinds = [(V1, "get"), (V1, "set"), (V2C, "next"), (V2C, "bulk")]
    whole = [snmp.encode(Packet(version, b"public", kind, 1, bindings)) for version, kind in kinds]
    replies = []
    for _ in range(600):
        data = bytearray(rng.choice(whole))
        for _ in range(rng.randint(1, 3)):
            data[rng.randrange(len(data))] = rng.randrange(256)
        replies.append(unit.agent.answer(bytes(data[: rng.choice([None, None, 30])])))
    assert unit.agent.answer(b"\x30\x80" * 700 + b"public") is None
    assert 20 < replies.count(None) < 580
    assert all(snmp.decode(reply, b"public").kind == "response" for reply in replies if reply)


def test_a_pysnmp_that_is_too_old_is_an_error_and_not_silence(monkeypatch):
    # Before 7.1.6 this method had another name.
    monkeypatch.delattr("pysnmp.proto.api.v1.PDUAPI.get_varbinds")
    with pytest.raises(MissingExtra, match=r"get_varbinds.*pip install"):
        runpy.run_path(snmp.__file__)
