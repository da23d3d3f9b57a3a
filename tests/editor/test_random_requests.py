"""Whatever a user does in the page, the server answers it or refuses in words, and never fails."""

import json
import random
import tomllib
from base64 import b64encode

from formats.counted import long, stacked, wide
from formats.mutations import ODD, mutated
from formats.networks import rows_of
from fuzzing import JUNK, damaged, odd_value, places, seeds

from texsim.editor.changes.actions import ACTIONS
from texsim.scenario.io import ready_scenarios
from texsim.scenario.io.writing import to_toml

SENDABLE = [each for each in JUNK if each == each]


def answer(server, question, /, **body):
    told = server.ask(question, **body)
    assert "texsim failed" not in (told or {}).get("refused", ""), (question, body, told)
    return told


def random_changes(told, dice):
    """For each action, arguments that the page could send for the design that it was told of."""
    leg = dice.choice(told["legs"])
    name, lane = {"approach": leg["name"]}, dice.randrange(max(1, len(leg["lanes"])))
    turn = dice.choice(leg["turns"] or [None])
    container, last, key = dice.choice(list(places(told["filled"])))
    value = odd_value(container[last], dice)
    edit = {"value": value} if value == value else {"typed": dice.choice(ODD)}
    changes = {
        "set_keys": {"edits": [{"key": key} | edit]},
        "set_dotted": {"changes": {"run.step": 0.5}},
        "set_units": {"units": dice.choice(("us", "metric"))},
        "add_lane": name | {"turn": dice.choice("LTR")},
        "add_leg": {},
        "remove_leg": name,
        "set_bearing": name | {"bearing": (leg["bearing"] + dice.randint(-70, 70)) % 360},
        "add_crosswalk": name,
        "set_drive_on": {"side": dice.choice(("left", "right"))},
        "set_control": {"kind": dice.choice([*told["controls"]] or [None])},
        "set_diamond": {"wanted": "diamond" not in told["given"]},
    }
    if leg["lanes"] and turn:
        control = dice.choice((None, "none", "stop", "signal"))
        changes["set_slip_lane"] = name | {"wanted": dice.random() < 0.7, "control": control}
        changes["remove_lane"] = name | {"lane": lane}
        changes["toggle_turn"] = name | {"lane": lane, "exit": turn["exit"]}
        volumes = {turn["word"]: dice.choice((0, 50, 900))}
        changes["set_volumes"] = {"volumes": {leg["name"]: volumes}}
    if phases := (told["filled"].get("signal") or {}).get("phases"):
        phase = {"phase": dice.choice([int(each) for each in phases if each.isdecimal()] or [1])}
        kind = dice.choice(("permitted", "protected", "protected-permitted", "split"))
        changes |= {"add_phase": {}, "remove_phase": phase}
        changes["standard_phasing"] = {"left_turns": {leg["name"]: kind}}
        if leg["movements"]:
            how = dice.choice(("protected", "permitted", None))
            movement = dice.choice(leg["movements"])["name"]
            changes["serve"] = phase | {"movement": movement, "how": how}
    return changes


def test_random_edits(server):
    offered, made = set(), 0
    for seed in seeds(8):
        dice = random.Random(seed)
        text = "# Mine.\n" + ready_scenarios.find(dice.choice(ready_scenarios.names()))
        told = answer(server, "describe", design={"text": text})
        for _ in range(6):
            offered |= (changes := random_changes(told, dice)).keys()
            action = dice.choice(sorted(changes))
            sent = {"text": told["text"]}
            after = answer(server, "describe", design=sent, action=action, **changes[action])
            if after.get("legs"):
                told, made = after, made + 1
        assert "# Mine.\n" in told["text"] and tomllib.loads(told["text"])
    assert offered == ACTIONS.keys() and made > 30


def test_damaged_text_can_be_described_saved_listed_and_opened(server):
    for seed in seeds(15):
        dice = random.Random(seed)
        keys = tomllib.loads(ready_scenarios.find(dice.choice(ready_scenarios.names())))
        text = to_toml(damaged(keys, dice))
        text = text if seed % 3 else text[: dice.randrange(len(text))] + dice.choice(ODD)
        assert answer(server, "describe", design={"text": text})["text"] == text
        name = f"{seed % 5}.toml"
        stamp = answer(server, "stamp", name=name)["stamp"]
        answer(server, "save", name=name, text=text, aerial=None, stamp=stamp)
        assert answer(server, "open", name=name)["text"] == text
        answer(server, "alternative", design={"text": text, "path": name}, name=dice.choice(ODD))
        assert "files" in answer(server, "files")


def test_damaged_files_that_are_dropped_on_the_page(server):
    tables = [wide(), stacked(), long(), rows_of(Timeplans={"Control Type": 3})]
    kinds = set()
    for seed in seeds(16):
        contents = b64encode(mutated(tables[seed % 4], seed)).decode()
        into = {"text": ready_scenarios.find("two-way-stop")} if seed % 3 == 0 else None
        files = [{"name": ODD[seed % len(ODD)] + ".csv", "contents": contents}]
        told = answer(server, "import", files=files, choices={}, into=into)
        kinds.add("fault" if "fault" in told else told["kind"])
        assert "refused" in answer(server, "keep-image", name="a.png", contents=contents)
    assert kinds == {"fault", "count", "utdf"}


def test_odd_names_of_files(server):
    for name in (*ODD, "a/" * 300, "\0", "con", "a.toml/b", "\udc80", " ."):
        for question in ("open", "stamp", "free-name", "image"):
            answer(server, question, name=f"{name}.toml")
        answer(server, "save", name=f"{name}.toml", text="approaches = {}", aerial=None, stamp=None)
    assert len(answer(server, "files")["files"]) > 30


def test_a_request_that_no_page_would_send_is_refused(server):
    for path in ("ask/describe", "ask/save", "ask/import", "job/results", "job/compare"):
        for body in (b"{", b"\xff", b"[" * 9000, *(json.dumps({"design": v}) for v in SENDABLE)):
            status, said = server.request("POST", path, body)
            assert status == 200 and json.loads(said)["refused"]
