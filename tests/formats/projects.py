"""Writes small TEXAS projects, column by column, independently of the reader."""

from dataclasses import dataclass, field
from pathlib import Path

import pytest

from texsim.formats.texas.convert import convert
from texsim.formats.texas.project import read_project
from texsim.scenario.io.reading import load
from texsim.scenario.resolve.to_site import resolve

EXAMPLES = Path(__file__).resolve().parents[3] / "shared" / "data" / "texas"
needs_examples = pytest.mark.skipif(not EXAMPLES.is_dir(), reason="../shared/data/texas is absent")


def columns(values, width):
    return "".join(f"{value:>{width}}" for value in values)


def lane(letters, entry=0, *, width=12, inner=0, outer=0, offset=0, users=""):
    return f"{width:4}{letters:4}{inner:4}{outer:4}{offset:4}{entry:4}{users:4}"


def stream(name="NEGEXP", volume=400, parameter=0.0, mean=33.0, fast=37.0):
    return f"{name:7}{volume:5}{parameter:6.2f}{mean:5.1f}{fast:5.1f}"


@dataclass
class Leg:
    angle: int
    destinations: tuple = ()
    inbound: tuple = (lane("LS", 40), lane("SR", 60))
    outbound: tuple = (lane("LS"), lane("SR"))
    stream: str = stream()
    mix: tuple = ()
    periods: tuple = ()
    """Each is a period's record followed by any mix records."""
    offset: int = 0
    median: int = 0
    straight: int = 0
    seed: int = 0

    def records(self, number):
        shape = (number, self.angle, 600, 300, len(self.inbound), len(self.outbound), 35, 40)
        head = columns((*shape, self.offset, self.median), 4)
        yield f"{head}{self.straight:3}   {len(self.periods):2}"
        yield from (*self.inbound, *self.outbound)
        if self.inbound:
            yield f"{self.stream}{'YES' if self.mix else 'NO ':3}{self.seed:5}"
            yield columns(self.mix, 5)
            yield columns(self.destinations, 3)
            yield from (record for period in self.periods for record in period)


def crossroads():
    """Each leg sends 10% left, 70% straight and 20% right."""
    shares = (0, 10, 70, 20)
    return [Leg(90 * k, shares[-k:] + shares[:-k]) for k in range(4)]


@dataclass
class Project:
    legs: list = field(default_factory=crossroads)
    control: str = "STOP"
    lane_controls: str = "STSTUNUNSTSTUNUN"
    phases: tuple = ()
    """Each is its timing record and its green record."""
    cycle: int = 0
    radius: int = 30
    options: str = ""
    """Columns 22 on of the first parameter record."""
    behaviour: str = "10 302.8000.800 40000.800.80 2.0"
    sight: tuple = ()
    paths: str = "PRIMARY"
    classes: tuple = ("NO " * 15 + " " * 9 + "NO " * 3,)
    special: tuple = ()

    def gdvdata(self):
        count = len(self.legs)
        records = [
            "V6.00",
            "MAIN AT OAK",
            f"{count:4}  70{'':31}10",
            columns([self.radius] * count, 4),
        ]
        starts = [0] * 6
        for index, leg in enumerate(self.legs):
            starts[index] = len(records) + 2
            records += leg.records(index + 1)
        tail = len(records) + 2
        records += ["   0", "   0", f"{len(self.sight):4}", *self.sight, self.paths]
        records += [*self.classes, *self.special]
        header = columns((3, 5, 0, *starts, tail, len(records) + 1), 5)
        return [f" #%&$DATAGDVC2={header}", *records]

    def simdata(self):
        count = len(self.phases)
        run = f" 2.0 60.00.25{self.control:8}{self.options}"
        records = ["V6.00", "MAIN AT OAK,  AM", run, self.behaviour, self.lane_controls]
        records += [timing for timing, _ in self.phases] + [green for _, green in self.phases]
        records += [str((k + 1) % count + 1) for k in range(count)]
        signal = (7, self.cycle, count, 7 + count, 7 + 2 * count) if count else (0,) * 5
        last = len(records) + 1
        groups = (
            f"{len(leg.inbound + leg.outbound):2}{len(leg.inbound)}{leg.angle:3} 600"
            for leg in self.legs
        )
        lanes = sum(len(leg.inbound) for leg in self.legs)
        records += ["gdvdata", f"{len(self.legs)}{lanes:2}{''.join(groups)}"]
        for leg in self.legs:
            records += ["".join(each[a:b] for each in leg.inbound) for a, b in ((4, 16), (16, 20))]
        header = columns((3, *signal, 0, 0, 0, last, len(records) + 1), 5)
        return [f" #%&$DATASIMC2={header}", *records]

    def write(self, folder):
        for name, records in (("gdvdata", self.gdvdata()), ("simdata", self.simdata())):
            (folder / name).write_text("".join(record.ljust(80) for record in records))
        return folder / "gdvdata", folder / "simdata"

    def convert(self, folder):
        return convert(read_project(*self.write(folder)))


def pretimed(*phases, **changes):
    phases = phases or (("20.03.01.0", "C C     C C"), ("30.04.02.0", "    C C     C C"))
    settings = {"control": "PRETIMED", "lane_controls": "SIRT" * 4, "phases": phases}
    return Project(**settings | changes)


def site_of(conversion, folder):
    """What the written file gives when it is read back."""
    (folder / "imported.toml").write_text(conversion.text, encoding="utf-8")
    return resolve(load(folder / "imported.toml"))


def lane_pairs(site):
    """(leg, lane, exit leg, exit lane) of each path."""
    roads = site.layout.roads
    return {
        (roads[p.source.road].leg, p.source.number, roads[p.target.road].leg, p.target.number): p
        for p in site.layout.paths
    }


def greens(site):
    """Each phase as its protected names, its permitted names, and its three times."""

    def names(movements):
        return {site.movements[index].name for index in movements}

    phases = [phase for group in site.signal.rings[0] for phase in group]
    return [(names(p.protected), names(p.permitted), (p.green, p.yellow, p.red)) for p in phases]
