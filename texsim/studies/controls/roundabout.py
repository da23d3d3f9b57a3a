"""The lanes that a roundabout needs for a site's streets and traffic."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from texsim.scenario.keys.lanes import letters_in
from texsim.scenario.network.turning import TurningMovement
from texsim.scenario.peak import QUARTER, peak_quarter, site_flows
from texsim.scenario.resolve.to_site import examine
from texsim.scenario.units import LENGTH
from texsim.studies.designs import Design

ONE_LANE, EITHER_OF_TWO = (1380.0, 0.00102), (1420.0, 0.00091)
"""A and B of an entry lane's capacity A·exp(-B·v), against v pc/h circulating (HCM 7, ch. 22)."""
HIGHEST_V_C = 0.85
"""Above this an entry gets a second lane, as is usual in planning."""
FLARE = 200.0
"""ft of a second entry lane on a street that has only one."""

Turns = list[TurningMovement]


class Entry(NamedTuple):
    lanes: list[dict[str, Any]]
    """As a scenario gives them, with the bypass if there is one."""
    two_lanes_for: str | None
    """"street" or "traffic"; None with one lane."""


def entries_of(design: Design) -> dict[str, Entry]:
    """For each leg that has inbound lanes. A slip lane stays, as a bypass."""
    outcome = examine(design.scenario)
    legs, flows = outcome.scenario.approaches, _car_flows(design)
    movements = outcome.turning.movements
    bearings = {n: design.scenario.mirror.bearing(x) for n, x in outcome.turning.bearings.items()}

    def round_to(leg: str, movement: TurningMovement) -> float:
        """Degrees round the circle from the movement's entry."""
        return (bearings[movement.approach] - bearings[leg]) % 360.0 or 360.0

    circling = [m for m in movements if not all(legs[m.approach].lanes[k].island for k in m.lanes)]
    entries = {}
    for name, leg in legs.items():
        own = sorted(
            (m for m in circling if m.approach == name), key=lambda m: -round_to(m.exit, m)
        )
        if not own:
            continue
        street = {
            k
            for k, lane in enumerate(leg.lanes)
            if lane.turns and not (lane.bay or lane.island) and "car" in (lane.users or ("car",))
        }
        passing = sum(flows[m] for m in circling if round_to(name, m) < round_to(m.exit, m))
        groups, reason = _lane_use(own, street, flows, passing)
        lanes: list[dict[str, Any]] = [{"turns": _words(design, each)} for each in groups]
        if len(lanes) > len(street) > 0:
            left, right = (sum(flows[m] for m in each) for each in groups)
            flare = min(round(LENGTH.from_us(FLARE, design.site.units)), leg.length / 2)
            lanes[0 if left < right and not {*groups[0]} & {*groups[1]} else 1]["bay"] = flare
        if bypass := [m for m in movements if m.approach == name and m not in own]:
            slip = leg.lanes[-1]
            lanes.append({"turns": _words(design, bypass), "island": True})
            lanes[-1] |= {"bay": slip.bay} if slip.bay else {}
            lanes[-1] |= {"control": "none"} if slip.control == "none" else {}
        entries[name] = Entry(lanes, reason)
    return entries


def _car_flows(design: Design) -> dict[TurningMovement, float]:
    """pc/h in the busiest quarter hour. A truck or a bus is two cars."""
    site, peak = design.site, peak_quarter(design.site)
    span = (site.warmup, site.warmup + site.duration) if peak is None else (peak, peak + QUARTER)
    by_name = {}
    for index, flow in site_flows(site, *span).items():
        movement = site.movements[index]
        periods = site.approaches[movement.approach].periods
        period = next(each for each in reversed(periods) if each.start <= span[0])
        mix = zip(site.vehicle_classes, period.mix_of(index), strict=True)
        heavy = sum(share for kind, share in mix if kind.type in ("truck", "bus"))
        by_name[movement.name] = flow * (1.0 + heavy)
    return {m: by_name.get(m.name, 0.0) for m in examine(design.scenario).turning.movements}


def _lane_use(
    own: Turns, street: set[int], flows: dict[TurningMovement, float], passing: float
) -> tuple[list[Turns], str | None]:
    """The turns of each entry lane, and what calls for a second."""

    def fits(flow: float, curve: tuple[float, float]) -> bool:
        return flow <= HIGHEST_V_C * curve[0] * math.exp(-curve[1] * passing)

    total = sum(flows[m] for m in own)

    def busier_lane(pair: list[Turns]) -> float:
        left, right = ({*pair[k]} - {*pair[1 - k]} for k in (0, 1))
        return max(sum(flows[m] for m in left), sum(flows[m] for m in right), total / 2)

    for place, movement in enumerate(own):
        if movement.turn == "T" and len(street.intersection(movement.lanes)) > 1:
            return [own[: place + 1], own[place:]], "street"
    if fits(total, ONE_LANE):
        return [own], None
    # A turn that may use both lanes needs two at its exit, so it does only if it must.
    apart = min(_pairs(own, shared=0), key=busier_lane, default=None)
    if apart and fits(busier_lane(apart), EITHER_OF_TWO):
        return apart, "traffic"
    return min([*_pairs(own, shared=0), *_pairs(own, shared=1)], key=busier_lane), "traffic"


def _pairs(own: Turns, shared: int) -> Iterator[list[Turns]]:
    for first in range(1 - shared, len(own)):
        yield [own[: first + shared], own[first:]]


def _words(design: Design, turns: Turns) -> str | list[str]:
    """Letters, or exits where a letter fits two."""
    letters = examine(design.scenario).turning.letters[turns[0].approach]
    words = [m.turn if [*letters.values()].count(m.turn) == 1 else m.exit for m in turns]
    return words if any(word in letters for word in words) else letters_in("".join(words)) or ""
