"""Sets up a pretimed, one-ring site in Eclipse SUMO, for a like-for-like test of speed.

Lanes run their full length and every vehicle is SUMO's default car.
"""

import math
import subprocess
from importlib.metadata import distribution
from pathlib import Path

from geopro.layout import Lane, Road
from texsim.scenario.site import Site
from texsim.scenario.units import METRES_PER_FOOT


def set_up(site: Site, folder: Path) -> list[str]:
    """Write the network and the traffic into `folder`, and return the command that runs them there.

    Its drivers decide in every step, unless `deciding_every` is added.
    """
    if site.signal is None or len(site.signal.rings) != 1:
        raise ValueError("SUMO is set up only for a pretimed signal with one ring.")
    roads, links = list(enumerate(site.layout.roads)), _links(site)
    signalled = [f'<connection {link} tl="C" linkIndex="{n}"/>' for n, link in enumerate(links)]
    files = {
        "nodes": ['<node id="C" x="0" y="0" type="traffic_light"/>', *(_node(*r) for r in roads)],
        "edges": [_edge(*road) for road in roads],
        "connections": [f"<connection {link}/>" for link in links],
        "tlLogics": [_program(site, list(links.values())), *signalled],
        "routes": _flows(site),
    }
    for name, elements in files.items():
        (folder / f"{name}.xml").write_text("\n".join([f"<{name}>", *elements, f"</{name}>"]))
    convert = "-n nodes.xml -e edges.xml -x connections.xml -i tlLogics.xml --no-turnarounds"
    subprocess.run(
        _command("netconvert", f"{convert} -o net.xml"), cwd=folder, check=True, capture_output=True
    )
    times = f"--end {site.warmup + site.duration} --step-length {site.step}"
    return _command("sumo", f"-n net.xml -r routes.xml {times} --no-step-log -t")


def deciding_every(seconds: float) -> list[str]:
    """SUMO then also moves vehicles at a constant acceleration within a step, as it must."""
    return ["--default.action-step-length", f"{seconds:g}", "--step-method.ballistic"]


def _command(program: str, arguments: str) -> list[str]:
    # The binary itself, so that the start-up of a Python wrapper is not counted against SUMO.
    binary = distribution("eclipse-sumo").locate_file(f"sumo/bin/{program}")
    return [str(binary), *arguments.split(), "--xml-validation", "never"]


def _metres(road: Road) -> float:
    return max(lane.end - lane.start for lane in road.lanes) * METRES_PER_FOOT


def _node(index: int, road: Road) -> str:
    reach = _metres(road) if road.to_junction is None else -_metres(road)
    x, y = reach * math.cos(road.heading), reach * math.sin(road.heading)
    return f'<node id="end{index}" x="{x:.2f}" y="{y:.2f}"/>'


def _edge(index: int, road: Road) -> str:
    start, end = ("C", f"end{index}") if road.to_junction is None else (f"end{index}", "C")
    return (
        f'<edge id="road{index}" from="{start}" to="{end}" numLanes="{len(road.lanes)}" '
        f'speed="{road.speed_limit * METRES_PER_FOOT}" length="{_metres(road)}"/>'
    )


def _links(site: Site) -> dict[str, int]:
    """Each path as the attributes of a connection, and the index of its movement."""

    def from_curb(lane: Lane) -> int:
        return len(site.layout.roads[lane.road].lanes) - lane.number

    routes = [movement.route for movement in site.movements]
    return {
        f'from="road{path.source.road}" to="road{path.target.road}" '
        f'fromLane="{from_curb(path.source)}" toLane="{from_curb(path.target)}"': routes.index(
            (path.source.road, path.target.road)
        )
        for path in site.layout.paths
        if not path.shifts_lane
    }


def _program(site: Site, movements: list[int]) -> str:
    intervals = []
    for phase in (phase for group in site.signal.rings[0] for phase in group):
        letters = dict.fromkeys(phase.permitted, "g") | dict.fromkeys(phase.protected, "G")
        green = "".join(letters.get(movement, "r") for movement in movements)
        yellow = green.lower().replace("g", "y")
        intervals += [(phase.green, green), (phase.yellow, yellow), (phase.red, "r" * len(green))]
    phases = (f'<phase duration="{time}" state="{state}"/>' for time, state in intervals if time)
    return f'<tlLogic id="C" type="static" programID="0">{"".join(phases)}</tlLogic>'


def _flows(site: Site) -> list[str]:
    return [
        f'<flow id="flow{index}" from="road{site.movements[index].route[0]}" '
        f'to="road{site.movements[index].route[-1]}" end="{site.warmup + site.duration}" '
        f'period="exp({volume / 3600})" departLane="best" departSpeed="max"/>'
        for approach in site.approaches
        for index, volume in approach.periods[0].volumes.items()
        if volume
    ]
