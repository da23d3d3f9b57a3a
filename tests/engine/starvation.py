"""Lanes and movements that go unserved while the others flow."""

from texsim.engine.network import PRIORITY, SIGNAL

STARVED = 900.0
"""s for which nobody may stand with a free road ahead."""
BUSY = 125
"""Vehicles in that time, 500 veh/h, in whose stream a driver at a sign may truly find no gap."""


def starved(world):
    """Whoever heads a queue and has stood that long: at a line, in a junction, or beside a lane
    that they need. An arrival counts too, if it is kept out of an empty lane."""
    since = world.now - STARVED
    found = [
        f"{world.now:.0f} s: vehicle {me.number} has stood since {me.stopped_at:.0f} s"
        for me in world.present
        if me.speed == 0.0
        and max(me.stopped_at, me.log.entered) < since
        and not _waits_its_turn(world, me, since)
    ]
    return found[:1] + [
        f"{world.now:.0f} s: vehicle {me.number} is kept out of an empty lane"
        for lane in world.lanes
        for me in lane.outside[:1]
        if me.log.arrived < since and not lane.vehicles and _is_unused(world, lane, since)
    ]


def _is_unused(world, lane, since):
    return all(
        me.log.entered < since
        for me in (*world.finished, *world.present)
        if me.route[0] == lane.road.index
    )


def _waits_its_turn(world, me, since):
    """Behind a driver, or being one, who must give way to heavy traffic at a sign."""
    roads = me.route[me.stage :]
    heads = [lane.vehicles[0] for k in roads for lane in world.roads[k].lanes if lane.vehicles]
    return any(_faces_heavy_traffic(world, head, since) for head in (me, *heads))


def _faces_heavy_traffic(world, me, since):
    path, junction = me.path, me.lane.road.junction
    if path is None or junction.all_way or (me.lane.control == SIGNAL):
        return False
    rivals = {each.other for each in path.crossings} | {
        other for other in junction.paths if other.target.road is path.target.road
    }
    rivals = {other for other in rivals if other.source.road is not me.lane.road}
    # The HCM too leaves no capacity behind a movement of higher rank that is itself overloaded.
    ranked = [other.source for other in rivals if other.source.control == PRIORITY]
    if me.lane.control != PRIORITY and any(lane.outside for lane in ranked):
        return True
    passed = [other for other in world.finished if other.log.exited > since]
    return sum(not rivals.isdisjoint(other.taken) for other in passed) > BUSY
