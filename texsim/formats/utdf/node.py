"""One node of a UTDF file: its lane groups and its timing, in the file's own units."""

import re
from dataclasses import dataclass

from texsim.formats.utdf.sections import Records, Utdf
from texsim.problems import listed, refusal

DIRECTIONS = ("NB", "SB", "EB", "WB", "NE", "NW", "SE", "SW")
TURNS = ("U", "L2", "L", "T", "R", "R2")
"""From the median to the curb."""
UNCONTROLLED = -1
PRETIMED, ACTUATED, SEMI_ACTUATED, COORDINATED = range(4)
CONTROLS = ("pretimed", "actuated", "semi-actuated", "coordinated")
CHANNELS = {1: "yield", 2: "none", 3: "stop", 4: "signal"}
"""The codes of `Right Channeled`."""
SIGNAL, EXTERNAL, BEND, UNSIGNALISED, ROUNDABOUT = range(5)


@dataclass(frozen=True)
class Group:
    """A column of the Lanes section: a movement, and the lanes that belong to it."""

    direction: str
    turn: str
    lanes: int
    shared: int
    """1 if it also serves the movement to its left, 2 that to its right, and 3 both."""
    storage: float
    storage_lanes: int | None
    volume: float
    phf: float
    growth: float
    heavy: float
    """The last two are percentages."""
    destination: int | None
    protected: tuple[int, ...]
    permitted: tuple[int, ...]

    @property
    def name(self) -> str:
        return self.direction + self.turn


@dataclass(frozen=True)
class Timing:
    """A phase that is in use. Times are seconds."""

    barrier: int
    ring: int
    position: int
    min_green: float
    max_green: float
    passage: float | None
    min_gap: float
    time_before_reduce: float
    time_to_reduce: float
    yellow: float
    all_red: float
    recall: int
    walk: float
    ped_clear: float
    ped_calls: float
    dual_entry: bool
    inhibit_max: bool
    runs: bool
    """False if Synchro itself found that it never turns green."""


@dataclass(frozen=True)
class Node:
    number: int
    groups: tuple[Group, ...]
    lanes: Records
    links: Records
    controller: int | None
    """The node whose timing plan runs it."""
    plan: Records
    phases: dict[int, Timing]
    is_roundabout: bool

    def channel(self, group: Group) -> str | None:
        """The control of a channelised right turn."""
        code = self.lanes.whole("Right Channeled", group.name) if group.turn[0] == "R" else None
        return CHANNELS.get(code or 0)

    def groups_of(self, direction: str) -> list[Group]:
        return [group for group in self.groups if group.direction == direction]

    def along(self, record: str, direction: str, low: float = 0) -> float | None:
        """A value of a whole approach: its link's, or else that of its through column."""
        found = [self.links.number(record, direction, low)]
        found += [self.lanes.number(record, direction + turn, low) for turn in ("T", *TURNS)]
        return next((value for value in found if value is not None), None)

    @property
    def control_type(self) -> int:
        return self.plan.whole("Control Type", high=COORDINATED) or PRETIMED

    @property
    def streets(self) -> str:
        names = (self.links.text("Name", direction) for direction in DIRECTIONS)
        return " & ".join({name.casefold(): name for name in names if name}.values())


def read_node(file: Utdf, number: int) -> Node:
    """Raises `ScenarioError` if it is not an intersection that a scenario can describe."""
    kind = file.of("nodes", number).whole("TYPE")
    groups = _groups(file, number)
    if not groups:
        known = sorted(file.sections["lanes"])
        what = {EXTERNAL: "is an external node", BEND: "is a bend", None: "is not in the file"}
        raise refusal(
            file.source,
            f"node {number} {what.get(kind, 'has no lanes')}.",
            f"Choose {listed(known)}." if len(known) < 30 else "Leave out --node to list them.",
        )
    controller = None if kind in (UNSIGNALISED, ROUNDABOUT) else controller_of(file, number)
    phases = _phases(file, controller)
    phased = any(phase > 0 for group in groups for phase in group.protected + group.permitted)
    if not phases and (kind == SIGNAL or controller is not None or (kind is None and phased)):
        fault = f"node {number} is a signal, but the file has no timing for it."
        raise refusal(file.source, fault, "Export it with the Timeplans and Phases sections.")
    lanes, links = file.of("lanes", number), file.of("links", number)
    plan = file.of("timeplans", controller)
    return Node(number, groups, lanes, links, controller, plan, phases, kind == ROUNDABOUT)


def controller_of(file: Utdf, number: int) -> int | None:
    plans = file.sections["timeplans"]
    if number in plans:
        return number
    owners = (owner for owner, plan in plans.items() if number in nodes_run_by(plan))
    return next(owners, number if number in file.sections["phases"] else None)


def nodes_run_by(plan: Records) -> set[int]:
    return {plan.whole(name) or 0 for name in plan.rows if re.fullmatch(r"node\d+", name)} - {0}


def _groups(file: Utdf, number: int) -> tuple[Group, ...]:
    table, network = file.of("lanes", number), file.of("network", 0)
    groups = []
    for direction, turn in ((direction, turn) for direction in DIRECTIONS for turn in TURNS):
        column = direction + turn
        lanes = table.whole("Lanes", column, high=8) or 0
        volume = table.number("Volume", column, high=20_000) or 0.0
        destination = table.whole("Dest Node", column) or None
        if not (lanes or volume or destination):
            continue
        # The Network section gives as fractions what the Lanes section gives as percentages.
        growth, heavy = (
            table.number("Growth", column),
            table.number("HeavyVehicles", column, 0, 100),
        )
        if heavy is None:
            heavy = 2.0 if (share := network.number("HV", high=1)) is None else 100 * share
        group = Group(
            direction,
            turn,
            lanes,
            shared=table.whole("Shared", column, high=3) or 0,
            storage=table.number("Storage", column) or 0.0,
            storage_lanes=table.whole("StLanes", column),
            volume=volume,
            phf=table.number("PHF", column, high=1) or network.number("PHF", high=1) or 1.0,
            growth=100 * (network.number("growth") or 1) if growth is None else growth,
            heavy=heavy,
            destination=destination,
            protected=phases_in(table, "Phase", column),
            permitted=phases_in(table, "PermPhase", column),
        )
        groups.append(group)
    return tuple(groups)


def phases_in(table: Records, record: str, column: str) -> tuple[int, ...]:
    numbers = (table.whole(f"{record}{n}", column, UNCONTROLLED, 99) for n in range(1, 5))
    return tuple(dict.fromkeys(number for number in numbers if number))


def _phases(file: Utdf, controller: int | None) -> dict[int, Timing]:
    table, phases = file.of("phases", controller), {}
    for column in table.columns("MaxGreen"):
        # An unused phase keeps its place in the rings, and sometimes its yellow.
        if re.fullmatch(r"D\d\d?", column) and table.number("MaxGreen", column):
            phases[int(column[1:])] = _timing(table, column)
    return dict(sorted(phases.items()))


def _timing(table: Records, column: str) -> Timing:
    def seconds(record: str) -> float:
        return table.number(record, column, high=3600) or 0.0

    place = table.whole("BRP", column, 111, 999)
    for record in ("BRP", "Yellow"):
        if table.number(record, column) is None:
            fault = f"phase {column[1:]} has a MaxGreen but no {record}."
            raise refusal(table.source, fault, "Check that the Phases section is whole.")
    barrier, ring, position = map(int, str(place))
    return Timing(
        barrier,
        ring,
        position,
        min_green=seconds("MinGreen"),
        max_green=seconds("MaxGreen"),
        passage=table.number("VehExt", column),
        min_gap=seconds("MinGap"),
        time_before_reduce=seconds("TimeBeforeReduce"),
        time_to_reduce=seconds("TimeToReduce"),
        yellow=seconds("Yellow"),
        all_red=seconds("AllRed"),
        recall=table.whole("Recall", column, high=4) or 0,
        walk=seconds("Walk"),
        ped_clear=seconds("DontWalk"),
        ped_calls=table.number("PedCalls", column) or 0.0,
        dual_entry=bool(table.whole("DualEntry", column)),
        inhibit_max=table.whole("InhibitMax", column) != 0,
        runs=table.number("ActGreen", column) != 0,
    )
