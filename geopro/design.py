"""What the engineer gives: legs, lanes and obstructions, before any geometry is worked out.

Lengths are feet and speeds ft/s. x points east and y north. Bearings are compass degrees
(0 north, 90 east). Traffic keeps right. `geopro.build(design)` turns a `Design` into a `Layout`.
"""

from dataclasses import dataclass

from geopro.layout import Obstruction as Obstruction
from geopro.layout import Point

MPH = 5280 / 3600
"""ft/s in one mile per hour."""

MIN_LEGS = 2
MAX_LEGS = 6
"""At one junction, where a link counts as a leg."""
MAX_LANES = 8
"""In one direction of a leg."""
MAX_LENGTH = 4000.0


@dataclass(frozen=True)
class LaneDesign:
    """One lane. An inbound lane uses `turns`, an outbound lane `accepts`, a link's lane both."""

    turns: tuple[str, ...] = ()
    """The movements allowed from its stop line: the letters "U", "L", "T" and "R", or the names
    of destination legs. A letter that fits two exits allows both. Every entry must find an exit
    lane. Empty only on a lane that drops before the stop line."""
    accepts: tuple[str, ...] | None = None
    """The movements allowed to end in it: letters, or the names of the legs that they come from.
    None accepts all."""
    width: float = 12.0
    open_upstream: float | None = None
    open_downstream: float | None = None
    """The lengths that can be driven at each end, in the direction of travel. With neither, the
    whole lane is open. `open_downstream` alone is a turn bay, or an added exit lane;
    `open_upstream` alone is a lane that drops; with both, the middle is closed."""
    stop_setback: float = 0.0
    """Moves this lane's stop line away from the junction; negative moves it in."""
    start_setback: float = 0.0
    """The same for the start of a lane that leaves a junction."""
    users: frozenset[str] | None = None
    """The vehicle types that it admits, in any vocabulary; None admits all. Two lanes are joined
    only if they share a type."""
    island: bool = False
    """Makes the curb lane of a leg a slip lane, which turns right behind an island."""


@dataclass(frozen=True)
class Curve:
    """A bend in a leg."""

    radius: float
    """Of the leg's centreline."""
    angle: float
    """Degrees that inbound traffic turns: positive to the right."""
    distance: float = 100.0
    """The straight between it and the stop line."""


@dataclass(frozen=True)
class Leg:
    """A street on one side of a junction. Lanes are listed from the median to the curb."""

    name: str
    """Unique in the design, and not a turn letter."""
    bearing: float
    """From the junction OUTWARD along the leg: northbound traffic arrives on bearing 180."""
    inbound: tuple[LaneDesign, ...] = ()
    outbound: tuple[LaneDesign, ...] = ()
    """Either may be empty, which makes the leg one-way."""
    length: float = 1000.0
    """Of the inbound lanes, outward from the leg's stop line."""
    exit_length: float = 400.0
    speed_limit: float = 35 * MPH
    exit_speed_limit: float | None = None
    """None means `speed_limit`."""
    median: float = 0.0
    """Its width, centred on the centreline. Inbound lanes are stacked from one side of it and
    outbound lanes from the other, so a one-way leg lies wholly to one side of its centreline."""
    offset: float = 0.0
    """Sideways shift of the centreline from the junction's centre, to an inbound driver's right."""
    curb_radius: float = 25.0
    """Of the curb return on an inbound driver's right."""
    setback: float = 0.0
    """Moves the whole stop line away from the junction, for a crosswalk say."""
    stop_line: float | None = None
    exit_start: float | None = None
    """Distances along the leg from the junction's centre to the stop line and to the start of the
    outbound lanes, before any setback. None places them at the ends of the curb returns, and
    further out where they would otherwise lie in another leg's lanes or under a path."""
    straight_limit: float = 45.0
    """Degrees. The straightest exit within this change of heading is "T"."""
    u_turn_limit: float = 10.0
    """Degrees. An exit within this of a full reversal is "U"."""
    curve: Curve | None = None
    """`bearing` is that of the part beside the junction."""


@dataclass(frozen=True)
class Roundabout:
    """Makes a junction a roundabout. A leg's `curb_radius` is then that of its entry's curb."""

    lanes: tuple[tuple[str, int], ...] = ()
    """Legs, each with the lanes that circulate in front of it. Any leg has at least as many as
    the entries before it need."""
    diameter: float | None = None
    """Of the inscribed circle. None is a usual one, or the least in which the legs fit."""
    lane_width: float | None = None
    apron: float = 15.0
    """The width of the central island's rim, over which trailers may run."""


@dataclass(frozen=True)
class Junction:
    legs: tuple[Leg, ...]
    """In any order."""
    centre: Point = (0.0, 0.0)
    roundabout: Roundabout | None = None


@dataclass(frozen=True)
class Link:
    """A straight street between two junctions: an extra leg of each."""

    name: str
    """Stands for it in `turns` and `accepts`, and is the `leg` of its roads."""
    forward: tuple[LaneDesign, ...]
    """From the first of its `junctions` to the second."""
    backward: tuple[LaneDesign, ...]
    """Empty on a one-way link."""
    speed_limit: float = 35 * MPH
    backward_speed_limit: float | None = None
    """None means `speed_limit`."""
    median: float = 0.0
    curb_radii: tuple[float, float] = (25.0, 25.0)
    """On the right of a driver who arrives on the link at its first junction, and at its second."""
    straight_limit: float = 45.0
    u_turn_limit: float = 10.0
    backward_name: str | None = None
    """The `leg` of the backward road, if it is to have its own."""
    junctions: tuple[int, int] = (0, 1)
    """Indices into `Design.junctions`."""


@dataclass(frozen=True)
class FreeUTurn:
    """A one-lane roadway beside a link, which turns round without passing either stop line."""

    name: str
    """The `leg` of its road."""
    source: str
    target: str
    """The inbound-only leg that it leaves, and the outbound-only leg of the other junction that
    it joins. Each gains a lane 1, to the left of its own lanes."""
    width: float = 12.0
    gap: float = 6.0
    """Between it and the link's outermost lane."""
    bay: float | None = 100.0
    """The length of the lane that leads to it; None for the whole leg."""
    merge_length: float = 100.0
    """The length of the lane that it ends in."""
    radius: float = 25.0
    exit_radius: float = 25.0
    """Of the inside edge of its first arc, and of its second."""
    speed_limit: float | None = None
    """None means the source's."""
    users: frozenset[str] | None = None


@dataclass(frozen=True)
class Options:
    lane_shifts: bool = False
    """Also build paths that end one lane over from the lane that pairs with their source."""
    max_radius: float = 500.0
    """A path that changes heading by under 90° on a larger radius becomes a straight chord."""
    conflict_distance: float = 10.0
    """Left turns and U-turns that pass within this of each other conflict; 6 to 20."""
    passing_distance: float = 9.0
    """The same for other paths, but at most 2 ft less than their lanes' width. The original's 7 ft
    would let two trucks touch."""
    clear_lane_ends: bool = True
    """Move stop lines and exits out from under other lanes' paths. Without it they leave the curb
    returns only where lanes would overlap or a turn would not fit."""


@dataclass(frozen=True)
class Design:
    """One junction, or several joined by links.

    `Layout.roads` follows its order: for each junction and leg the inbound road and then the
    outbound one, leaving out any without lanes; then each link, forward and backward; last
    the free U-turns.
    """

    junctions: tuple[Junction, ...]
    link: Link | None = None
    obstructions: tuple[Obstruction, ...] = ()
    options: Options = Options()
    free_u_turns: tuple[FreeUTurn, ...] = ()
    links: tuple[Link, ...] = ()
    """Any number of links. `link` is short for one, and comes before these."""

    @property
    def all_links(self) -> tuple[Link, ...]:
        return (self.link, *self.links) if self.link else self.links


@dataclass(frozen=True)
class Problem:
    """One thing wrong with a design."""

    message: str
    """What is wrong, as a sentence. Lengths in it are feet, and say so."""
    remedy: str
    """What to change, as a sentence."""
    field: str
    """The attribute at fault, of the lane, the leg or link, or else of the design or options."""
    leg: str | None = None
    """The name of the leg or link."""
    side: str | None = None
    """With `lane`: "inbound", "outbound", "forward" or "backward"."""
    lane: int | None = None
    """1 at the median."""

    def __str__(self) -> str:
        lane = f"{self.side} lane {self.lane}" if self.lane else None
        place = ", ".join(part for part in (self.leg, lane, self.field) if part)
        return f"{place}: {self.message} {self.remedy}"


class GeometryError(ValueError):
    """A design that cannot be built, with everything that was found wrong with it."""

    def __init__(self, problems: tuple[Problem, ...]) -> None:
        super().__init__(problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)
