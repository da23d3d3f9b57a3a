"""What a red clearance is timed for: how far a driver must go, and how fast in a turn."""

from geopro.layout import Layout
from texsim.scenario.units import SPEED

TURNING_SPEED = SPEED.to_inside(20.0, "us")
"""ft/s at which a turning driver clears, as NCHRP Report 731 has it."""


def clearing_width(layout: Layout, index: int) -> float:
    """ft along a path to the far side of the last lane that it crosses; for a turn, to its end."""
    path = layout.paths[index]
    crossings = [
        each.distances[each.paths.index(index)] + 0.5 * path.source.width
        for each in layout.conflicts
        if each.kind == "crossing" and index in each.paths
    ]
    return max(crossings) if crossings and path.turn == "T" else path.length - path.run_out
