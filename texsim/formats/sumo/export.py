"""The set of files for SUMO, and the building of its network from them."""

import os
import shutil
import subprocess
import sysconfig
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element

from texsim.control.plan import SignalPlan, all_patterns, all_phases, is_pretimed
from texsim.formats.sumo.graph import SIGNAL
from texsim.formats.sumo.lights import in_sequence
from texsim.formats.sumo.markup import document, element
from texsim.formats.sumo.nema import dual_ring, sides_of
from texsim.formats.sumo.network import Network
from texsim.formats.sumo.routes import traffic
from texsim.problems import refusal
from texsim.scenario.site import Site

RUN, BUILD, NETWORK = "site.sumocfg", "site.netccfg", "site.net.xml"
_PLAIN = {
    "node-files": "site.nod.xml",
    "edge-files": "site.edg.xml",
    "connection-files": "site.con.xml",
    "tllogic-files": "site.tll.xml",
}
_ROUTES = "site.rou.xml"
CURVE_POINTS = 12
"""Of each lane through a junction."""


@dataclass(frozen=True)
class Export:
    files: dict[str, str]
    """The text of each, by name."""
    notes: tuple[str, ...]
    """What is left out or changed."""


def export(site: Site) -> Export:
    """Everything but the built network."""
    network = Network(site, notes := list[str]())
    plain = (
        document("nodes", network.nodes()),
        document("edges", network.edges()),
        document("connections", network.connections()),
        document("tlLogics", _lights(network)),
    )
    build = _PLAIN | {
        "output-file": NETWORK,
        "no-turnarounds": "true",
        "offset.disable-normalization": "true",
        "junctions.internal-link-detail": CURVE_POINTS,
        # netconvert's own plan is never run, so its rules for that must not shape the junction.
        "tls.ignore-internal-junction-jam": "true",
        "tls.minor-left.max-speed": 1000,
    }
    build |= {"lefthand": "true"} if site.mirror.keeps_left else {}
    run = {
        "net-file": NETWORK,
        "route-files": _ROUTES,
        "end": site.warmup + site.duration,
        "step-length": site.step,
        # As in texsim, a vehicle that is held up stays where it is.
        "time-to-teleport": -1,
        "tripinfo-output": "tripinfo.xml",
        "duration-log.statistics": "true",
        "no-step-log": "true",
    }
    files = dict(zip(_PLAIN.values(), plain, strict=True)) | {
        _ROUTES: document("routes", traffic(network)),
        BUILD: _configuration(build),
        RUN: _configuration(run),
    }
    return Export(files, tuple(dict.fromkeys([*notes, *_left_out(site)])))


def _configuration(options: Mapping[str, object]) -> str:
    return document("configuration", (element(k, {"value": v}) for k, v in options.items()))


def _lights(network: Network) -> Iterator[Element]:
    site, links, plan = network.site, network.signalled, network.site.signal
    if plan is None or not links:
        return
    sides = None if is_pretimed(plan) else sides_of(plan)
    if sides:
        yield dual_ring(plan, sides, network)
    else:
        yield in_sequence(plan, links, len(site.movements), site.warmup + site.duration)
    if not is_pretimed(plan):
        network.notes.extend(_actuation(plan, bool(sides)))
    for index, link in enumerate(links):
        yield element("connection", link.connection.ends() | {"tl": SIGNAL, "linkIndex": index})


def _actuation(plan: SignalPlan, is_nema: bool) -> Iterator[str]:
    misfit = "The plan does not fit SUMO's NEMA controller, so"
    if is_nema:
        yield (
            "The signal runs on SUMO's NEMA controller, with stop-line detectors of its own and "
            "no volume-density settings. Every green clears, even if the next phase serves it."
        )
    elif all_patterns(plan)[0].cycle:
        yield f"{misfit} it runs pretimed at its splits."
    else:
        yield f"{misfit} SUMO serves every phase each cycle, and extends it by its own detectors."
    if len(all_patterns(plan)) > 1:
        yield "The first timing plan runs throughout."


def _left_out(site: Site) -> Iterator[str]:
    if site.crosswalks or (site.signal and any(phase.walk for phase in all_phases(site.signal))):
        yield "Pedestrians are left out."
    if any(each.upstream or each.platoon_ratio != 1.0 for each in site.approaches):
        yield "Platoons are left out: traffic arrives at random."
    if any(each.parking is not None or each.bus_stops for each in site.approaches):
        yield "Parking and bus stops are left out."
    script = site.script
    if site.preemptions or script.callers:
        yield "Pre-emption is left out."
    if script.hazards.any:
        yield "Drivers' faults, and the crashes that follow from them, are left out."
    if script.messages:
        yield "Incidents and messages to drivers are left out."
    if script.specials:
        yield "Special vehicles are left out."
    if site.signal and any(p.flasher_lead or p.red_extension for p in all_phases(site.signal)):
        yield "Advance-warning flashers and red extension are left out."
    if any(area.circle and area.circle.lanes > 1 for area in site.layout.junctions):
        yield "Lane arrows are left out: SUMO's drivers take any lane that leads to their exit."
    if site.layout.obstructions:
        yield "Obstructions to sight are left out."
    if any(approach.grade for approach in site.approaches):
        yield "Grades are left out."
    yield "Drivers are SUMO's own: saturation flow, gaps and the rest of [behavior] are left out."


def find_program(name: str) -> str | None:
    """One of SUMO's programs: on the path, under SUMO_HOME, or installed beside texsim."""
    folders = [None, sysconfig.get_path("scripts")]
    folders += [os.path.join(home, "bin")] if (home := os.environ.get("SUMO_HOME")) else []
    return next(filter(None, (shutil.which(name, path=folder) for folder in folders)), None)


def built_network(files: Mapping[str, str], netconvert: str) -> str:
    """Raises `ScenarioError` if netconvert fails."""
    with tempfile.TemporaryDirectory(prefix="texsim-") as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text, encoding="utf-8")
        command = [os.path.abspath(netconvert), "-c", BUILD, "--xml-validation", "never"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
        if done.returncode:
            errors = [line for line in done.stderr.splitlines() if not line.startswith("Warning")]
            remedy = "Add --no-build to write its input, and look at that."
            raise refusal(netconvert, f"failed: {' '.join(errors[:3])}", remedy)
        return Path(folder, NETWORK).read_text(encoding="utf-8")
