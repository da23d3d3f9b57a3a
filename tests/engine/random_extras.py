"""Features to lay over a random scenario, so that they are tried together."""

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


def add_extras(rng, scenario):
    behavior = scenario.setdefault("behavior", {})
    behavior |= {"profile": "field", "following": rng.choice(KEYS["following"].words)}
    behavior["decision_interval"] = rng.choice([0, 0.5, 0.5, 1])
    if rng.random() < 0.3:
        scenario["driver_classes"] = {
            "robot": {"following": "acc", "time_gap": 0.5, "reaction": 0.2}
        }
        drivers = {"robot": 50, "slow": 50}
        scenario["vehicle_classes"] = {name: {"drivers": drivers} for name in CARS}
    if "diamond" in scenario:
        return
    median = rng.choice([20, 40, 60])
    for leg in scenario["approaches"].values():
        if leg.get("control") == "none":
            leg["median"] = median
        if rng.random() < 0.4:
            _rows_of_bays(rng, leg)
        if rng.random() < 0.2:
            leg.pop("heavy", None)
            leg["mix"] = {"large_car": 70, "bicycle": 10, "bus": 10, "diesel_semi": 10}
