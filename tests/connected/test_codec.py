import json
import os
from pathlib import Path
from random import Random

import pytest
from connected.air import advance, listen
from connected.fuzz import fuzz

from texsim.connected.j2735.frame import decode, encode
from texsim.connected.message import Message

DATA = Path(__file__).resolve().parents[3] / "shared" / "data" / "j2735"
FUZZED = int(os.environ.get("TEXSIM_FUZZ_MESSAGES", "200"))
REQUEST = {"second": 7, "requestor": {"id": {"stationID": 9}}}


@pytest.mark.skipif(not DATA.is_dir(), reason="../shared/data/j2735 is absent")
def test_real_messages_decode_to_their_listed_values_and_encode_to_the_same_bytes():
    samples = [json.loads(path.read_text(encoding="utf-8")) for path in DATA.glob("*.json")]
    assert len(samples) == 14
    for sample in samples:
        kind, value = decode(bytes.fromhex(sample["hex"]))
        assert (kind.upper(), value) == (sample["message"], sample["decoded"])
        assert encode(kind, value).hex() == sample["hex"]


def test_damaged_bytes_are_refused_or_else_are_another_sound_message():
    taken, refused = fuzz(Random(1), FUZZED)
    assert min(taken, refused) > FUZZED


def test_every_cut_short_message_is_refused():
    data = encode("SRM", REQUEST)
    for size in range(len(data)):
        with pytest.raises(ValueError, match="ends too soon"):
            decode(data[:size])


def test_padding_and_an_unsecured_wrapper_are_passed_over():
    data = encode("SRM", REQUEST)
    assert decode(data + bytes(9)) == ("SRM", REQUEST)
    assert decode(bytes([3, 0x80, len(data)]) + data) == ("SRM", REQUEST)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"second": 65536}, "SRM.second: 65536 is not"),
        ({"second": 1.0}, "SRM.second: 1.0 is not"),
        ({"requestor": {}}, "SRM.requestor.id: this field is missing"),
        ({"requestor": {"id": {"entityID": "01"}}}, "SRM.requestor.id.entityID: it has 1 bytes"),
        ({"requests": [{"request": 1}]}, "SRM.requests.0.request: it is not a dictionary"),
        ({"seconds": 1}, "SRM.seconds: the fields here are"),
    ],
)
def test_a_value_that_does_not_fit_is_named(change, named):
    with pytest.raises(ValueError, match=named):
        Message("SRM", REQUEST | change)


def test_pycrate_reads_what_texsim_sends():
    dsrc = pytest.importorskip("pycrate_asn1dir.ITS_IS").DSRC
    asking = ['connected.priority.vehicles=["car"]']
    run, heard = listen("pedestrians", *asking, "connected.elevation=500")
    advance(run, 40)
    kinds = {
        "MAP": dsrc.MapData,
        "SPaT": dsrc.SPAT,
        "SRM": dsrc.SignalRequestMessage,
        "SSM": dsrc.SignalStatusMessage,
    }
    latest = {kind: data for _, kind, data in heard}
    for kind, theirs in kinds.items():
        content = latest[kind][3 if latest[kind][2] < 128 else 4 :]
        theirs.from_uper(content)
        assert theirs.to_uper() == content
    ours = decode(latest["SPaT"])[1]["intersections"][0]["states"]
    states = dsrc.SPAT.get_val()["intersections"][0]["states"]
    timings = [[each["state-time-speed"][0]["timing"] for each in side] for side in (ours, states)]
    assert timings[0] == timings[1]
    [geometry] = dsrc.MapData.get_val()["intersections"]
    # ISO's longitude starts one lower than J2735's.
    assert geometry["refPoint"] == {"lat": 300_000_000, "long": -970_000_001, "elevation": 1524}
    assert len(geometry["laneSet"]) == len(run.world.lanes) + len(run.site.crosswalks)
