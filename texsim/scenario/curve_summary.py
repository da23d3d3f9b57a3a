"""What `check` says of a roundabout and of slip lanes."""

from collections.abc import Iterator

from geopro.roundabout.speeds import circulating_speed, entry_speed
from texsim.scenario.site import Site
from texsim.scenario.units import LENGTH, SPEED


def roundabout_lines(site: Site) -> Iterator[str]:
    layout, units = site.layout, site.units
    circle = next((area.circle for area in layout.junctions if area.circle), None)
    if circle is None:
        return
    double = [leg for leg, lanes in circle.lanes_passing if lanes == 2]
    lanes = "two circulating lanes" if double else "one circulating lane"
    if 0 < len(double) < len(circle.lanes_passing):
        lanes += f" in front of {', '.join(double)}"
    yield (
        f"Roundabout: {LENGTH.show(circle.diameter, units)} across, {lanes}, "
        f"{LENGTH.show(circle.apron, units)} apron"
    )
    entries = ", ".join(
        f"{each.name} {SPEED.show(entry_speed(layout, layout.roads[each.road]), units)}"
        for each in site.approaches
    )
    yield f"Fastest entry speeds: {entries}"
    yield f"Fastest circulating speed: {SPEED.show(circulating_speed(circle), units)}"


def slip_lane_lines(site: Site) -> Iterator[str]:
    for path in site.layout.paths:
        if path.source.branch and path.radius:
            source, target = (site.layout.roads[x.road].leg for x in (path.source, path.target))
            shared = sum(other.target == path.target for other in site.layout.paths) > 1
            radius = LENGTH.show(round(path.radius - path.source.width / 2), site.units)
            into = f"leg {target}" if shared else f"its own lane of leg {target}"
            yield f"Slip lane: {source} into {into}, curb radius {radius}"
