"""Fuel and emissions by approach and movement."""

from texsim.measures.emissions import FUEL_UNITS
from texsim.measures.summary import Summary
from texsim.report.html.markup import Markup, number, row, section, table, tag, with_interval
from texsim.report.movement_table import listed_groups
from texsim.scenario.resolve.emissions import borrowed_rates
from texsim.scenario.site import Site

POLLUTANTS = (
    ("CO\N{SUBSCRIPT TWO}\nkg/h", "co2", 1),
    ("CO\ng/h", "co", 0),
    ("NOx\ng/h", "nox", 1),
    ("HC\ng/h", "hc", 1),
    ("PM2.5\ng/h", "pm25", 2),
)
"""The heading, the measure and its decimals."""
BUILT_IN = (
    "The rates are for a US fleet of the middle 2010s, and overstate a newer fleet's CO, NOx, HC "
    "and PM2.5."
)


def emissions_section(site: Site, results: Summary) -> Markup | None:
    if not site.emitters:
        return None
    unit, given = FUEL_UNITS[site.units], results["scenario"]["emissions"]
    headings = ("", f"Fuel\n{unit}/h", f"Fuel\n{unit}/veh", *(each[0] for each in POLLUTANTS))
    rows = [
        row(
            name,
            with_interval(entry["fuel"], 2),
            number(entry["fuel_per_vehicle"]["mean"], 4),
            *(number(entry[measure]["mean"], decimals) for _, measure, decimals in POLLUTANTS),
            kind=kind,
        )
        for name, entry, kind in listed_groups(site, results)
    ]
    own = f"The rates are from {given.get('source', 'the scenario')}."
    note = (
        "By the operating modes of the US EPA's MOVES model, for whole trips on the modelled "
        "streets; a wait to enter them counts as idling. "
        f"{own if 'rates' in given else BUILT_IN} Starts, evaporation, and brake and tyre wear are "
        "left out. Use the figures to compare designs with the same street lengths, and not for "
        f"regulatory analysis. {borrowed_rates(site, given['classes'])}"
    )
    return section("Fuel and emissions", table(headings, rows), tag("p.note", note.rstrip()))
