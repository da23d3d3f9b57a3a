"""The two behaviour profiles, whose values are declared in `texsim.engine.parameters`."""

from dataclasses import fields
from typing import Any, Literal

from texsim.engine.declaring import Key
from texsim.engine.parameters import BehaviorParameters

__all__ = ["FIELD", "KEYS", "PROFILES", "TEXAS", "TURN_HEADWAYS", "BehaviorParameters", "Profile"]

Profile = Literal["field", "texas"]

KEYS: dict[str, Key] = {
    each.name: each.metadata["key"] for each in fields(BehaviorParameters) if "key" in each.metadata
}
_TEXAS_VALUES: dict[str, Any] = {name: key.texas for name, key in KEYS.items()}

FIELD = BehaviorParameters()
TEXAS = BehaviorParameters(**_TEXAS_VALUES)
PROFILES = {"field": FIELD, "texas": TEXAS}

TURN_HEADWAYS = {"U": 1.25, "L": 1.05, "T": 1.0, "R": 1.18}
"""Of a protected turn, over that of through traffic. The HCM gives those of lefts and rights."""
