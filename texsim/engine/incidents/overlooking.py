"""Failing to yield: a driver who sees a pedestrian or a cyclist only at the last moment.

They wait for no pedestrian who has yet to reach their path, so people have to stop short for them.
"""

from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.overrides import FAILED_TO_YIELD, UNEXPLAINED
from texsim.engine.intersection.grants import in_the_way, limit_behind, pair_of
from texsim.engine.network import THROUGH, Junction
from texsim.engine.vehicle import RightOfWay, Vehicle

SETTING_OFF: Final = 10.0
"""ft/s at which a slower driver's view ahead is reckoned. Assumed."""


def is_unobservant(me: Vehicle) -> bool:
    return me.overrides is not None and me.overrides.notice_time < FAR


def _is_noticed(me: Vehicle, distance: float) -> bool:
    overrides = me.overrides
    return overrides is None or distance <= overrides.notice_time * max(me.speed, SETTING_OFF)


def overlooks_pedestrian(me: Vehicle, distance: float) -> bool:
    """Whether a driver has yet to react to someone in their way, `distance` ft ahead."""
    overrides = me.overrides
    if overrides is None or overrides.notice_time == FAR:
        return False
    if overrides.noticed_at == FAR and _is_noticed(me, distance):
        overrides.noticed_at = me.clock - (me.reaction if me.speed == 0.0 else 0.0)
    if me.clock >= overrides.noticed_at + me.reaction:
        return False
    overrides.note_violation(FAILED_TO_YIELD, me.clock)
    return True


def overlooks_cyclist(mine: RightOfWay, theirs: RightOfWay) -> bool:
    """Whether a driver has yet to see a cyclist. Going straight on a green, they need not."""
    me = mine.vehicle
    if not theirs.vehicle.vehicle_type.is_bicycle or not is_unobservant(me):
        return False
    if (mine.path.turn == THROUGH and mine.on_green) or pair_of(mine, theirs).same_source:
        return False
    swept = limit_behind(mine, theirs)
    return not swept.empty and not _is_noticed(me, swept.entry - mine.position())


def cut_off_cyclists(junction: Junction) -> None:
    """Such a driver goes on as though the cyclist were not there. The cyclist expects better."""
    for mine in junction.holders:
        if mine.violation not in (UNEXPLAINED, FAILED_TO_YIELD) or not is_unobservant(mine.vehicle):
            continue
        for theirs in junction.holders:
            if overlooks_cyclist(mine, theirs) and in_the_way(mine, theirs):
                mine.yields = [each for each in mine.yields if each.to is not theirs]
                if not any(each.to is mine for each in theirs.yields):
                    mine.violation, mine.evident = FAILED_TO_YIELD, True
