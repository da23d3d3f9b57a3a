"""The keys of `[behavior]`, made from the declarations in `texsim.engine.parameters`."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field, create_model

from texsim.engine.declaring import Key
from texsim.scenario.keys.fields import Flag, Number, Table, one_of
from texsim.scenario.profiles import KEYS, Profile
from texsim.scenario.units import ACCELERATION, FLOW, LENGTH, PLAIN, SECONDS, SPEED

AUTO = "auto"
"""The word for a parameter whose value is None, which TOML cannot write."""
DIMENSIONS = {each.us: each for each in (ACCELERATION, FLOW, LENGTH, PLAIN, SECONDS, SPEED)}


def kind_of(key: Key) -> Any:
    if key.words:
        words: Any = Literal[tuple(key.words)]
        return Annotated[words, one_of(words)]
    if key.limits is None:
        return Flag
    limits = Number(DIMENSIONS[key.unit], *key.limits, word=AUTO if key.may_be_auto else None)
    if key.may_be_auto:
        return Annotated[float | str, limits]
    if isinstance(key.texas, tuple):
        return tuple[Annotated[float, limits], Annotated[float, limits]]
    return Annotated[float, limits]


def _field(name: str, key: Key) -> Any:
    if name == "profile":
        return kind_of(key), Field("field", description=key.meaning)
    return kind_of(key) | None, Field(None, description=key.meaning)


if TYPE_CHECKING:

    class Behavior(Table):
        profile: Profile = "field"

else:
    Behavior = create_model(
        "Behavior",
        __base__=Table,
        __doc__="How drivers behave. The profile sets every value, and each can then be set alone.",
        **{name: _field(name, key) for name, key in KEYS.items()},
    )
