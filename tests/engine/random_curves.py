"""Turns a random crossroads into a roundabout, or gives it slip lanes. Some legs curve."""


def _bend(rng, leg):
    if rng.random() < 0.25:
        radius, angle = rng.choice([300, 600, 2000]), rng.choice([-30, -10, 15, 35])
        leg["curve"] = {"radius": radius, "angle": angle, "distance": rng.choice([0, 100])}


def _give_island(rng, leg, controls):
    curb = leg["lanes"][-1]
    if "R" in curb.get("turns", "") and "ends_after" not in curb and rng.random() < 0.6:
        curb |= {"island": True, "control": rng.choice(controls)}
        leg |= {"length": max(leg["length"], 400), "curb_radius": rng.choice([25, 60, 120])}


def _long_exits(scenario):
    for leg in scenario["approaches"].values():
        leg["exit_length"] = max(leg["exit_length"], 400)


def add_slip_lanes(rng, scenario):
    _long_exits(scenario)
    for leg in scenario["approaches"].values():
        _give_island(rng, leg, ["yield", "yield", "stop", "none"])
        _bend(rng, leg)


def make_roundabout(rng, scenario):
    _long_exits(scenario)
    scenario["roundabout"] = rng.choice(
        [{}, {}, {"lanes": 2}, {"diameter": 110}, {"diameter": 220}]
    )
    for leg in scenario["approaches"].values():
        lanes = leg["lanes"]
        if sum("turns" in lane for lane in lanes) > 2:
            turns = "".join(sorted({turn for lane in lanes for turn in lane.get("turns", "")}))
            left, right = turns.replace("R", "") or "R", turns.strip("LU") or turns
            lanes = leg["lanes"] = [{"turns": left}, {"turns": right}][: rng.choice([1, 2, 2])]
        if rng.random() < 0.5:
            _give_island(rng, leg, ["yield", "none"])
        _bend(rng, leg)
