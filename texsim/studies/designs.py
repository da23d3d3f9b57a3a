"""The scenarios that a study runs, its changes to them, and the measures that it reads."""

import math
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from texsim.measures.statistics import estimate
from texsim.problems import ScenarioError, refusal
from texsim.readers.text import read_text
from texsim.readers.toml import parse_toml
from texsim.scenario.io import ready_scenarios as library
from texsim.scenario.io.overrides import Overrides, apply_overrides, plain
from texsim.scenario.io.reading import Source, files_in_full, load
from texsim.scenario.io.rewriting import rewritten
from texsim.scenario.io.writing import inline, to_toml
from texsim.scenario.keys import Scenario
from texsim.scenario.resolve.to_site import resolve, resolved
from texsim.stepping.own_code import OwnCode
from texsim.studies.measure_names import Measure, find_measure, measures_of

Sample = dict[Measure, list[float | None]]
"""Each measure's value in each run."""
Ranges = Mapping[str, tuple[float, float]]

MOST_KEYS = 20


@dataclass
class Design:
    label: str
    scenario: Scenario
    code: OwnCode | None = None

    def __post_init__(self) -> None:
        self.notes: list[str] = []
        """What its code brought about in the runs."""
        self.site = resolve(self.scenario)
        self.text = self.scenario.model_dump_json()

    @classmethod
    def read(cls, source: Scenario | Source, overrides: Overrides = ()) -> "Design":
        if isinstance(source, Scenario):
            return cls(source.name, load(_written(source), overrides) if overrides else source)
        scenario = load(source, overrides)
        return cls(scenario.name if isinstance(source, Mapping) else os.fspath(source), scenario)

    @property
    def data(self) -> dict[str, Any]:
        return _written(self.scenario)

    @cached_property
    def in_full(self) -> dict[str, Any]:
        return resolved(self.scenario)

    def changed(self, changes: Mapping[str, Any]) -> "Design":
        """Keys joined by commas all get the one value."""
        try:
            return Design(self.label, load(self.data, split_joined_keys(changes)))
        except ScenarioError as error:
            case = ", ".join(f"{key} = {toml_value(value)}" for key, value in changes.items())
            raise ScenarioError(f"{self.label} with {case}", error.problems) from None

    @cached_property
    def measures(self) -> list[Measure]:
        return measures_of(self.site)

    def measure(self, name: str) -> Measure:
        return find_measure(name, self.measures, self.label)


def _written(scenario: Scenario) -> dict[str, Any]:
    return scenario.model_dump(mode="json", exclude_unset=True, exclude_none=True)


def toml_value(value: object) -> str:
    """As in a scenario file, if one could hold it."""
    try:
        return inline(value)
    except TypeError:
        return str(value)


def split_joined_keys(changes: Mapping[str, Any]) -> dict[str, Any]:
    return {key.strip(): value for keys, value in changes.items() for key in keys.split(",")}


def mean_of(values: Iterable[float | None]) -> float:
    """0 where no run had anything to average, as for the delay of a movement with no traffic."""
    return estimate(values)["mean"] or 0.0


def check_ranges(design: Design, ranges: Ranges) -> None:
    """Both ends of each range, and a fraction between them, must give a scenario that runs."""
    if not 1 <= len(ranges) <= MOST_KEYS:
        raise refusal("vary", f"there are {len(ranges)} keys.", f"Give 1 to {MOST_KEYS}.")
    for key, ends in ranges.items():
        numbers = all(isinstance(end, int | float) and math.isfinite(end) for end in ends)
        if len(ends) != 2 or not numbers or ends[0] >= ends[1]:
            raise refusal(key, f"{ends} is not a range.", "Give two numbers, the lower first.")
        for end in (*ends, round(ends[0] + 0.4321 * (ends[1] - ends[0]), 6)):
            design.changed({key: end})


def as_toml(
    design: Design, source: Scenario | Source, settings: Iterable[Overrides], note: str
) -> str:
    """The design as a file. Where it is `source` with `settings`, the user's comments stay."""
    if isinstance(source, str | os.PathLike):
        # A results.json is written afresh.
        with suppress(ValueError):
            text = read_text(source) if os.path.isfile(source) else library.find(str(source)) or ""
            new = parse_toml(text)
            for each in (files_in_full(new, source), *settings):
                apply_overrides(new, split_joined_keys(each) if isinstance(each, Mapping) else each)
            text = f"# {note}\n{rewritten(text, plain(new))}"
            # An alternative is written whole, so that it does not change with its base.
            if "base" not in new and load(parse_toml(text)) == design.scenario:
                return text
    return to_toml(design.data, note)
