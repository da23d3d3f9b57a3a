"""Actuated control and pedestrians for a random scenario. Both change it in place."""


def actuate(rng, scenario):
    """Turn a pretimed signal, if there is one, into an actuated one with the same phases."""
    signal = scenario.get("signal")
    if signal is None:
        return
    signal |= {"type": "actuated", "clear_arrows": rng.random() < 0.7}
    for phase in signal["phases"].values():
        phase["max_green"] = phase.pop("green")
        phase["min_green"] = rng.choice([2, 4, 6])
        phase["passage"] = rng.choice([0, 1, 2.5, 5])
        phase["recall"] = rng.choice(["none", "none", "none", "min", "soft"])
    scenario["name"] = f"actuated {scenario['name']}"


def add_pedestrians(rng, scenario):
    """Crosswalks on some legs. At a signal each has any phase, so drivers may meet its walk."""
    legs = [name for name, leg in scenario["approaches"].items() if "volume" in leg]
    phases = scenario.get("signal", {}).get("phases", {})
    scenario["crosswalks"] = {}
    for leg in rng.sample(legs, rng.randint(1, len(legs))):
        crosswalk = {
            "volume": rng.choice([20, 100, 300] if phases else [10, 40, 100]),
            "walking_speed": rng.choice([3, 4, 6]),
            "width": rng.choice([6, 10, 15]),
        }
        if phases:
            number = rng.choice(list(phases))
            crosswalk["phase"] = int(number)
            phase = phases[number]
            phase |= {"walk": 4, "ped_clearance": rng.choice([5, 12])}
            phase["leading_walk"] = rng.choice([0, 0, 3])
            if "green" in phase:
                phase["green"] = max(phase["green"], 16)
        scenario["crosswalks"][leg] = crosswalk
        # Inside a small curb return it would lie in the cross street, and stop that for good.
        scenario["approaches"][leg]["setback"] = rng.choice([15, 25])
    scenario["name"] += ", with pedestrians"
