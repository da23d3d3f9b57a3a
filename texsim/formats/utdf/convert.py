"""Turning one node of a UTDF file into a scenario file."""

import textwrap
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import mode

from geopro.layout import Layout
from texsim.formats.conversion import Conversion
from texsim.formats.utdf.draft import Draft, Table
from texsim.formats.utdf.lanes import lanes_of
from texsim.formats.utdf.legs import legs_of
from texsim.formats.utdf.node import DIRECTIONS, TURNS, Group, Node, read_node
from texsim.formats.utdf.sections import LARGEST, Utdf
from texsim.formats.utdf.to_approaches import approach
from texsim.formats.utdf.to_detectors import crosswalks
from texsim.formats.utdf.to_roundabout import roundabout
from texsim.formats.utdf.to_signal import signal
from texsim.problems import Problem, ScenarioError, dotted, listed, refusal
from texsim.scenario.io.reading import load
from texsim.scenario.io.writing import WIDTH, to_toml
from texsim.scenario.resolve.to_site import resolve
from texsim.scenario.units import System

Shape = Group | str
"""What is given up if it cannot be built: a turn's island, or a roundabout's radii."""
_RADII = "radii"
WIDEST_IN_METRES = 6
_UNUSED = {
    "Taper": "Tapers are left out: a bay is as long as its storage.",
    "SatFlow": "SatFlow, LostTime and Turning Speed are left out: the simulation gives its own.",
    "Bicycles": "Bicycles are left out.",
    "Midblock": "Mid-block traffic enters with the rest.",
    "Enter Blocked": "Enter Blocked is left out.",
    "Exit Lanes": "The Exit Lanes row is left out: an exit has the lanes of its link.",
    "Traffic in shared lane": "Traffic in shared lane is left out: drivers choose their lanes.",
}
_UNUSED_OF_LINKS = {"TWLTL": "two-way left-turn lane", "Curve Pt X": "curve", "Offset": "offset"}
_PERIODS = (
    "Each approach's volume is the hour's, and feeds the warm-up. Its periods are the measured "
    "quarter hours in veh/h, shaped by the peak hour factor. To change the traffic, change the "
    "periods too, or remove them."
)


def convert(
    file: Utdf, number: int, *, units: System | None = None, flat: bool = False
) -> Conversion:
    """Raises `ScenarioError` for a node that a scenario cannot describe.

    `units` are those of the file's numbers. With `flat`, the peak hour factor is not used.
    """
    node, notes = read_node(file, number), list[str]()
    units = _units(file, node, units, notes)
    lanes = {name: lanes_of(node.groups_of(name), notes) for name in DIRECTIONS}
    served = [g for g in node.groups if any(g in lane.serves for lane in lanes[g.direction])]
    for group in node.groups:
        if group.volume and group not in served:
            fault = f"node {number}: {group.name} has traffic, but {group.direction} has no lanes."
            raise refusal(file.source, fault, "Give the approach a lane, or remove its traffic.")
    draft = Draft(file, node, units, lanes, legs_of(file, node, served, notes), notes)
    shapes: list[Shape] = [*_slip_lanes(draft), *([_RADII] if node.is_roundabout else [])]
    whole = _converted(draft, shapes, flat)
    if not whole.problems or not shapes or _converted(draft, [], flat).problems:
        return whole
    # The node runs without its islands and radii, so each is kept only if it can be built.
    kept: list[Shape] = []
    for shape in shapes:
        if problems := _converted(draft, [*kept, shape], flat).problems:
            usual = "The roundabout is of a usual size, not the file's"
            what = f"{shape.name} has no island" if isinstance(shape, Group) else usual
            notes.append(f"{what}. In {problems[0].fault.removeprefix(f'{file.source}: ')}")
        else:
            kept.append(shape)
    return _converted(draft, kept, flat)


def _slip_lanes(draft: Draft) -> Iterator[Group]:
    """The channelised turns that have the curb lane alone, as a slip lane must."""
    for group in filter(draft.node.channel, draft.groups):
        lanes, curb = draft.lanes_for(group), draft.lanes[group.direction][-1]
        if len(lanes) > 1:
            draft.notes.append(f"{group.name} has no island, as a slip lane is a single lane.")
        elif curb.serves[-1] != group:
            draft.notes.append(f"{group.name} has no island, as another turn lies to its right.")
        else:
            yield group


def _converted(plain: Draft, shapes: list[Shape], flat: bool) -> Conversion:
    slip_lanes = frozenset(each for each in shapes if isinstance(each, Group))
    draft, node = replace(plain, notes=[*plain.notes], slip_lanes=slip_lanes), plain.node
    approaches = {name: approach(draft, leg, flat) for name, leg in draft.legs.by_name.items()}
    scenario = _without_none(
        {
            "name": node.streets or f"Node {node.number}",
            "units": draft.units,
            "behavior": (_common_flow(approaches) | _area(draft)) or None,
            "roundabout": roundabout(draft, _RADII in shapes) if node.is_roundabout else None,
            "approaches": approaches,
        }
    )
    table, walks = (
        signal(draft, _layout(scenario)) if node.phases else (None, crosswalks(draft, {}))
    )
    scenario |= _without_none({"crosswalks": walks or None, "signal": table})
    problems: tuple[Problem, ...] = ()
    try:
        load(scenario)
    except ScenarioError as error:
        place = f"{draft.file.source}: node {node.number}, as"
        problems = tuple(
            Problem((), f"{place} {dotted(each.key)}: {each.fault}", each.remedy)
            for each in error.problems
        )
    notes = tuple(dict.fromkeys([*draft.notes, *_left_out(draft)]))
    return Conversion(scenario, _text(draft, scenario, notes), notes, problems)


def _units(file: Utdf, node: Node, given: System | None, notes: list[str]) -> System:
    metric = file.of("network", 0).whole("Metric", high=1)
    if given:
        if metric is not None and bool(metric) != (given == "metric"):
            fault = f"has Metric {metric}, so its units are not {given}."
            raise refusal(file.source, fault, "Leave out --units; it does not convert.")
        return given
    if metric is None:
        widths = [node.lanes.number("Width", group.name) or 0 for group in node.groups]
        metric = 0 < max(widths) <= WIDEST_IN_METRES
        notes.append(
            f"The file states no units; {'metres and km/h' if metric else 'feet and mph'} are "
            f"assumed{' from its lane widths' * any(widths)}. --units changes that."
        )
    return "metric" if metric else "us"


def _common_flow(approaches: dict[str, Table]) -> Table:
    """Moves the commonest saturation flow to `[behavior]`, where one key changes all of them."""
    flows = [table["saturation_flow"] for table in approaches.values() if table["lanes"]]
    common = mode(flows) if flows else None
    for table in approaches.values():
        if table.get("saturation_flow") == common:
            table["saturation_flow"] = None
    return {"saturation_flow": common} if common else {}


def _area(draft: Draft) -> Table:
    node = draft.node
    marks = [node.lanes.number("CBD", way + turn) for way in DIRECTIONS for turn in TURNS]
    central = any(marks) or draft.file.of("nodes", node.number).number("CBD")
    return {"area": "cbd"} if central and node.phases else {}


def _without_none(table: Table) -> Table:
    def clean(value: object) -> object:
        if isinstance(value, list):
            return [clean(item) for item in value]
        return _without_none(value) if isinstance(value, dict) else value

    return {str(key): clean(value) for key, value in table.items() if value is not None}


def _layout(scenario: Table) -> Layout | None:
    """The geometry alone, or None if it cannot be built."""
    idle = {"volume": {}, "periods": [], "heavy_by_turn": {}, "control": "none"}
    bare = {name: table | idle for name, table in scenario["approaches"].items()}
    for table in bare.values():
        table["lanes"] = [x | {"control": "yield"} if "island" in x else x for x in table["lanes"]]
    try:
        return resolve(load(scenario | {"approaches": bare})).layout
    except ScenarioError:
        return None


def _left_out(draft: Draft) -> Iterator[str]:
    node = draft.node
    for record, note in _UNUSED.items():
        if any(node.lanes.number(record, group.name, low=-LARGEST) for group in node.groups):
            yield note
    for group in node.groups:
        if node.lanes.number("Add Lanes", group.name) and group not in draft.slip_lanes:
            yield f"The lane that {group.name} adds to its exit is left out."
    if any(
        node.lanes.number("HeadwayFact", group.name) not in (None, 0, 1) for group in node.groups
    ):
        yield "Headway factors are left out; those of width, parking, buses and area are simulated."
    for record, what in _UNUSED_OF_LINKS.items():
        if ways := [way for way in DIRECTIONS if node.links.number(record, way, low=-LARGEST)]:
            yield f"The {what} of {listed(ways, 'and')} is left out."
    if draft.units == "metric":
        yield "UTDF does not say which side traffic keeps to; the right is assumed."


def _text(draft: Draft, scenario: Table, notes: tuple[str, ...]) -> str:
    lines = [f"Imported from node {draft.node.number} of {Path(draft.file.source).name}.", ""]
    if any("periods" in table for table in scenario["approaches"].values()):
        lines += [textwrap.fill(_PERIODS, WIDTH - 2), ""]
    lines.append("Dropped or assumed:")
    lines += [textwrap.fill(f"- {note}", WIDTH - 2, subsequent_indent="  ") for note in notes]
    parts = [to_toml(scenario | {"signal": None}, lines)]
    if table := scenario.get("signal"):
        # A heading for every phase, so that short and long ones read in order.
        parts.append(to_toml({"signal": table | {"phases": None, "detectors": None}}))
        for key in ("phases", "detectors"):
            parts += [f"[signal.{key}.{n}]\n{to_toml(v)}" for n, v in table.get(key, {}).items()]
    return "\n".join(parts)
