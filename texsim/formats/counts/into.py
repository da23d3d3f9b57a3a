"""Writing an hour of a count into a scenario file, leaving the rest of the file as it was."""

import os
from collections.abc import Iterator
from functools import reduce
from itertools import zip_longest
from typing import Any

from texsim.formats.counts.approaches import counted_approaches
from texsim.formats.counts.count import Count, Movement
from texsim.formats.counts.peak import Hour
from texsim.formats.quarters import periods_of, tidy
from texsim.problems import Problem, ScenarioError, listed, refusal
from texsim.readers.text import read_text
from texsim.readers.toml import parse_toml
from texsim.scenario.io.overrides import plain
from texsim.scenario.io.reading import files_in_full, load, whole
from texsim.scenario.io.rewriting import rewritten
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.fields import fold
from texsim.scenario.keys.validation import validate
from texsim.scenario.network.turning import Turning
from texsim.scenario.resolve.to_site import examine


def written_into(path: str, count: Count, hour: Hour, out: str) -> tuple[str, list[str]]:
    """The scenario's new text, for `out`, and notes. Raises `ScenarioError` if it would not run."""
    if count.doubts:
        raise ScenarioError(count.source, [Problem((), each, "") for each in count.doubts])
    text, data, scenario = _opened(path)
    own = parse_toml(text)
    turning, notes = examine(scenario).turning, list[str]()
    volumes = {movement: sum(hour.of(movement)) for movement in count.movements}
    matched = counted_approaches(path, scenario, turning, volumes)
    changes: dict[tuple[str, ...], Any] = {}
    for key, name in zip(data["approaches"], scenario.approaches, strict=True):
        approach = scenario.approaches[name]
        if name not in matched:
            if approach.lanes:
                notes.append(f"{name} is not in the count, and keeps its traffic.")
            continue
        if matched[name] != name:
            notes.append(f"{name} takes the traffic counted as {matched[name]}.")
        movements = [each for each in count.movements if each[0] == matched[name]]
        turns = _turns(path, name, turning, movements, hour, notes)
        new: dict[str, Any] = {
            "volume": {word: tidy(sum(counts)) for word, counts in turns.items()},
        }
        if hour.in_quarters:
            flows = [{word: 4 * counts[n] for word, counts in turns.items()} for n in range(4)]
            new["periods"] = periods_of(flows, scenario.run.warmup)
        elif approach.periods:
            new["periods"] = []
        if count.knows_heavy and approach.mix is None:
            new["heavy"] = tidy(hour.heavy(matched[name]))
            if approach.heavy_by_turn:
                new["heavy_by_turn"] = dict.fromkeys(approach.heavy_by_turn, new["heavy"])
        if "base" in own:
            # A turn that the count lacks would otherwise keep the base's traffic.
            new["volume"] = dict.fromkeys(approach.volume or {}, 0) | new["volume"]
            key_here = next((k for k in own.get("approaches", {}) if fold(k) == fold(key)), key)
        else:
            key_here = key
        changes |= {("approaches", key_here, setting): value for setting, value in new.items()}
        notes += _losses(name, data["approaches"][key], turns)
    if not hour.in_quarters:
        notes.append("The count has no quarter hours, so traffic is even through the hour.")
    if scenario.run.duration != 3600:
        notes.append(f"run.duration is {scenario.run.duration:g} s; 3600 measures the whole hour.")
    rates = files_in_full(own, path)
    if os.path.dirname(os.path.abspath(out)) != os.path.dirname(os.path.abspath(path)):
        changes |= {tuple(key.split(".")): value for key, value in rates.items()}
    for (*tables, setting), value in changes.items():
        reduce(lambda table, name: table.setdefault(name, {}), tables, own)[setting] = value
    text = rewritten(text, own)
    try:
        load(parse_toml(text), rates)
    except ScenarioError as error:
        raise ScenarioError(path, error.problems) from None
    with open(path, "rb") as file:
        return text.replace("\n", "\r\n" if b"\r" in file.read() else "\n"), notes


def _opened(path: str) -> tuple[str, dict[str, Any], Scenario]:
    """The scenario need not have volumes yet."""
    if not os.path.exists(path):
        remedy = "--into needs a file with lanes and control; `texsim new` starts one."
        raise refusal(path, "there is no such file.", remedy)
    text = read_text(path)
    try:
        data = parse_toml(text)
    except (ValueError, RecursionError):
        load(path)  # It says what is wrong, unless this is a results.json.
        raise refusal(path, "is not TOML.", "Give --into a scenario file.") from None
    data = whole(plain(data), path, os.path.dirname(path))
    reading = validate(plain(data))
    if reading.scenario is None or reading.problems:
        raise ScenarioError(path, reading.problems)
    if len(examine(reading.scenario).network.junctions) > 1:
        fault = "has several junctions, and a count of one does not give the routes across them."
        raise refusal(path, fault, "Leave out --into, and type the volumes of each route.")
    return text, data, reading.scenario


def _turns(
    path: str, name: str, turning: Turning, movements: list[Movement], hour: Hour, notes: list[str]
) -> dict[str, list[float]]:
    """The vehicles in each interval, by the word that the scenario has for their turn."""
    exits = turning.letters[name]
    served = {way.exit for way in turning.movements if way.approach == name}
    turns: dict[str, list[float]] = {}
    for movement in movements:
        letter, counts = movement[1][0], hour.of(movement)
        legs = [leg for leg, turn in exits.items() if turn == letter]
        if letter == "U" and not served.intersection(legs):
            letter = turning.mirror.letters("L")
            legs = [leg for leg, turn in exits.items() if turn == letter]
            legs, joined = (legs[:1], "lefts") if letter == "L" else (legs[-1:], "rights")
            if sum(counts) and served.intersection(legs):
                notes.append(
                    f"No {name} lane allows U-turns, so they join the {joined}: "
                    f"{sum(counts):g} veh/h."
                )
        elif len(alike := [each for each in movements if each[1][0] == letter]) == len(legs):
            legs = [legs[alike.index(movement)]]  # Both are in order from left to right.
        if len(legs) == 1 and legs[0] in served:
            word = letter if sum(turn == letter for turn in exits.values()) == 1 else legs[0]
            turns[word] = [
                a + b for a, b in zip_longest(turns.get(word, []), counts, fillvalue=0.0)
            ]
        elif sum(counts):
            reason = f'"{letter}" fits two exits' if len(legs) > 1 else f"no {name} lane allows it"
            remedy = f'Add "{letter}" to a lane' if len(legs) == 1 else "Check the legs"
            raise refusal(
                path,
                f"the count has {sum(counts):,g} vehicles on {''.join(movement)}, but {reason}.",
                f"{remedy}, or check --directions and --site. {turning.choices(name)}",
            )
    return turns


def _losses(name: str, old: dict[str, Any], turns: dict[str, list[float]]) -> Iterator[str]:
    kept = {word.casefold() for word in turns}
    if lost := [k for k, v in old.get("volume", {}).items() if v and k.casefold() not in kept]:
        yield f"{name} had traffic on {listed(lost, 'and')}, which the count lacks; it is removed."
    if keys := {key for period in old.get("periods", ()) for key in period} - {"start", "volume"}:
        yield f"The periods of {name} are replaced, with their {listed(sorted(keys), 'and')}."
