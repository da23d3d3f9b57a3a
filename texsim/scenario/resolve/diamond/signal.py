"""The Texas diamond controller's keys, with its standard phases, overlaps and detectors."""

from collections.abc import Iterator
from dataclasses import fields
from itertools import count
from typing import Any, get_args

from texsim.control.diamond import settings
from texsim.problems import Key, listed
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.detectors import Detector, Role
from texsim.scenario.keys.diamond import Diamond, TexasDiamond
from texsim.scenario.keys.signal import Overlap, Phase, Signal
from texsim.scenario.network.turning import TurningMovement
from texsim.scenario.resolve.diamond.legs import SIDES, internal_names, is_arterial, outer_legs
from texsim.scenario.units import LENGTH, SPEED

TYPE = "texas_diamond"
SETTINGS: Key = ("signal", "diamond")
ROLES: tuple[Role, ...] = get_args(Role)
"""In the controller's order."""
ZONE, PAST_THE_LINE, LOOP = 40.0, 10.0, 6.0
"""ft: a stop-line zone, how far it reaches on for a left-turner who waits inside, and a loop."""
UPSTREAM_TIME = 3.0
"""s of travel from D2A or D7A to the stop line."""

_FIGURES_OF = {
    **dict.fromkeys(("transfer_gap_2", "transfer_gap_7"), (4, 6, 7)),
    **dict.fromkeys(("d3_in_37", "d13_in_37", "d5_in_25", "d56_in_25"), (4, 6, 7)),
    **dict.fromkeys(("prefer_3", "prefer_5"), (3,)),
    **dict.fromkeys(("min_16", "max_16", "advance_27"), (6, 7)),
    **dict.fromkeys(("actuated_16", "actuated_27", "skip_by_advance"), (6, 7)),
}
"""The figures that read each setting, where not all do."""


def reads(figure: int, setting: str) -> bool:
    return figure in _FIGURES_OF.get(setting, (figure,))


def phase_numbers(table: TexasDiamond) -> tuple[int, ...]:
    """The left junction's arterial, frontage road and internal left turn; then the right
    junction's internal left turn, arterial and frontage road."""
    return settings.DALLAS_NUMBERS if table.numbering == "dallas" else settings.TEXAS_NUMBERS


def settings_of(signal: Signal) -> settings.Diamond | None:
    """For a signal that `with_standard_signal` has filled in."""
    table = signal.diamond
    if signal.type != TYPE or table is None:
        return None
    numbers = {each.role: int(name) for name, each in signal.detectors.items() if name.isdecimal()}
    known = {field.name for field in fields(settings.Diamond)}
    return settings.Diamond(
        phases=phase_numbers(table),
        detectors=tuple(numbers.get(role, 0) for role in ROLES),
        **{key: value for key, value in table if key in known},
    )


def with_standard_signal(
    scenario: Scenario, movements: tuple[TurningMovement, ...], found: Findings
) -> Scenario:
    """A completed scenario, with all that its Texas diamond controller leaves out."""
    signal, diamond = scenario.signal, scenario.diamond
    if signal is None:
        return scenario
    if signal.type != TYPE:
        _refuse_settings(signal, found)
        return scenario
    table = signal.diamond or TexasDiamond()
    roads = _roads(scenario, diamond, found)
    if roads is None:
        # Nothing more can be said about the signal, and a bare one raises no false alarms.
        found.unreadable += (("signal",),)
        return scenario
    _check(signal, table, found)
    numbers = phase_numbers(table)
    # `_check` has named any phase that the controller lacks; no ring is to blame for it.
    phases = {name: each for name, each in signal.phases.items() if name in map(str, numbers)}
    for number, name, inner in zip(numbers, roads, (0, 0, 1, 1, 0, 0), strict=True):
        phase = phases.get(str(number), Phase())
        own = [
            movement
            for movement in movements
            if movement.approach == name and not _is_free_u_turn(movement)
        ]
        usual = [movement.name for movement in own if movement.turn == "L" or not inner]
        if not phase.protected and not phase.permitted:
            phase = phase.model_copy(update={"protected": tuple(usual)})
        phases[str(number)] = phase
    overlaps = {
        "A": _overlap((numbers[0], numbers[2]), roads[2], movements, table),
        "B": _overlap((numbers[3], numbers[4]), roads[3], movements, table),
    }
    detectors = dict(signal.detectors)
    if signal.stop_line_zones or (signal.stop_line_zones is None and not detectors):
        filled = {each.role for each in detectors.values()}
        free = (str(number) for number in count(1) if str(number) not in signal.detectors)
        for detector in _standard_detectors(scenario, table, roads, movements):
            if detector.role not in filled:
                detectors[next(free)] = detector
    update = {
        "diamond": table,
        "rings": signal.rings or ((numbers[:3],), (numbers[3:],)),
        "phases": phases,
        "overlaps": overlaps | signal.overlaps,
        "detectors": detectors,
        "stop_line_zones": False,
    }
    return scenario.model_copy(update={"signal": signal.model_copy(update=update)})


def _is_free_u_turn(movement: TurningMovement) -> bool:
    return movement.exit == f"{movement.approach}U"


def _roads(scenario: Scenario, diamond: Diamond | None, found: Findings) -> list[str] | None:
    """The approach that each phase serves, in the order of `phase_numbers`."""
    key: Key = ("signal", "type")
    if diamond is None:
        fault = "the Texas diamond controller needs an interchange."
        found.error(key, fault, 'Add [diamond], or use "actuated".', [("diamond",)])
        return None
    sides = []
    for side in SIDES:
        legs = {name: leg for name, leg in outer_legs(scenario, side).items() if leg.lanes}
        names = sorted(legs, key=lambda name: not is_arterial(legs[name], diamond))
        if [is_arterial(legs[name], diamond) for name in names] != [True, False]:
            found.error(
                key,
                "the Texas diamond controller needs the arterial and one frontage road to enter "
                f"each junction, but the {side} one has {listed(names, 'and')}.",
                'Use "actuated", with a ring for each junction.',
                [("approaches",)],
            )
            return None
        sides.append(names)
    inner = internal_names(diamond, scenario.mirror)
    return [*sides[0], inner["left"], inner["right"], *sides[1]]


def _overlap(
    parents: tuple[int, int], name: str, movements: tuple[TurningMovement, ...], table: TexasDiamond
) -> Overlap:
    own = [movement for movement in movements if movement.approach == name]
    return Overlap(
        parents=parents,
        protected=tuple(movement.name for movement in own if movement.turn != "L"),
        permitted=tuple(
            movement.name for movement in own if movement.turn == "L" and table.permitted_lefts
        ),
    )


def _standard_detectors(
    scenario: Scenario,
    table: TexasDiamond,
    roads: list[str],
    movements: tuple[TurningMovement, ...],
) -> Iterator[Detector]:
    def detector(role: Role, name: str, lanes: set[int], back: float, length: float) -> Detector:
        lengths: dict[str, Any] = {"setback": back, "length": length}
        given = {k: round(LENGTH.from_inside(v, scenario.units), 3) for k, v in lengths.items()}
        numbers = tuple(lane + 1 for lane in sorted(lanes))
        return Detector(approach=name, lanes=numbers, role=role).model_copy(update=given)

    def lanes_of(name: str, turns: str) -> set[int]:
        own = [
            movement
            for movement in movements
            if movement.approach == name and not _is_free_u_turn(movement)
        ]
        return {lane for movement in own if movement.turn in turns for lane in movement.lanes}

    places = dict(zip(ROLES, (roads[k] for k in (0, 1, 1, 2, 2, 3, 3, 4, 5, 5)), strict=True))
    transfers = {"D2A": table.transfer_gap_2, "D7A": table.transfer_gap_7}
    for role, name in places.items():
        lanes, back, length = lanes_of(name, "ULTR"), 0.0, ZONE
        if role in ("D3", "D5"):
            beyond = PAST_THE_LINE * table.permitted_lefts
            lanes, back, length = lanes_of(name, "L"), 0.0 - beyond, ZONE + beyond
        elif role in ("D13", "D56"):
            lanes -= lanes_of(name, "L")
        elif role in transfers:
            leg = scenario.approaches[name]
            back = UPSTREAM_TIME * SPEED.to_inside(leg.speed_limit, scenario.units)
            back, length = min(back, LENGTH.to_inside(leg.length, scenario.units) / 2), LOOP
            lanes = lanes if transfers[role] else set()
        if lanes:
            yield detector(role, name, lanes, back, length)


def _refuse_settings(signal: Signal, found: Findings) -> None:
    keys: list[Key] = [SETTINGS] if signal.diamond else []
    keys += [("signal", "detectors", k, "role") for k, d in signal.detectors.items() if d.role]
    for key in keys:
        fault = "belongs to the Texas diamond controller."
        remedy = f'Give the signal type = "{TYPE}", or remove it.'
        found.error(key, fault, remedy, [("signal", "type")])


def _check(signal: Signal, table: TexasDiamond, found: Findings) -> None:
    numbers = [str(number) for number in phase_numbers(table)]
    for name in (name for name in signal.phases if name not in numbers):
        fault = f"in {table.numbering.title()} numbering the phases are {listed(numbers, 'and')}."
        remedy = "Renumber it, or change signal.diamond.numbering."
        found.error(("signal", "phases", name), fault, remedy, [(*SETTINGS, "numbering")])
    for key, value in table:
        if not reads(table.figure, key) and value != TexasDiamond.model_fields[key].default:
            found.warn((*SETTINGS, key), f"has no effect in figure {table.figure}.", "Remove it.")
    roles: dict[Role, str] = {}
    for name, detector in signal.detectors.items():
        if detector.role and roles.setdefault(detector.role, name) != name:
            fault = f"detector {roles[detector.role]} is already {detector.role}."
            remedy = "Give each role to one detector, which may cover several lanes."
            found.error(("signal", "detectors", name, "role"), fault, remedy)
    for role, gap in (("D2A", "transfer_gap_2"), ("D7A", "transfer_gap_7")):
        own_only = signal.stop_line_zones is False or (roles and not signal.stop_line_zones)
        if own_only and getattr(table, gap) and reads(table.figure, gap) and role not in roles:
            fault = f"hands the phase to {role}, but no detector has that role."
            found.warn((*SETTINGS, gap), fault, f'Add one with role = "{role}", or make this 0.')
