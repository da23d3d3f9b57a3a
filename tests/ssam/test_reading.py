import random
import struct
import warnings

import pytest
from ssam.paths import Car, closing_up, packed, studied

from texsim import ScenarioError
from texsim.ssam import reading, rectangles

GOOD = packed(closing_up(), 15)
FIRST_CAR = 28 + 5


def changed(at, new):
    return GOOD[:at] + new + GOOD[at + len(new) :]


@pytest.mark.parametrize(
    "form",
    [
        {"version": 3.0},
        {"version": 3.0, "flag": 0},
        {"version": 3.0, "flag": 0, "z": False},
        {"order": ">"},
        {"scale": 0.25},
    ],
    ids=str,
)
def test_every_form_of_the_file_gives_the_same_conflict(tmp_path, form):
    (expected,) = studied(tmp_path, GOOD).conflicts
    assert studied(tmp_path, packed(closing_up(), 15, **form)).conflicts == [expected]


@pytest.mark.parametrize("size", [97, 500, 3000])
def test_a_conflict_is_followed_from_one_chunk_into_the_next(tmp_path, monkeypatch, size):
    (expected,) = studied(tmp_path, GOOD).conflicts
    monkeypatch.setattr(reading, "CHUNK", size)
    assert studied(tmp_path, GOOD).conflicts == [expected]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "is empty"),
        (b"time,vehicle\n", "is not an SSAM trajectory file"),
        (GOOD[:4], "is cut short"),
        (GOOD[:20], "is cut short"),
        (GOOD[:28], "no time steps"),
        (GOOD[:31], "is cut short"),
        (GOOD[:-1], "is cut short: it ends within a record, after the step at 15 s"),
        (changed(2, struct.pack("<f", 7)), "is of version 7"),
        (changed(7, b"\5"), "its units are 5"),
        (changed(8, struct.pack("<f", 0)), "its scale is 0"),
        (changed(FIRST_CAR, b"\x09"), "at byte 33, after the step at 0 s, is a record of type 9"),
        (changed(FIRST_CAR + 10, b"\xff" * 4), "at 0 s, the front x of vehicle 1 is nan"),
        (changed(FIRST_CAR + 30, struct.pack("<f", -6)), "the width of vehicle 1 is -6"),
        (GOOD + GOOD[28:], "a time of 0 s follows one of 15 s"),
        (GOOD + bytes(4096), "is a record of type 0"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_what_is_wrong_and_where(tmp_path, data, words):
    with pytest.raises(ScenarioError, match=f"test.trj: .*{words}"):
        studied(tmp_path, data)


def test_a_heap_of_vehicles_is_refused_rather_than_searched_for_hours(tmp_path, monkeypatch):
    monkeypatch.setattr(rectangles, "MOST_PAIRS", 100)
    with pytest.raises(ScenarioError, match="on top of one another"):
        studied(tmp_path, packed([Car(k, (0, 0), 0, (0, 0)) for k in range(20)], 6))


def test_what_ssam_drops_in_silence_is_dropped_with_a_warning(tmp_path):
    narrow = studied(tmp_path, packed(closing_up(), bounds=5))
    assert not narrow.conflicts and "outside the bounds" in narrow.warnings[0]
    repeated = studied(tmp_path, packed([*closing_up(), Car(2, (36, 0), 0, (10, 10))]))
    assert repeated.conflicts == studied(tmp_path, GOOD).conflicts
    assert "repeat a number" in repeated.warnings[0]
    assert "no time to examine" in studied(tmp_path, packed([], 3)).warnings[0]


def mutated(chance, data):
    data = bytearray(data)
    for _ in range(chance.choice([1, 1, 2, 8])):
        at = chance.randrange(min(len(data), chance.choice([80, len(data)])) + 1)
        cut, added = chance.choice([(1, 1), (1, 1), (4, 4), (0, 3), (42, 0), (len(data), 0)])
        data[at : at + cut] = chance.choice([chance.randbytes(added), bytes(added)])
    return bytes(data)


def test_random_damage_is_read_or_refused_and_nothing_else(tmp_path):
    chance, outcomes = random.Random(1), set()
    samples = [GOOD, packed(closing_up(), 15, version=3.0, flag=0)]
    for _ in range(400):
        try:
            with warnings.catch_warnings(action="error"):
                outcomes.add(
                    len(studied(tmp_path, mutated(chance, chance.choice(samples))).conflicts)
                )
        except ScenarioError:
            outcomes.add("refused")
    assert {1, "refused"} <= outcomes
