import math
import random
import struct
import zlib

import pytest
from handmade_replay import SEMI, driving_east, vehicle, write_replay
from pytest import approx

from replay import Flag, Replay, ReplayError, container
from replay.reader import excerpt


@pytest.fixture
def path(tmp_path):
    log = {
        "tracks": {"signal.0": [[1, 3], [9, 1], [13, 0], [31, 3], [55, 1]]},
        "marks": [{"time": time, "kind": "crash", "words": "Bang"} for time in (5, 33)],
    }
    return write_replay(tmp_path / "oak.txr", driving_east(), log)


def chunk(tag, contents):
    return tag + struct.pack("<II", len(contents), zlib.crc32(contents)) + contents


def test_a_file_of_format_1_spelt_out_byte_by_byte_opens(tmp_path):
    frames = bytes.fromhex(
        "01 ac02 00 07 d00f 27 8010 c801 00"  # Vehicle 300 comes: at (50, -1), north, 10 ft/s.
        "01 00 c801 00"  # It moves 5 ft north.
        "19 00 27 04 07 09 00"  # It moves 1 ft less, with brake lights, yielding to 9.
        "40 06 00"  # It stands, 3 s late.
        "80 00"  # It has gone.
    )
    path = tmp_path / "old.txr"
    path.write_bytes(
        b"\x89texsim replay\r\n\1\0\0\0"
        + chunk(b"SCEN", b'{"interval": 0.5, "classes": [{"units": [[16, 7]]}]}')
        + chunk(b"NEWS", b"a chunk from a later texsim")
        + chunk(b"FRMS", struct.pack("<II", 0, 5) + frames)
        + chunk(b"DONE", b"")
    )
    *seen, gone = [frame.vehicles for frame in Replay(path).frames()]
    assert [tuple(each.units[0]) for (each,) in seen] == [
        (50, y, approx(math.pi / 2)) for y in (-1, 4, 8, 8)
    ]
    (last,) = seen[-1]
    assert (last.number, last.speed, last.flags) == (300, 10, Flag.BRAKING)
    assert (last.reason, last.about, last.delay, gone) == (7, 9, 3, ())


def test_any_frame_can_be_read_alone(path):
    replay = Replay(path)
    assert (replay.start, replay.end) == (0, 60)
    for time, nearest in ((41.4, 41.5), (4.5, 4.5), (5, 5), (-3, 0), (1e9, 60)):
        frame = replay.frame(time)
        assert (frame.time, frame.vehicles[0].units[0].x) == (nearest, -100 + 4 * nearest)
    assert [frame.time for frame in replay.frames(4, 5.5)] == [4, 4.5, 5, 5.5]


def test_every_unit_and_flag_comes_back(tmp_path):
    semi = vehicle(1, (10, 20, 90), (-5, 2.5, 45), flags=Flag.CRASHED | Flag.HEEDS_MESSAGE)
    (read,) = Replay(write_replay(tmp_path / "semi.txr", [[semi]])).frame(0).vehicles
    assert (read.vehicle_class, read.flags) == (SEMI, 136)
    assert read.units[1] == approx((-5, 2.5, math.pi / 4))


def test_a_file_cut_anywhere_is_refused(path):
    whole = path.read_bytes()
    for length in (0, 5, 18, 25, 900, len(whole) - 400, len(whole) - 12, len(whole) - 1):
        path.write_bytes(whole[:length])
        with pytest.raises(ReplayError, match=r"oak\.txr: the replay is cut short"):
            Replay(path)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: b"run,vehicle,class\n1,1,car\n", "not a texsim replay"),
        (lambda data: data.replace(b"\r\n", b"\n"), "altered"),
        (lambda data: data[:16] + b"\2" + data[17:], "format 2.*Upgrade"),
        (lambda data: data.replace(b"Four-leg", b"Five-leg"), "damaged"),
        (lambda data: data.replace(b"SCEN", b"SCAN"), "damaged"),
        (lambda data: data.replace(b"FRMS", b"FRMZ", 2).replace(b"FRMZ", b"FRMS", 1), "damaged"),
        (lambda data: data.replace(b"\x07\x00\x7f", b"\x08\x00\x7f", 1), "damaged"),
    ],
)
def test_a_spoilt_file_is_refused_with_the_reason(path, spoil, message):
    path.write_bytes(spoil(path.read_bytes()))
    with pytest.raises(ReplayError, match=message):
        list(Replay(path).frames())


def test_an_excerpt_keeps_its_times_and_the_signals_in_force(path):
    part = path.with_name("part.txr")
    part.write_bytes(excerpt(Replay(path), 27, 38, 10**6, {"name": "Part"}).data)
    replay = Replay(part)
    assert (replay.start, replay.end, replay.scene["name"]) == (25, 39.5, "Part")
    assert replay.frame(30) == Replay(path).frame(30)
    assert replay.tracks == {"signal.0": [[9, 1], [13, 0], [31, 3]]}
    assert [mark["time"] for mark in replay.marks] == [33]


def test_an_excerpt_stops_at_its_size(path):
    assert excerpt(Replay(path), 0, math.inf, 1, {}).end == 4.5


def test_damage_anywhere_gives_frames_or_a_clear_error(path):
    """Half the cases have their checksums mended, so that the decoder itself meets the damage."""
    whole = path.read_bytes()
    with path.open("rb") as file:
        chunks = list(container.chunks(file, ""))
    rng = random.Random(1)
    refused = 0
    for case in range(200):
        data = bytearray(whole)
        chunk = rng.choice(chunks)
        for _ in range(rng.choice([1, 1, 5])):
            data[rng.randrange(chunk.offset - 12, chunk.offset + chunk.length)] = rng.randrange(256)
        if case % 2:
            checksum = zlib.crc32(data[chunk.offset : chunk.offset + chunk.length])
            data[chunk.offset - 4 : chunk.offset] = checksum.to_bytes(4, "little")
        path.write_bytes(data)
        try:
            list(Replay(path).frames())
        except ReplayError as error:
            refused += 1
            assert str(error).startswith(str(path))
    assert refused > case / 2
