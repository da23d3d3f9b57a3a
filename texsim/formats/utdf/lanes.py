"""From lane groups, which count a shared lane once, to lanes from the median to the curb."""

from dataclasses import dataclass

from texsim.formats.utdf.node import TURNS, Group

_SHARES_LEFT, _SHARES_RIGHT = 1, 2


@dataclass
class Lane:
    owner: Group
    serves: list[Group]
    bay: float | None = None


def lanes_of(groups: list[Group], notes: list[str]) -> list[Lane]:
    """The lanes of one approach, whose groups are in order from the median."""
    lanes: list[Lane] = []
    for index, group in enumerate(groups):
        own = [Lane(group, [group]) for _ in range(group.lanes)]
        if own and group.shared & _SHARES_LEFT:
            own[0].serves += _neighbours(groups[:index][::-1])
        if own and group.shared & _SHARES_RIGHT:
            own[-1].serves += _neighbours(groups[index + 1 :])
        _mark_bays(group, own, notes)
        lanes += own
    for group in groups:
        if lanes and group.volume and not any(group in lane.serves for lane in lanes):
            to_left = [lane for lane in lanes if _place(lane.owner) < _place(group)]
            host = to_left[-1] if to_left else lanes[0]
            host.serves.append(group)
            notes.append(f"{group.name} has traffic but no lane; it shares {host.owner.name}'s.")
    if lanes and all(lane.bay for lane in lanes):
        longest = max(lanes, key=lambda lane: lane.bay or 0)
        longest.bay = None
        notes.append(f"Every {longest.owner.direction} lane is a bay; one is made full length.")
    for lane in lanes:
        lane.serves.sort(key=_place)
    return lanes


def _place(group: Group) -> int:
    return TURNS.index(group.turn)


def _neighbours(outward: list[Group]) -> list[Group]:
    """The next movement to one side, and those beyond it that have no lane to use but this."""
    shared = outward[:1]
    for group in outward[1:]:
        if shared[-1].lanes or group.lanes:
            break
        shared.append(group)
    return shared


def _mark_bays(group: Group, own: list[Lane], notes: list[str]) -> None:
    if not group.storage:
        return
    if not own:
        reason = "it has no lane of its own"
    elif group.turn == "T":
        reason = "a through lane runs the whole way"
    elif group.storage_lanes == 0:
        reason = "its StLanes is 0"
    else:
        outermost_first = own[::-1] if group.turn.startswith("R") else own
        for lane in outermost_first[: group.storage_lanes]:
            lane.bay = group.storage
        if (group.storage_lanes or 0) > len(own):
            notes.append(
                f"{group.name} has {group.storage_lanes} storage lanes but {len(own)} at the stop "
                "line; the extra storage is left out."
            )
        return
    notes.append(f"The storage of {group.name} is left out: {reason}.")
