"""What happens during a random scenario's hour: special vehicles, pre-empts, changes of plan,
incidents, messages and hazards. Each function changes the scenario in place."""

from texsim.scenario.script import COMMANDS
from texsim.scenario.site import is_trip

HARMLESS = (
    "brake",
    "stop-at",
    "stop-at-line",
    "speed-hard",
    "speed",
    "change-left",
    "change-right",
)
"""The commands that cannot lead to a crash."""
CAUSES = (
    "run_red",
    "run_stop",
    "distraction",
    "misjudge_gap",
    "blind_spot",
    "late_entry",
    "fail_to_yield",
)


def random_message(rng, legs, commands, duration):
    command = rng.choice(commands)
    message = {"command": command, "approach": rng.choice(legs), "start": rng.uniform(0, duration)}
    message["duration"] = rng.choice([3] if command in ("distract", "crash") else [5, 20, 60])
    if command.startswith("speed"):
        message["speed"] = rng.choice([5, 20, 50])
    return message | ({"at": rng.uniform(0, 40)} if command == "stop-at" else {})


def busy_trips(site):
    busy = {k for each in site.approaches for p in each.periods for k, v in p.volumes.items() if v}
    return [move for k, move in enumerate(site.movements) if k in busy and is_trip(site, move)]


def _special_vehicle(rng, scenario, move, kind, **keys):
    vehicle = {"time": rng.uniform(0, 300), "every": rng.choice([300, 700]), "movement": move.name}
    scenario.setdefault("special_vehicles", []).append(vehicle | {"vehicle_class": kind} | keys)


def _preempt(rng, scenario, kind, approach):
    """It dwells in any phase, or in none, so its caller may well be held up."""
    signal = scenario.get("signal")
    if signal is None or signal.get("type") == "texas_diamond":
        return
    phases = [int(number) for number in signal["phases"]]
    preempt = {"kind": kind, "dwell_phases": rng.sample(phases, rng.choice([0, 1, 1]))}
    if rng.random() < 0.8:
        preempt["approaches"] = [approach]
    else:
        preempt["schedule"] = [{"start": 100, "duration": 60, "every": 500}]
    if kind == "rail" and rng.random() < 0.5:
        preempt["track_phases"] = [rng.choice(phases)]
    signal.setdefault("preempts", {})["1" if kind == "rail" else "2"] = preempt


def add_tram(rng, scenario, site):
    straight = [move for move in busy_trips(site) if set(move.turn) == {"T"}]
    if straight:
        move = rng.choice(straight)
        _special_vehicle(rng, scenario, move, "tram")
        _preempt(rng, scenario, "rail", site.approaches[move.approach].name)


def add_ambulance(rng, scenario, site):
    move = rng.choice(busy_trips(site))
    _special_vehicle(rng, scenario, move, "ambulance")
    _preempt(rng, scenario, "emergency", site.approaches[move.approach].name)


def add_bus_stop(rng, scenario, site):
    move = rng.choice(busy_trips(site))
    stop = {
        "approach": site.approaches[move.approach].name,
        "at": rng.choice([10, 80]),
        "dwell": 30,
    }
    _special_vehicle(rng, scenario, move, "bus", stop=stop)


def add_plans(rng, scenario, site):
    """Other greens from a third of the way through, and then coordination."""
    signal, third = scenario.get("signal"), site.duration / 3
    if signal is None or signal.get("type") == "texas_diamond":
        return
    greens = {number: rng.choice([20, 35]) for number in signal["phases"]}
    last = {"start": 2 * third, "offset": rng.choice([0, 17])}
    if signal.get("type") == "actuated":
        splits = {number: green + 10 for number, green in greens.items()}
        last |= {"cycle": sum(splits.values()), "splits": splits, "coordinated": [1]}
    signal["plans"] = [{"start": third, "greens": greens}, last]


def add_incidents(rng, scenario, site):
    """Vehicles that stall before a stop line, and in the intersection."""
    move = rng.choice(busy_trips(site))
    places = (
        {"approach": rng.choice(site.approaches).name},
        {"movement": move.name, "lane": rng.randint(1, 3)},
    )
    scenario["incidents"] = [
        place | {"at": rng.uniform(0, 20), "start": rng.uniform(0, site.duration), "duration": 90}
        for place in places[: 1 if "diamond" in scenario else 2]
    ]


def _add_messages(rng, scenario, site, commands):
    legs = [approach.name for approach in site.approaches]
    scenario["messages"] = [random_message(rng, legs, commands, site.duration) for _ in range(4)]


def add_harmless_messages(rng, scenario, site):
    _add_messages(rng, scenario, site, HARMLESS)


def add_hazards(rng, scenario, site):
    _add_messages(rng, scenario, site, COMMANDS)
    scenario["hazards"] = {cause: rng.choice([0, 2, 10]) for cause in CAUSES}
    scenario["crashes"] = {"clearance": rng.choice([0, 20, 120]), "patience": 20, "patience_sd": 5}


EVENTS = (
    add_tram,
    add_ambulance,
    add_bus_stop,
    add_plans,
    add_incidents,
    add_harmless_messages,
    add_hazards,
)
