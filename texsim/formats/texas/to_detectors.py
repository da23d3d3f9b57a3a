"""Converting detectors, and their connections to the phases."""

from texsim.formats.texas.controllers import Connection, Detector, NemaTiming, Phase, Signal
from texsim.formats.texas.draft import Draft, Table, changed

KINDS = {"PU": "pulse", "CL": "classifying"}


def detector_keys(draft: Draft) -> Table:
    """What `[signal]` says of detectors."""
    signal, control = draft.simdata.signal, draft.simdata.run.control
    tables = {}
    for detector in signal.detectors:
        if place := _place(draft, detector):
            timed = {"delay": detector.delay or None, "extend": detector.extension or None}
            table = place | kind_of(detector) | changed(timed if control == "NEMA" else {}, {})
            tables[str(detector.number)] = table | wiring_of(detector, signal)
        else:
            draft.notes.append(f"Detector {detector.number} covers no lane, and is left out.")
    if tables:
        return {"detectors": tables}
    return {} if control == "PRETIMED" else {"stop_line_zones": False}


def _place(draft: Draft, detector: Detector) -> Table | None:
    legs = {key: index for index, key in enumerate(draft.junction.keys)}
    if detector.leg not in legs or not detector.first_lane:
        return None
    inbound = draft.junction.legs[legs[detector.leg]].inbound_lanes
    lanes = list(range(1, len(inbound) + 1))[detector.first_lane - 1 :][: detector.lanes]
    if not lanes:
        return None
    # The original measures from the nominal stop line, and a scenario from the lane's own.
    setback = inbound[lanes[0] - 1].stop_line_offset - detector.downstream_edge
    table = {
        "approach": draft.junction.names[legs[detector.leg]],
        "lanes": lanes if len(lanes) < len(inbound) else None,
        "setback": setback or None,
        "length": detector.length,
    }
    return changed(table, {})


def kind_of(detector: Detector) -> Table:
    if detector.type == "IN":
        return {"fails_at": 0, "fails": "off"}
    classes = [[each.above, each.up_to] for each in detector.length_classes]
    return changed({"kind": KINDS.get(detector.type), "classes": classes or None}, {})


def wiring_of(detector: Detector, signal: Signal) -> Table:
    """Its phases, with a lock that they all share given once."""
    links = [
        _link(phase, connection)
        for phase in signal.phases
        for connection in phase.detectors
        if abs(connection.number) == detector.number
    ]
    locks = {link["lock"] for link in links}
    shared = {"lock": locks.pop()} if len(locks) == 1 else {}
    links = [changed(link, shared) for link in links]
    return {"phases": [link if len(link) > 1 else link["phase"] for link in links]} | shared


def _link(phase: Phase, connection: Connection) -> Table:
    # The older controllers remember every actuation until the phase has been served.
    remembers = phase.timing.locking_memory if isinstance(phase.timing, NemaTiming) else True
    link = {
        "phase": phase.phase,
        "calls": connection.action != "EXT",
        "extends": connection.action != "CAL",
        "negated": connection.number < 0,
        "lock": "yellow" if remembers and connection.number > 0 else "none",
    }
    return changed(link, {"calls": True, "extends": True, "negated": False})
