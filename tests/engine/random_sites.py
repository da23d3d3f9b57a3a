"""Random valid scenarios: any layout, control and load that the engine claims to handle."""

import contextlib
import copy
import random

from engine.random_control import actuate, add_pedestrians
from engine.random_curves import add_slip_lanes, make_roundabout
from engine.random_diamonds import draw_diamond
from engine.random_events import EVENTS
from engine.random_extras import EXTRAS

import texsim
from texsim.scenario.resolve.to_site import resolve

KINDS = ("plain", "actuated", "pedestrians", "diamond", "roundabout", "slip-lanes")
CONTROLS = ("none", "yield", "two-way stop", "all-way stop", "permitted", "protected", "split")
LANE_SETS = (
    ["LTR"],
    ["LTR"],
    ["ULTR"],
    ["LT", "TR"],
    ["L", "TR"],
    ["L", "T", "R"],
    ["UL", "T", "TR"],
    ["L", "LT", "TR", "R"],
    ["L", "L", "T", "T", "TR"],
)
STEPS = (0.05, 0.1, 0.25, 0.25, 0.5, 0.5, 0.5, 1.0)
"""s. Long steps are drawn more often, since they are cheaper and the harder test."""
SOAK_STEPS = (0.05, *[0.1] * 2, *[0.25] * 9, *[0.5] * 20, *[1.0] * 8)
"""s. Short steps are rare, since they cost the most and long ones are the harder test."""


def _checked(scenario):
    """Without the trucks' swings, which are slow to find and never have a scenario refused."""
    return texsim.load(scenario, ["behavior.tracking=path"])


def _bearings(rng):
    legs = rng.choice([3, 4, 4, 4, 4, 5, 6])
    even = [0, 90, 180] if legs == 3 else [360 * leg / legs for leg in range(legs)]
    skew = rng.choice([0, 0, 10, 25]) * 4 / max(legs, 4)
    turn = rng.uniform(0, 360)
    return [round((turn + bearing + rng.uniform(-skew, skew)) % 360, 1) % 360 for bearing in even]


def _leg(rng, bearing):
    length = rng.choice([200, 400, 600, 900])
    lanes = [{"turns": turns} for turns in rng.choice(LANE_SETS)]
    for lane in (lanes[0], lanes[-1]):
        if "T" not in lane["turns"] and rng.random() < 0.6:
            lane["bay"] = rng.choice([50, 100, 150, length // 2])
    if length >= 400 and len(lanes) < 5 and "bay" not in lanes[-1] and rng.random() < 0.2:
        lanes.append({"ends_after": length // 2})
    elif length >= 600 and len(lanes) > 1 and "bay" not in lanes[-1] and rng.random() < 0.2:
        lanes[-1] |= {"ends_after": 150, "bay": 200}
    leg = {
        "bearing": bearing,
        "lanes": lanes,
        "length": length,
        "exit_length": rng.choice([100, 250, 400]),
        "speed_limit": rng.choice([20, 30, 35, 45, 55]),
        "lane_width": rng.choice([9, 10, 12, 12, 14]),
        "median": rng.choice([0, 0, 4, 20]),
        "curb_radius": rng.choice([5, 15, 25, 40]),
        "heavy": rng.choice([0, 2, 10, 40]),
    }
    if rng.random() < 0.15:
        leg |= {"exit_length": 500, "exit_lanes": [{}, {"ends_after": rng.choice([120, 300])}]}
    return leg


def _drop_impossible_turns(scenario):
    """Take out the letters that fit no exit, as on a T, until the layout can be built."""
    names = list(scenario["approaches"])
    for name, leg in scenario["approaches"].items():
        exits = {"U"}
        for other in names:
            bend = (scenario["approaches"][other]["bearing"] - leg["bearing"]) % 360 - 180
            if other != name:
                exits.add("T" if abs(bend) <= 45 else "R" if bend > 0 else "L")
        for lane in leg["lanes"]:
            if "turns" in lane:
                fitting = [turn for turn in lane["turns"] if turn in exits]
                lane["turns"] = "".join(fitting) or min(exits - {"U"})
        ordered = sorted(
            (lane["turns"] for lane in leg["lanes"] if "turns" in lane),
            key=lambda turns: ("ULTR".index(turns[0]), "ULTR".index(turns[-1])),
        )
        for lane, turns in zip(leg["lanes"], ordered, strict=False):
            lane["turns"] = turns


def _signal(rng, control, site):
    """Split phases, or opposite approaches together with their lefts permitted or protected."""
    count = len(site.approaches)
    groups = [[index] for index in range(count)]
    if control != "split" and count in (3, 4):
        groups = [[0, 2], [1, 3][: count - 2]]
    phases = []
    for group in groups:
        moves = [move for move in site.movements if move.approach in group]
        if len(group) == 1 or control == "protected":
            for approach in group:
                phases.append({"protected": [m.name for m in moves if m.approach == approach]})
        if len(group) > 1:
            phases.append({"permitted": [move.name for move in moves]})
    for phase in phases:
        timing = (rng.choice([6, 15, 30]), rng.choice([3, 4.3]), rng.choice([0, 0.5, 2]))
        phase |= dict(zip(("green", "yellow", "red"), timing, strict=True))
    return {"phases": {str(number): phase for number, phase in enumerate(phases, 1)}}


def _attempt(rng, duration, steps, controls, reshape=None):
    legs = {
        name: _leg(rng, bearing) for name, bearing in zip("ABCDEF", _bearings(rng), strict=False)
    }
    legs = {f"Leg{name}": leg | {"control": "stop", "volume": {}} for name, leg in legs.items()}
    scenario = {
        "run": {"warmup": 0, "duration": duration, "step": rng.choice(steps)},
        "behavior": {"profile": rng.choice(["field", "texas"]), "pull_out": rng.random() < 0.7},
        "approaches": legs,
    }
    _drop_impossible_turns(scenario)
    if reshape:
        reshape(rng, scenario)
    site = resolve(_checked(scenario))
    control = rng.choice(controls)
    signalised = control in CONTROLS[4:]
    # About what one lane serves when every approach is busy.
    capacity = 1500 / len(legs) if signalised or control == "all-way stop" else 400
    load = rng.choice([0.4, 0.8, 1.2, 2.0])
    for index, (approach, leg) in enumerate(zip(site.approaches, legs.values(), strict=True)):
        moves = [move for move in site.movements if move.approach == index]
        weights = [rng.uniform(0.2, 1) * (3 if move.turn == "T" else 1) for move in moves]
        total = load * capacity * min(len(approach.controls), 3) / sum(weights)
        for move, weight in zip(moves, weights, strict=True):
            leg["volume"][site.layout.roads[move.route[-1]].leg] = round(total * weight)
        if reshape:
            leg["volume"] = {
                name: flow * (1 + ("roundabout" in scenario))
                for name, flow in leg["volume"].items()
            }
        opens = [not ("bay" in lane and "ends_after" not in lane) for lane in leg["lanes"]]
        if rng.random() < 0.4:
            leg["lane_shares"] = [100 * is_open / sum(opens) for is_open in opens]
        minor = {"none": "none", "yield": "yield", "two-way stop": "stop"}.get(control)
        leg["control"] = "signal" if signalised else "stop"
        if minor:
            leg["control"] = "none" if index in (0, 2) else minor
    if signalised:
        scenario["signal"] = _signal(rng, control, site)
    scenario["name"] = f"{control} at {load} of capacity"
    return scenario


def _with_features(rng, scenario, site, features):
    """Checking a scenario is slow, so they are added all at once, and in halves if that is refused.
    A single feature is left out if texsim refuses several draws of it."""
    for _ in range(6 if len(features) == 1 else 1):
        richer = copy.deepcopy(scenario)
        for add in features:
            add(rng, richer, site)
            richer["name"] += add.__name__.replace("add_", " +")
        with contextlib.suppress(texsim.ScenarioError):
            _checked(richer)
            return richer
    half = len(features) // 2
    for some in (features[:half], features[half:]) if half else ():
        scenario = _with_features(rng, scenario, site, some)
    return scenario


def _everything(rng, duration, steps):
    """Any other kind, with each further feature as often as not."""
    scenario = _of_kind(rng, rng.choice(KINDS), duration, steps)
    scenario["behavior"]["profile"] = rng.choice(["field", "field", "field", "texas"])
    for group in (EXTRAS, EVENTS):
        features = [add for add in group if rng.random() < 0.5]
        scenario = _with_features(rng, scenario, resolve(_checked(scenario)), features)
    return scenario


def _of_kind(rng, kind, duration, steps):
    if kind == "everything":
        return _everything(rng, duration, steps)
    if kind == "diamond":
        scenario = draw_diamond(rng, duration, steps)
    elif kind == "roundabout":
        scenario = _attempt(rng, duration, steps, ("yield",), make_roundabout)
        scenario["approaches"] = {
            name: leg | {"control": "yield"} for name, leg in scenario["approaches"].items()
        }
    elif kind == "slip-lanes":
        scenario = _attempt(rng, duration, steps, CONTROLS, add_slip_lanes)
    else:
        scenario = _attempt(rng, duration, steps, CONTROLS[4:] if kind == "actuated" else CONTROLS)
    if kind == "actuated" or (kind == "pedestrians" and rng.random() < 0.6):
        actuate(rng, scenario)
    if kind == "pedestrians" or (kind in KINDS[-2:] and rng.random() < 0.6):
        add_pedestrians(rng, scenario)
    _checked(scenario)
    return scenario


def random_scenario(seed, duration=300, steps=(0.1, 0.25, 0.5, 0.5, 1.0), kind="plain"):
    """A scenario as a mapping. Layouts that texsim refuses are drawn again."""
    rng = random.Random(seed)
    for _ in range(100):
        try:
            return _of_kind(rng, kind, duration, steps)
        except texsim.ScenarioError as error:
            refusal = error
    raise refusal
