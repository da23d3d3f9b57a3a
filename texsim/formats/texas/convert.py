"""Turning a TEXAS project into a scenario file."""

import textwrap
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from geopro import design
from geopro.turns import beside
from texsim.formats.conversion import Conversion
from texsim.formats.texas import to_actuated, to_diamond, to_traffic
from texsim.formats.texas.diamond_legs import centre_of, diamond_of
from texsim.formats.texas.differences import differences
from texsim.formats.texas.draft import Draft, Table, changed
from texsim.formats.texas.movements import junction_of
from texsim.formats.texas.project import Project
from texsim.formats.texas.simdata import SIGNS
from texsim.formats.texas.to_approaches import approach
from texsim.formats.texas.to_detectors import detector_keys
from texsim.formats.texas.to_script import script_keys
from texsim.formats.texas.to_signal import signal
from texsim.problems import Problem, ScenarioError, dotted, refusal
from texsim.scenario.io.reading import load
from texsim.scenario.io.writing import WIDTH, to_toml
from texsim.scenario.keys import Geometry, Run
from texsim.scenario.keys.traffic import Traffic
from texsim.scenario.profiles import TEXAS
from texsim.scenario.resolve.to_site import resolve
from texsim.scenario.site import Site

TRAFFIC_KEYS = {*Traffic.model_fields, "periods"}


def convert(project: Project) -> Conversion:
    """Raises `ScenarioError` for a project that a scenario cannot describe."""
    _check_supported(project)
    gdvdata, diamond = project.gdvdata, project.gdvdata.diamond
    junction = diamond_of(gdvdata, diamond) if diamond else junction_of(gdvdata)
    draft = Draft(gdvdata, project.simdata, junction)
    scenario = _scenario(draft)
    bare = _bare_site(scenario)
    layout = bare.layout if bare else None
    if project.simdata.run.control in to_actuated.CONTROLS:
        scenario["signal"] = to_actuated.actuated_signal(draft, layout) | detector_keys(draft)
        scenario |= changed({"crosswalks": to_actuated.crosswalks(draft) or None}, {})
    elif project.simdata.run.control == "TEX-DIA":
        scenario["signal"] = to_diamond.diamond_signal(draft, layout)
    elif project.simdata.signal.phases:
        scenario["signal"] = signal(draft, layout) | detector_keys(draft)
    if diamond:
        to_diamond.add_free_u_turns(draft, diamond, scenario)
    if draft.problems:
        raise ScenarioError("", draft.problems)
    if bare:
        draft.notes.extend(differences(draft, bare.layout))
        scenario |= script_keys(draft, bare)
    draft.notes.extend(_left_out(project))
    problems: tuple[Problem, ...] = ()
    try:
        load(scenario)
    except ScenarioError as error:
        problems = tuple(_located(draft, problem) for problem in error.problems)
    notes = tuple(dict.fromkeys(draft.notes))
    return Conversion(scenario, _text(scenario, _comments(draft, notes)), notes, problems)


def _check_supported(project: Project) -> None:
    if project.simdata.run.control == "TEX-DIA" and not project.gdvdata.diamond:
        raise refusal(
            project.simdata.source,
            f"record {project.simdata.run_record}, columns 14-21 (control): TEX-DIA needs a "
            f"diamond interchange, but {project.gdvdata.source} has a single intersection.",
            "Give the two files of one project.",
        )
    control = project.simdata.run.control
    if control not in (*SIGNS, "PRETIMED", "TEX-DIA", *to_actuated.CONTROLS):
        raise refusal(
            project.simdata.source,
            f"record {project.simdata.run_record}, columns 14-21 (control): under {control} "
            "the timing is not in the project, so it cannot be imported.",
            "Import the project with signs, or with a pretimed, actuated or NEMA signal.",
        )


def _scenario(draft: Draft) -> Table:
    gdvdata, simdata = draft.gdvdata, draft.simdata
    run = {
        "warmup": round(60 * simdata.run.warm_up, 3),
        "duration": round(60 * simdata.run.measured, 3),
        "step": simdata.run.time_step,
    }
    geometry = {
        "lane_shifts": gdvdata.paths.type == "OPTION1",
        "max_radius": gdvdata.paths.straight_above_radius,
        "conflict_distance": gdvdata.paths.conflict_distance,
        "clear_lane_ends": False,
    }
    scenario: Table = {
        "name": " ".join((simdata.title or gdvdata.title).split()),
        "run": changed(run, Run),
        "behavior": _behavior(draft),
        "geometry": changed(geometry, Geometry),
        "diamond": None,
        "approaches": {
            name: approach(draft, index) | to_traffic.traffic(draft, index)
            for index, name in enumerate(draft.junction.names)
        },
        "obstructions": [{"point": point} for point in _sight_corners(draft)],
        "vehicle_classes": to_traffic.vehicle_classes(draft),
        "driver_classes": to_traffic.driver_classes(draft),
    }
    if gdvdata.diamond:
        scenario |= to_diamond.with_junctions(draft, gdvdata.diamond, scenario["approaches"])
    return {key: value for key, value in scenario.items() if value}


def _bare_site(scenario: Table) -> Site | None:
    """The geometry, or None if it cannot be built. It does not depend on traffic or control."""
    bare = {
        name: {key: value for key, value in table.items() if key not in TRAFFIC_KEYS}
        | {"volume": {}, "control": "none"}
        for name, table in scenario["approaches"].items()
    }
    # Lanes that name their own control need a signal to exist, though none need obey it.
    idle = {"phases": {"1": {"green": 1}}}
    try:
        return resolve(load(scenario | {"approaches": bare, "signal": idle}))
    except ScenarioError:
        return None


def _behavior(draft: Draft) -> Table:
    run, given = draft.simdata.run, draft.simdata.behaviour
    rules = {
        "min_headway": draft.gdvdata.general.min_headway,
        "ghr_alpha": given.ghr_alpha,
        "ghr_lambda": given.ghr_lambda,
        "ghr_mu": given.ghr_mu,
        "lead_margin": given.lead,
        "lag_margin": given.lag,
        "hesitation": given.hesitation / (2 if draft.gdvdata.diamond else 1),
        "pull_out": run.left_turn_pull_out,
        "dilemma_zone": (run.dilemma_end, run.dilemma_start),
        "queue_gap": given.queue_gap,
        "slow_speed": given.slow_speed,
    }
    profile = asdict(TEXAS) | {"slow_speed": round(TEXAS.slow_speed / design.MPH, 6)}
    return {"profile": "texas"} | changed(rules, profile)


def _sight_corners(draft: Draft) -> Iterator[list[float]]:
    for corner in draft.gdvdata.sight_restrictions:
        leg = draft.junction.legs[corner.leg - 1]
        along = design.Leg("", leg.angle, offset=leg.centreline_offset)
        junction = design.Junction((), centre_of(draft.gdvdata, corner.leg - 1))
        point = beside(junction, along, abs(corner.setback), corner.offset)
        yield [round(value, 1) + 0.0 for value in point]


def _left_out(project: Project) -> Iterator[str]:
    gdvdata, simdata = project.gdvdata, project.simdata
    if drawn := gdvdata.arcs + gdvdata.lines:
        yield f"Arcs and lines of the drawing ({len(drawn)}) are left out."
    if gdvdata.image:
        yield "The background image is left out."
    if simdata.behaviour.ssam:
        yield "The request for an SSAM file is left out; add --ssam to texsim run."
    if any(leg.seed for leg in gdvdata.legs):
        yield "The legs' random seeds are left out; texsim run takes --seed."


def _located(draft: Draft, problem: Problem) -> Problem:
    """Say which file and leg a scenario's key came from."""
    section, name, *_ = (*problem.key, "", "")
    source = draft.simdata.source if section in ("signal", "run") else draft.gdvdata.source
    if section == "approaches" and name in draft.junction.names:
        source += f", leg {draft.junction.keys[draft.junction.names.index(str(name))]}"
    return Problem((), f"{source}, as {dotted(problem.key)}: {problem.fault}", problem.remedy)


def _text(scenario: Table, comments: dict[str, str]) -> str:
    """The file, with the signal last and a heading for each phase, so that they read in order."""
    parts = [to_toml(scenario | {"signal": None}, comments)]
    if table := scenario.get("signal"):
        parts.append(to_toml({"signal": table | {"phases": None}}))
        parts += [f"[signal.phases.{k}]\n{to_toml(phase)}" for k, phase in table["phases"].items()]
    return "\n".join(parts)


def _comments(draft: Draft, notes: tuple[str, ...]) -> dict[str, str]:
    files = (Path(each.source).name for each in (draft.gdvdata, draft.simdata))
    lines = ["Imported from the TEXAS Model's {} and {}.".format(*files)]
    if notes:
        lines += ["", "Not carried over as it was:"]
        lines += [textwrap.fill(f"- {note}", WIDTH - 2, subsequent_indent="  ") for note in notes]
    legs = zip(draft.junction.keys, draft.junction.names, strict=True)
    return {"": "\n".join(lines)} | {f"approaches.{name}": f"Leg {k}" for k, name in legs}
