"""The keys that add fuel and emissions to a run's results."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from texsim.records import MODES, MOST_RATE, MovesClass
from texsim.scenario.keys.fields import (
    BadValue,
    Flag,
    Number,
    Table,
    at_most,
    fold,
    one_of,
    spelled,
)
from texsim.scenario.units import Dimension

ClassOrNone = Literal[MovesClass, "none"]


def _one_for_each_mode(rates: tuple[float, ...]) -> tuple[float, ...]:
    if len(rates) != len(MODES):
        remedy = f"Give one for each of the modes {', '.join(map(str, MODES))}."
        raise BadValue(f"has {len(rates)} rates, not {len(MODES)}.", remedy)
    return rates


_Whole = AfterValidator(_one_for_each_mode)
Energy = Annotated[
    tuple[Annotated[float, Number(Dimension("kJ/h", "kJ/h"), 0, MOST_RATE)], ...], _Whole
]
Mass = Annotated[
    tuple[Annotated[float, Number(Dimension("g/h", "g/h"), 0, MOST_RATE)], ...], _Whole
]


class Rates(Table):
    """One MOVES class's hourly rates, each a list with a number for every operating mode."""

    energy: Energy | None = None
    """Energy in the fuel."""
    co2: Mass | None = None
    """Carbon dioxide, from which the fuel follows."""
    co: Mass | None = None
    """Carbon monoxide."""
    nox: Mass | None = None
    """Oxides of nitrogen."""
    hc: Mass | None = None
    """Hydrocarbons."""
    pm25: Mass | None = None
    """Fine particles in the exhaust."""


class Emissions(Table):
    """Fuel and emissions by the operating modes of the US EPA's MOVES model."""

    enabled: Flag = True
    """Whether they are worked out."""
    classes: Annotated[dict[str, Annotated[ClassOrNone, one_of(ClassOrNone)]], spelled(fold)] = (
        at_most(250, {})
    )
    """The MOVES class of each vehicle class, by name. Default: by its type and size."""
    rate_file: Annotated[str, Field(max_length=4000)] | None = None
    """A table of rates to use in place of the built-in one, relative to the scenario file."""
    rate_set: Annotated[str, Field(max_length=100)] | None = None
    """Which rows of `rate_file` to use, if its `rate_set` column has several names."""
    rates: Annotated[dict[str, Rates], spelled(fold)] | None = at_most(20, None)
    """The rates themselves, by MOVES class. Reading `rate_file` puts them here, so that
    results.json holds all that the results came from."""
    source: Annotated[str, Field(max_length=400)] | None = None
    """What the report calls those `rates`. Default: the name of `rate_file`."""
