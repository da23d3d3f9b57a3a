"""Small signalised crossroads for whole runs."""

from texsim.control.indication import TICKS_PER_SECOND
from texsim.measures.one_run import measure_run
from texsim.runs import simulate
from texsim.scenario.io.reading import load
from texsim.scenario.resolve.to_site import resolve


def street(*names, **timing):
    protected = [name + turn for name in names for turn in "TR"]
    return {"protected": protected, "permitted": [f"{name}L" for name in names], **timing}


def crossroads(volumes, main=None, side=None, **signal):
    """One lane each way. Phase 2 is the east-west street, on recall, and phase 4 the other."""
    legs = {
        name: {
            "lanes": ["LTR"],
            "length": 400,
            "exit_length": 100,
            "mix": {"medium_car": 100},
            "speed_limit": 30,
        }
        | {"volume": volumes.get(name, {})}
        for name in ("NB", "SB", "EB", "WB")
    }
    phases = {
        2: street("EB", "WB", **({"recall": "min"} if main is None else main)),
        4: street("NB", "SB", **side or {}),
    }
    return {
        "run": {"warmup": 0, "duration": 600, "step": 0.25},
        "approaches": legs,
        "signal": {"type": "actuated", "phases": phases} | signal,
    }


def pretimed(volumes, **walk):
    """A 60 s cycle in which phase 2 has 30 s of green and phase 4 has 20 s."""
    return crossroads(volumes, {"green": 30} | walk, {"green": 20}, type="pretimed")


def site_of(scenario, *settings):
    return resolve(load(scenario, settings))


def record_of(scenario, *settings):
    return simulate(site_of(scenario, *settings), 1, 1, events=True)


def measures_of(scenario, *settings):
    site = site_of(scenario, *settings)
    return measure_run(site, simulate(site, 1, 1)).values


def times(record, code, parameter):
    """When the log has that event, in seconds."""
    events = record.events
    return [tick / TICKS_PER_SECOND for tick, *event in events if event == [code, parameter]]
