"""Random diamond interchanges: compact to wide, under signs, a fixed cycle or their controller."""

CONTROLS = ("ramp stops", "all-way stop", "pretimed", *(f"figure {n}" for n in (3, 4, 6, 7)))
ARTERIALS = (["TR"], ["T", "TR"], ["T", "T", "R"], ["T", "T", "TR"])
FRONTAGES = (["LTR"], ["LT", "TR"], ["L", "LT", "TR"], ["L", "T", "R"])
OPTIONS = {
    3: ("prefer_3", "prefer_5"),
    4: ("d3_in_37", "d13_in_37", "d5_in_25", "d56_in_25"),
    6: ("actuated_16", "actuated_27", "skip_by_advance"),
    7: ("actuated_16", "actuated_27", "skip_by_advance"),
}
THREE_PHASES = (
    {"protected": ["NBL", "NBT", "NBR", "SBL", "SBT", "SBR"]},
    {"protected": ["EBT", "EBR", "WBT", "WBR", "EBIT", "WBIT"], "permitted": ["EBIL", "WBIL"]},
    {"protected": ["EBIL", "WBIL", "EBIT", "WBIT"]},
)


def _leg(rng, lanes, routes, load, shared):
    weights = [rng.uniform(0.1, 1) for _ in routes]
    total = load * 250 * len(lanes) / sum(weights)
    return shared | {
        "lanes": list(lanes),
        "length": rng.choice([300, 600]),
        "exit_length": rng.choice([250, 400]),
        "volume": {name: round(total * part) for name, part in zip(routes, weights, strict=True)},
    }


def _internal(rng, through, spacing):
    bay = {"turns": "L", "bay": spacing // 3} if spacing >= 300 else "L"
    lanes = ["T"] * through
    return {"lanes": rng.choice([["LT", *lanes[1:]], ["L", *lanes], [bay, *lanes]])}


def _texas_diamond(rng, figure):
    settings = {"figure": figure, "permitted_lefts": rng.random() < 0.7}
    settings |= {name: rng.random() < 0.5 for name in OPTIONS[figure]}
    for interval in ("clearance_35", "advance_17", "advance_26"):
        settings[interval] = rng.choice([0, 6, 10])
    if figure != 3:
        settings |= {f"transfer_gap_{phase}": rng.choice([0, 3]) for phase in (2, 7)}
    phases = {
        number: {"max_green": rng.choice([10, 20, 35]), "red": rng.choice([0, 1, 2])}
        for number in "123567"
    }
    signal = {"type": "texas_diamond", "clear_arrows": rng.random() < 0.5}
    return signal | {"diamond": settings, "phases": phases}


def draw_diamond(rng, duration, steps):
    """A scenario as a mapping, which texsim may refuse."""
    control, load = rng.choice(CONTROLS), rng.choice([0.4, 0.8, 1.2, 2.0])
    spacing = rng.choice([120, 200, 300, 600])
    shared = {
        "speed_limit": rng.choice([25, 35, 45]),
        "lane_width": rng.choice([10, 12, 12]),
        "curb_radius": rng.choice([15, 25, 40]),
        "heavy": rng.choice([0, 2, 10, 30]),
    }
    legs = {}
    for name in ("EB", "WB"):
        lanes = rng.choice(ARTERIALS)
        legs[name] = _leg(rng, lanes, ("TL", "TT", "R"), load, shared)
        legs[f"{name}I"] = _internal(rng, sum("T" in lane for lane in lanes), spacing)
    skew = rng.choice([0, 0, -15, 15])
    for name, bearing in (("NB", 0), ("SB", 180)):
        leg = _leg(rng, rng.choice(FRONTAGES), ("LL", "LT", "T", "R"), load, shared)
        if rng.random() < 0.3:
            leg["lanes"].insert(0, {"turns": "U", "bay": 150})
            leg["volume"]["U"] = round(100 * load)
        legs[name] = leg | {"bearing": (bearing + skew) % 360}
    scenario = {
        "name": f"diamond, {control}, at {load} of capacity",
        "run": {"warmup": 0, "duration": duration, "step": rng.choice(steps)},
        "behavior": {"profile": rng.choice(["field", "texas"]), "pull_out": rng.random() < 0.7},
        "diamond": {"spacing": spacing, "median": rng.choice([0, 0, 12])},
        "approaches": legs,
    }
    if control == "pretimed":
        timed = (phase | {"green": rng.choice([8, 15, 30])} for phase in THREE_PHASES)
        scenario["signal"] = {"phases": {str(n): phase for n, phase in enumerate(timed, 1)}}
    elif control.startswith("figure"):
        scenario["signal"] = _texas_diamond(rng, int(control[-1]))
    else:
        for name, leg in legs.items():
            priority = control == "ramp stops" and name not in ("NB", "SB")
            leg["control"] = "none" if priority else "stop"
    return scenario
