"""A node's circle as the `[roundabout]` of a scenario."""

from geopro.roundabout.placement import MOST_LANES
from texsim.formats.quarters import tidy
from texsim.formats.utdf.draft import Draft, Table


def roundabout(draft: Draft, with_radii: bool) -> Table:
    row = draft.file.of("nodes", draft.node.number)
    lanes = row.whole("Roundabout Lanes") or 1
    inside, outside = row.number("Inside Radius"), row.number("Outside Radius")
    if lanes > MOST_LANES:
        draft.notes.append(f"{lanes} lanes circulate in the file; texsim's most is {MOST_LANES}.")
    if row.number("Circle Speed"):
        draft.notes.append("Circle Speed is left out: drivers go as fast as the radius allows.")
    if not outside:
        draft.notes.append("The roundabout has no Outside Radius, so it is of a usual size.")
    table: Table = {"lanes": MOST_LANES if lanes > 1 else None}
    if outside and with_radii:
        table["diameter"] = tidy(2 * outside, 2)
        table["lane_width"] = tidy((outside - inside) / lanes, 2) if inside else None
    return table
