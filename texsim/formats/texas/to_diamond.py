"""Converting what only a diamond has: internal lanes, free U-turns and its own controller."""

from geopro.layout import Layout
from texsim.formats.texas.controllers import ActuatedTiming, Phase
from texsim.formats.texas.diamond_legs import LEFTWARD, RIGHTWARD, SIDES
from texsim.formats.texas.draft import Draft, Table, changed
from texsim.formats.texas.gdvdata import Diamond
from texsim.formats.texas.to_actuated import SHORTEST_GREEN
from texsim.formats.texas.to_approaches import CONTROLS
from texsim.formats.texas.to_detectors import detector_keys
from texsim.formats.texas.to_signal import clashes_of, levels_of, lists_of
from texsim.scenario.keys.diamond import TexasDiamond
from texsim.scenario.resolve.diamond.signal import ROLES, TYPE, reads

OPTIONS = (
    *("d3_in_37", "d13_in_37", "d5_in_25", "d56_in_25", "prefer_3", "prefer_5"),
    *("actuated_16", "actuated_27", "skip_by_advance"),
)
"""Options 1 to 9. Figure 7 has its own three last ones, 10 to 12."""
_INTERNAL_KEYS = ("curb_radius", "through_angle", "u_turn_angle", "control", "turn_on_red")


def with_junctions(draft: Draft, diamond: Diamond, approaches: Table) -> Table:
    """`[diamond]` and the approaches, from tables made as though each were an ordinary leg."""
    tables = {}
    for index, (name, table) in enumerate(approaches.items()):
        if index in (RIGHTWARD, LEFTWARD):
            tables[name] = _internal(draft, index, table)
        else:
            tables[name] = {"junction": "right" if index in SIDES[0] else "left"} | table
    shape = changed({"spacing": diamond.spacing, "median": diamond.median or None}, {})
    return {"diamond": shape, "approaches": tables}


def _internal(draft: Draft, index: int, table: Table) -> Table:
    lanes = []
    for lane, start in zip(table["lanes"], table["exit_lanes"] or (), strict=True):
        own = {"turns": lane} if isinstance(lane, str) else lane
        entry = {"accepts": start} if isinstance(start, str) else start
        keys = {"accepts": entry.get("accepts"), "start_setback": entry.get("setback")}
        lanes.append(own | changed(keys, {}))
    # Left out, these two would be the arterial's.
    limit = draft.junction.legs[index].inbound_speed_limit
    kept = {"lanes": lanes, "speed_limit": limit, "lane_width": table.get("lane_width", 12.0)}
    return kept | {key: table[key] for key in _INTERNAL_KEYS if key in table}


def add_free_u_turns(draft: Draft, diamond: Diamond, scenario: Table) -> None:
    """Each bay becomes lane 1 of its approach, so whatever counts those lanes moves up by one."""
    for u_turn in diamond.free_u_turns:
        name = draft.junction.names[u_turn.from_leg - 1]
        table = scenario["approaches"][name]
        own_width = None if u_turn.width == table.get("lane_width", 12) else u_turn.width
        bay = changed({"turns": "U", "bay": u_turn.entrance_length, "width": own_width}, {})
        sign = CONTROLS.get(draft.simdata.lane_control[str(u_turn.from_leg), "U"])
        uncontrolled = draft.simdata.run.control == "UNCONTRL"
        if sign == "signal":
            draft.notes.append(f"{name}'s free U-turn ends at a yield sign, not at the signal.")
        table["free_u_turn"] = {
            "gap": u_turn.gap,
            "radius": u_turn.entrance_radius,
            "exit_radius": u_turn.exit_radius,
            "merge_length": u_turn.exit_length,
            "control": "none" if uncontrolled else "stop" if sign == "stop" else "yield",
        }
        for traffic in (table, *table.get("periods", ())):
            if "lane_shares" in traffic:
                traffic["lane_shares"] = [0, *traffic["lane_shares"]]
        for detector in scenario.get("signal", {}).get("detectors", {}).values():
            if detector["approach"] == name:
                lanes = detector.get("lanes", range(1, len(table["lanes"]) + 1))
                detector["lanes"] = [lane + 1 for lane in lanes]
        table["lanes"] = [bay, *table["lanes"]]


def diamond_signal(draft: Draft, layout: Layout | None) -> Table:
    """The `[signal]` table of the Texas diamond controller."""
    given = draft.simdata.signal
    clashes = clashes_of(draft, layout) if layout else []
    table: Table = {"type": TYPE, "clear_arrows": False, "diamond": _settings(draft)}
    table["phases"] = {
        str(phase.phase): lists_of(levels_of(draft, phase, clashes)) | _timing(phase)
        for phase in given.phases
    }
    table["overlaps"] = {
        each.overlap: {"parents": list(each.parents)} | lists_of(levels_of(draft, each, clashes))
        for each in given.overlaps
    }
    table |= detector_keys(draft)
    for number, detector in table.get("detectors", {}).items():
        del detector["phases"]
        detector |= changed({"role": dict(enumerate(ROLES, 1)).get(int(number))}, {})
    return table


def _timing(phase: Phase) -> Table:
    timing = phase.timing
    assert isinstance(timing, ActuatedTiming)
    return {
        "min_green": round(timing.initial + timing.vehicle_interval, 3),
        "passage": timing.vehicle_interval,
        "max_green": max(timing.max_extension, SHORTEST_GREEN),
        "yellow": timing.yellow,
        "red": timing.all_red,
        "red_revert": 0,
    }


def _settings(draft: Draft) -> Table:
    given = draft.simdata.signal.texas_diamond
    assert given is not None
    figure, times, options = given.figure, vars(given.special_intervals), given.options
    own = f"fig{7 if figure == 7 else 6}_advance"
    shared = ("advance_17", "advance_26", "transfer_gap_2", "transfer_gap_7")
    intervals = {
        "clearance_35": times["fig3_clearance_35" if figure == 3 else "clearance_35"],
        **{name: times[name] for name in shared},
        "min_16": times[f"{own}_16_min"],
        "max_16": times[f"{own}_16_max"],
        "advance_27": times[f"{own}_27"],
    }
    switches = (*options[:6], *(options[9:] if figure == 7 else options[6:9]))
    settings = intervals | changed(dict(zip(OPTIONS, switches, strict=True)), TexasDiamond)
    return {"figure": figure} | {k: v for k, v in settings.items() if reads(figure, k)}
