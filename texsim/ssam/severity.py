"""The type and the measures of a conflict, by SSAM's definitions."""

import math

from texsim.records import Conflict, ConflictType, Party, Thresholds
from texsim.ssam.candidate import Candidate
from texsim.ssam.rectangles import COS, SIN, Floats, X, Y
from texsim.ssam.window import ACCELERATION, LANE, LENGTH, LINK, SPEED, TIME, WIDTH

UNKNOWN_LINK = 0
DECIMALS = 4

Place = tuple[int, int]
"""A link and a lane."""


def conflict_of(found: Candidate) -> Conflict:
    assert found.first is not None
    ahead, behind = (
        found.states[:, side, : found.end + 1] for side in (found.first, 1 - found.first)
    )
    first = _party(found.vehicles[found.first], ahead)
    second = _party(found.vehicles[1 - found.first], behind)
    angle = math.remainder(second.heading - first.heading, 360.0)
    delta_s = math.dist(_velocity(first), _velocity(second))
    masses = [party.length * party.width for party in (first, second)]
    accelerations = behind[ACCELERATION].tolist()
    return Conflict(
        time=round(float(found.states[TIME, 0, found.ttc_step]), 2),
        type=conflict_type(
            (_place(ahead, 0), _place(behind, 0)),
            (_place(ahead, -1), _place(behind, -1)),
            angle,
            found.thresholds,
        ),
        ttc=_rounded(found.ttc),
        pet=round(found.pet, 2),
        x=_rounded(ahead[X, found.pet_step]),
        y=_rounded(ahead[Y, found.pet_step]),
        angle=_rounded(angle),
        max_s=_rounded(found.top_speed),
        delta_s=_rounded(delta_s),
        dr=_rounded(next((each for each in accelerations if each < 0.0), min(accelerations))),
        max_d=_rounded(min(accelerations)),
        max_delta_v=_rounded(delta_s * (max(masses) / sum(masses) if any(masses) else 0.5)),
        first=first,
        second=second,
        artefact=found.artefact,
    )


def conflict_type(
    start: tuple[Place, Place], end: tuple[Place, Place], angle: float, thresholds: Thresholds
) -> ConflictType:
    """From where the two vehicles were at the start and at the end, or else from the angle."""
    shallow = abs(angle) < thresholds.rear_end_angle
    changed_lane = any(a[0] == b[0] and a[1] != b[1] for a, b in zip(start, end, strict=True))
    if all(link != UNKNOWN_LINK for link, _ in (*start, *end)):
        if start[0] == start[1]:
            return "rear end" if start == end or (shallow and not changed_lane) else "lane change"
        if end[0] == end[1] and changed_lane:
            return "lane change"
    if shallow:
        return "rear end"
    return "crossing" if abs(angle) > thresholds.crossing_angle else "lane change"


def _party(vehicle: int, states: Floats) -> Party:
    dx, dy = states[X, -1] - states[X, 0], states[Y, -1] - states[Y, 0]
    if dx == dy == 0.0:
        dx, dy = states[COS, 0], states[SIN, 0]
    return Party(
        vehicle,
        *_place(states, 0),
        length=_rounded(states[LENGTH, 0]),
        width=_rounded(states[WIDTH, 0]),
        heading=_rounded(math.degrees(math.atan2(dy, dx)) % 360.0) % 360.0,
        speed=_rounded(states[SPEED, 0]),
    )


def _place(states: Floats, step: int) -> Place:
    return int(states[LINK, step]), int(states[LANE, step])


def _velocity(party: Party) -> tuple[float, float]:
    heading = math.radians(party.heading)
    return party.speed * math.cos(heading), party.speed * math.sin(heading)


def _rounded(value: float) -> float:
    # Adding zero turns -0.0 into 0.0.
    return round(float(value), DECIMALS) + 0.0
