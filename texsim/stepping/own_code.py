"""The user's own controller, applications and acceleration laws, in each run of a study."""

import copy
import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any, NamedTuple, TypedDict

from texsim.measures.one_run import RunMeasures
from texsim.problems import listed, refusal, suggest
from texsim.runs import Run
from texsim.scenario.site import Site
from texsim.stepping.laws import by_class, maker_of
from texsim.stepping.named_code import NamedCode, failure
from texsim.stepping.simulation import STEERED, RunningSimulation, check_for

Code = Callable[..., Any] | str
"""A function or a class, or "FILE.py:NAME"."""
CONTROLLER, APPLICATION, LAW = "controller", "application", "law"


class CodeOptions(TypedDict, total=False):
    controller: Code | None
    applications: Sequence[Code]
    law: Code | Mapping[str, Code] | None
    params: Mapping[str, Any]


class Part(NamedTuple):
    role: str
    code: Callable[..., Any] | NamedCode
    drives: str | None = None
    """For a law, the class of drivers or vehicles, if it is not for all."""

    @property
    def name(self) -> str:
        code = self.code
        return str(
            code if isinstance(code, NamedCode) else getattr(code, "__name__", type(code).__name__)
        )

    def __str__(self) -> str:
        return f"{self.role} {self.name}{f' for {self.drives}' if self.drives else ''}"


@dataclass(frozen=True)
class OwnCode:
    parts: tuple[Part, ...]
    params: dict[str, Any] = field(default_factory=dict)
    """Each goes to every part that has an argument of its name."""

    @classmethod
    def of(cls, options: CodeOptions, site: Site) -> "OwnCode | None":
        """None if there is no code. Whatever can be found wrong before a run is refused here."""
        for name in options.keys() - CodeOptions.__annotations__.keys():
            raise TypeError(
                f"There is no argument {name!r}. {suggest(name, CodeOptions.__annotations__)}"
            )
        applications = options.get("applications") or ()
        if isinstance(applications, str) or not isinstance(applications, Sequence):
            applications = [applications]
        given: list[tuple[str, Any, str | None]] = [(CONTROLLER, options.get("controller"), None)]
        given += [(APPLICATION, each, None) for each in applications]
        given += [(LAW, each, name) for name, each in by_class(options.get("law")).items()]
        parts = tuple(
            Part(role, NamedCode.read(code) if isinstance(code, str) else code, drives)
            for role, code, drives in given
            if code is not None
        )
        code = cls(parts, dict(options.get("params") or {}))
        roles = {part.role for part in parts}
        check_for(site, CONTROLLER in roles, [part.drives for part in parts])
        code.check()
        return code if parts else None

    def check(self) -> None:
        """That each part is of its kind, and that the params are those that the parts take."""
        taken: set[str] = set()
        for part, code in self._loaded():
            _check_kind(part, code)
            own = _taken_by(code, self.params)
            taken.update(own)
            try:
                inspect.signature(code).bind(*[None] * (not isinstance(code, type)), **own)
            except TypeError as error:
                remedy = "Give it the arguments that the manual describes, and params for the rest."
                raise refusal(str(part), f"cannot be called: {error}.", remedy) from None
        for name in sorted(self.params.keys() - taken):
            remedy = "Add it to the arguments of a function, or of a class's __init__."
            raise refusal(f"params.{name}", "none of your code takes it.", remedy)

    def __str__(self) -> str:
        params = ", ".join(f"{name} = {value!r}" for name, value in self.params.items())
        return listed(map(str, self.parts), "and") + (f" ({params})" if params else "")

    def brief(self) -> str:
        return " + ".join(part.name.rpartition(":")[2] for part in self.parts)

    def note(self) -> str:
        return f"Your own code ran, so the scenario and seed alone do not reproduce this: {self}."

    @contextmanager
    def running(
        self, site: Site, scenario: Mapping[str, Any], seed: int, run: int, events: bool = False
    ) -> Iterator[tuple[Run, list[str]]]:
        """A run with the code in it, and the list of what is to be said of the run at its end."""
        simulation, notes = None, list[str]()
        try:
            # Whatever an object remembers of one run must not reach the next.
            loaded = [(part, copy.deepcopy(code)) for part, code in self._loaded()]
            makers = {
                (part.role, part.drives): maker_of(code, _taken_by(code, self.params))
                for part, code in loaded
            }
            laws = {name: maker for (role, name), maker in makers.items() if role == LAW}
            controller = makers[CONTROLLER, None]() if (CONTROLLER, None) in makers else None
            simulation = RunningSimulation(site, scenario, seed, run, events, controller, laws)
            for code in (code for part, code in loaded if part.role == APPLICATION):
                simulation.attach(code, **_taken_by(code, self.params))
            yield simulation._run, notes
        except Exception as error:
            when = f"in run {run}, at {simulation.time if simulation else 0.0:g} s"
            named = [part.code for part in self.parts if isinstance(part.code, NamedCode)]
            if named and not isinstance(error, OSError):
                raise failure(error, named, when) from error
            error.add_note(f"This was {when}, with {self}.")
            raise
        notes += [f"Run {run}: {each}" for each in simulation._notes if each != STEERED]

    def _loaded(self) -> list[tuple[Part, Any]]:
        """A file is run afresh each time, once for all the parts that are in it."""
        modules: dict[str, ModuleType] = {}
        return [
            (part, part.code.load(modules) if isinstance(part.code, NamedCode) else part.code)
            for part in self.parts
        ]


def notes_on(runs: Sequence[RunMeasures]) -> list[str]:
    """What is to be said of the first run that has anything, and how many others do."""
    noted = [run.notes for run in runs if run.notes]
    more = [f"The like happened in {len(noted) - 1} more of the runs."] if noted[1:] else []
    return [*noted[0], *more] if noted else []


def _check_kind(part: Part, code: object) -> None:
    if part.role == APPLICATION:
        from texsim.connected.application import RoadsideApplication, VehicleApplication

        if not (
            isinstance(code, type) and issubclass(code, RoadsideApplication | VehicleApplication)
        ):
            remedy = "Make it a subclass of texsim.VehicleApplication or RoadsideApplication."
            raise refusal(str(part), "is not an application.", remedy)
    elif not any(
        "__call__" in vars(k) for k in (code if isinstance(code, type) else type(code)).__mro__
    ):
        raise refusal(str(part), "cannot be called.", "Give a function, or a class with __call__.")


def _taken_by(code: Callable[..., Any], params: Mapping[str, Any]) -> dict[str, Any]:
    """A function's first argument is what it is called with, and no param."""
    arguments = list(inspect.signature(code).parameters.values())
    takes_any = any(each.kind is each.VAR_KEYWORD for each in arguments)
    names = [each.name for each in arguments[not isinstance(code, type) :]]
    return {name: value for name, value in params.items() if takes_any or name in names}
