"""Features to lay over a random scenario, so that they are tried together."""

from engine.random_control import add_pedestrians

from texsim.scenario.profiles import KEYS

CARS = ("sports_car", "compact_car", "medium_car", "large_car")


def _rows_of_bays(rng, leg):
    lanes = leg["lanes"]
    if (
        isinstance(lanes[0], dict)
        and lanes[0].get("turns") == "L"
        and len(lanes) <= 4
        and "lane_shares" not in leg
    ):
        bay = {"turns": "L", "bay": rng.choice([75, 150])}
        leg["lanes"] = [dict(bay) for _ in range(rng.choice([2, 3]))] + [
            each for each in lanes[1:] if each.get("turns") != "L"
        ]


def add_drivers(rng, scenario, site):
    behavior = scenario["behavior"]
    behavior["following"] = rng.choice(KEYS["following"].words)
    behavior["decision_interval"] = rng.choice([0, 0.5, 0.5, 1])
    if rng.random() < 0.3:
        scenario["driver_classes"] = {
            "robot": {"following": "acc", "time_gap": 0.5, "reaction": 0.2}
        }
        drivers = {"robot": 50, "slow": 50}
        scenario["vehicle_classes"] = {name: {"drivers": drivers} for name in CARS}


def _legs(scenario):
    """Those by which traffic arrives."""
    return [leg for leg in scenario["approaches"].values() if "volume" in leg]


def add_medians(rng, scenario, site):
    """Wide ones, or two-way left-turn lanes."""
    median = rng.choice([0, 12, 20, 40, 60])
    for leg in _legs(scenario):
        if leg.get("control") == "none" and "diamond" not in scenario:
            leg["median"] = median
        elif median < 20:
            leg["median_storage"] = rng.choice([1, 2])


def add_bays(rng, scenario, site):
    """Rows of left-turn bays, and flares."""
    for leg in _legs(scenario):
        leg["lanes"] = [{"turns": each} if isinstance(each, str) else each for each in leg["lanes"]]
        last = leg["lanes"][-1]
        if last.keys() == {"turns"} and last["turns"].endswith("TR") and "lane_shares" not in leg:
            flare = {"turns": "R", "bay": rng.choice([25, 50])}
            leg["lanes"][-1:] = rng.choice([[last], [{"turns": last["turns"][:-1]}, flare]])
        if rng.random() < 0.6:
            _rows_of_bays(rng, leg)


def add_lane_drops(rng, scenario, site):
    for leg in _legs(scenario):
        if rng.random() < 0.5:
            ending = {"ends_after": rng.choice([120, 300])}
            leg |= {"exit_length": 500, "exit_lanes": [{}] * rng.choice([1, 2]) + [ending]}
            if "diamond" in scenario and "TT" not in leg["volume"]:
                del leg["exit_lanes"]


def add_bicycles(rng, scenario, site):
    for leg in _legs(scenario):
        if rng.random() < 0.5:
            leg.pop("heavy", None)
            leg["mix"] = {"large_car": 70, "bicycle": 10, "bus": 10, "diesel_semi": 10}


def add_platoons(rng, scenario, site):
    for leg in _legs(scenario):
        if rng.random() < 0.5:
            leg["upstream"] = {"distance": rng.choice([700, 2000]), "cycle": 90, "green": 35}


def add_crowds(rng, scenario, site):
    if "crosswalks" not in scenario:
        add_pedestrians(rng, scenario)
    for crosswalk in scenario["crosswalks"].values():
        crosswalk["volume"] = rng.choice([100, 400, 1000])


EXTRAS = (
    add_medians,
    add_bays,
    add_lane_drops,
    add_bicycles,
    add_platoons,
    add_crowds,
    add_drivers,
)
