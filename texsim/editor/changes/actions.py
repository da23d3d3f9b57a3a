"""The changes that the page may ask for, by name."""

from collections.abc import Callable
from typing import Any

from texsim.editor.changes import (
    control,
    crosswalks,
    diamond,
    driving_side,
    keys,
    lanes,
    legs,
    phases,
    phasing,
    slip_lanes,
    units,
    volumes,
)
from texsim.editor.design import Design
from texsim.problems import refusal
from texsim.scenario.io.overrides import plain

ACTIONS: dict[str, Callable[..., None]] = {
    action.__name__: action
    for action in (
        *(keys.set_keys, keys.set_dotted, volumes.set_volumes, units.set_units),
        *(lanes.add_lane, lanes.remove_lane, lanes.toggle_turn, slip_lanes.set_slip_lane),
        *(legs.add_leg, legs.remove_leg, legs.set_bearing, driving_side.set_drive_on),
        *(phases.add_phase, phases.remove_phase, phases.serve, phasing.standard_phasing),
        *(control.set_control, diamond.set_diamond, crosswalks.add_crosswalk),
    )
}
"""Each alters a copy of the design's keys."""


def changed(design: Design, name: str, arguments: dict[str, Any]) -> Design:
    if design.keys is None:
        raise refusal("", "The file cannot be read.", "Mend it on the File page first.")
    wanted = plain(design.keys)
    try:
        ACTIONS[name](design, wanted, **arguments)
    except (TypeError, LookupError, AttributeError):
        if not design.errors:
            raise
        # A value of the wrong kind stands where the change belongs.
        raise refusal("", "That cannot be changed yet.", "Mend the errors first.") from None
    keys.shorten_lanes(wanted, design.keys)
    return design.with_keys(wanted)
