"""A scenario's text as it stands in the page, and what the library makes of it."""

from functools import cached_property
from pathlib import Path

from texsim.editor.bases import Keys as Keys
from texsim.editor.bases import own_part, whole
from texsim.editor.folder import Folder
from texsim.problems import Problem, ScenarioError, refusal
from texsim.scenario.io.bases import BASE_KEYS
from texsim.scenario.io.overrides import plain
from texsim.scenario.io.rate_file import take_in_rate_file
from texsim.scenario.io.reading import from_toml
from texsim.scenario.io.rewriting import rewritten
from texsim.scenario.io.writing import to_toml
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.lanes import Lane
from texsim.scenario.keys.validation import Validation, validate
from texsim.scenario.resolve.to_site import Resolution, examine, sketch


class Design:
    """Unlike `texsim.load`, it goes on past errors, since a design is often wrong for a moment."""

    def __init__(self, folder: Folder, path: str | None, text: str) -> None:
        self.folder, self.path, self.text = folder, path, text
        self.file: Path = folder.file(path or "untitled")
        """The files that it names are looked for beside this."""
        self.keys: Keys | None = None
        """With those of its base; None while either cannot be read."""
        self.is_sketch = False
        """For a drag or a thumbnail, which cannot wait for the trucks' swept paths."""
        self._faults: list[Problem] = []
        try:
            self._own = from_toml(text, "")
            self.keys = whole(folder, self.file, self._own)
        except ScenarioError as error:
            self._faults += error.problems

    @cached_property
    def _validation(self) -> Validation:
        if self.keys is None:
            return Validation(None, (), ())
        keys = {name: plain(value) for name, value in self.keys.items() if name not in BASE_KEYS}
        self._faults += self._take_in_rates(keys)
        return validate(keys)

    def _take_in_rates(self, keys: Keys) -> list[Problem]:
        table = keys.get("emissions")
        if not isinstance(table, dict) or not isinstance(name := table.get("rate_file"), str):
            return []
        try:
            table["rate_file"] = str(self.folder.file(self.file.parent / name))
        except ScenarioError as error:
            del keys["emissions"]
            key = ("emissions", "rate_file")
            return [Problem(key, f"{name} {each.fault}", each.remedy) for each in error.problems]
        return take_in_rate_file(keys, "")

    @property
    def as_read(self) -> Scenario | None:
        """Before anything that it implies is added."""
        return self._validation.scenario

    @cached_property
    def resolution(self) -> Resolution | None:
        """None if too little of it can be read."""
        read = self._validation
        check = sketch if self.is_sketch else examine
        return check(read.scenario, read.unreadable) if read.scenario else None

    @property
    def errors(self) -> list[Problem]:
        later = self.resolution.errors if self.resolution else ()
        return list(dict.fromkeys((*self._faults, *self._validation.problems, *later)))

    @property
    def scenario(self) -> Scenario:
        """Raises `ScenarioError` unless it is fit to run."""
        if self.errors or self._validation.scenario is None:
            raise ScenarioError(self.path or "", self.errors)
        return self._validation.scenario

    def resolution_or_refusal(self) -> Resolution:
        if self.resolution is None:
            raise refusal("", "The scenario cannot be read.", "Mend it on the File page first.")
        return self.resolution

    def lanes_of(self, approach: str) -> tuple[Lane, ...]:
        """As the file lists them, so without a slip lane that branches off the last."""
        found, read = self.resolution_or_refusal().scenario, self.as_read
        own = read.approaches.get(approach) if read else None
        if own and (found.roundabout or any(lane.island for lane in own.lanes)):
            return own.lanes
        return found.approaches[approach].lanes

    def exits_of(self, approach: str, lane: int) -> list[str]:
        """Where one of those lanes leads."""
        last, turning = len(self.lanes_of(approach)) - 1, self.resolution_or_refusal().turning
        own = (each for each in turning.movements if each.approach == approach)
        return [each.exit for each in own if any(min(k, last) == lane for k in each.lanes)]

    def with_keys(self, keys: Keys) -> "Design":
        own = own_part(self.folder, self.file, self._own, keys)
        design = Design(self.folder, self.path, rewritten(self.text, own))
        if design.keys is None:
            raise ScenarioError("", design.errors)
        return design

    def alternative(self, name: str) -> "Design":
        """A design for the same folder, which is this one's file under another name."""
        return Design(
            self.folder,
            str(self.file.with_name("untitled")),
            to_toml({"base": self.file.name, "name": name}),
        )
