"""A test bench: plans in few words, scripted inputs, and what came out. Times are seconds.

Unless a test says otherwise, phase n protects movement n and has detector n. Its minimum is 5 s,
passage 2 s, maximum 20 s, yellow 3 s and red 1 s.
"""

from collections import defaultdict
from dataclasses import replace

from texsim.control.events import FORCE_OFF, GAP_OUT, MAX_OUT, PREEMPTED
from texsim.control.factory import make_controller
from texsim.control.indication import ticks
from texsim.control.plan import Detector, Link, Phase, SignalPlan

MOVEMENTS = 24
EIGHT = [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]
TWO = [[[2], [4]]]
ENDINGS = {GAP_OUT: "gap", MAX_OUT: "max", FORCE_OFF: "force", PREEMPTED: "preempt"}
FOREVER = 1e6


def make_plan(rings, settings=None, every=None, **more):
    """`settings` changes single phases, `every` all of them, and `more` the plan."""

    def phase(number):
        usual = Phase(number, frozenset({number}), frozenset(), green=20, yellow=3, red=1)
        return replace(usual, **{**(every or {}), **(settings or {}).get(number, {})})

    built = tuple(tuple(tuple(map(phase, group)) for group in ring) for ring in rings)
    numbers = [number for ring in rings for group in ring for number in group]
    detectors = tuple(Detector(number, (Link(number),)) for number in numbers)
    return replace(SignalPlan(built, False, actuated=True, detectors=detectors), **more)


def pretimed(rings, settings=None, **more):
    return make_plan(rings, settings, actuated=False, detectors=(), **more)


def main_street(settings=None, every=None, **more):
    """Eight phases, with 2 and 6 on minimum recall, so that it starts in them."""
    settings = settings or {}
    recalled = {number: {"recall": "min", **settings.get(number, {})} for number in (2, 6)}
    return make_plan(EIGHT, {**settings, **recalled}, every, **more)


def with_detector(plan, number, *links, **settings):
    """The plan with that detector added or replaced."""
    others = tuple(detector for detector in plan.detectors if detector.number != number)
    detector = Detector(number, links or (Link(number),), **settings)
    return replace(plan, detectors=(*others, detector))


class Bench:
    def __init__(self, plan, uniform=None, log=True):
        self.plan = plan
        self.controller = make_controller(plan, MOVEMENTS, log=log, uniform=uniform)
        self.script = []
        self.history = defaultdict(list)
        """By movement: (tick, indication) at each change."""
        self.walk_history = defaultdict(list)

    def at(self, time, action):
        self.script.append((ticks(time), action))
        return self

    def occupy(self, detector, start, end=FOREVER, length=16.0):
        index = [item.number for item in self.plan.detectors].index(detector)
        self.at(start, lambda now: self.controller.detect(index, True, now, length))
        return self.at(end, lambda now: self.controller.detect(index, False, now, length))

    def press(self, phase, time):
        return self.at(time, lambda now: self.controller.press(phase, now))

    def preempt(self, number, start, end):
        self.at(start, lambda now: self.controller.preempt(number, True, now))
        return self.at(end, lambda now: self.controller.preempt(number, False, now))

    def command(self, kind, phase, start, end=FOREVER):
        self.at(start, lambda now: self.controller.command(kind, phase, True, now))
        return self.at(end, lambda now: self.controller.command(kind, phase, False, now))

    def retime(self, phase, time, **timing):
        seconds = {name: float(value) for name, value in timing.items()}
        return self.at(time, lambda now: self.controller.retime(phase, seconds, now))

    def run(self, until):
        controller = self.controller
        self.script.sort(key=lambda item: item[0])
        script = self.script[::-1]
        while True:
            now = min(controller.wake, script[-1][0]) if script else controller.wake
            if now > ticks(until):
                self.script = script[::-1]
                return self
            while script and script[-1][0] == now:
                script.pop()[1](now)
            if controller.advance(now):
                note(self.history, controller.indications, now)
                note(self.walk_history, controller.walks, now)

    def greens(self, phase):
        """(start, end, how) of each green that has ended."""
        return [
            (green.start / 1000, green.end / 1000, ENDINGS[green.ending])
            for green in self.controller.greens
            if green.phase == phase
        ]

    def times(self, code, parameter):
        return [
            event.tick / 1000
            for event in self.controller.events
            if (event.code, event.parameter) == (code, parameter)
        ]

    def starts(self, phase):
        return self.times(1, phase)

    def order(self):
        return [event.parameter for event in self.controller.events if event.code == 1]

    def head(self, movement):
        """Such as "G0 Y20 R23": G is protected, and P permitted."""
        return " ".join(f"{'RYPG'[shown]}{tick / 1000:g}" for tick, shown in self.history[movement])

    def walks(self, phase):
        """Such as "W0 F7 D17": walk, flashing and steady don't walk."""
        changes = self.walk_history[phase]
        return " ".join(f"{'DFW'[shown]}{tick / 1000:g}" for tick, shown in changes)


def note(history, shown, now):
    for index, indication in enumerate(shown):
        if indication != (history[index][-1][1] if history[index] else 0):
            history[index].append((now, indication))
