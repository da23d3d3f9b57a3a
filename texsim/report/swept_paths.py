"""One vehicle's swept path in each turn of a scenario, as a drawing and in words."""

from geopro.drawing.sheet import Sheet
from geopro.drawing.swept import swept_sheet
from geopro.swept.tracking import turning_radii
from texsim.problems import refusal, suggest
from texsim.scenario.built_in_classes import title_of
from texsim.scenario.checks.corners import rig_of
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.fields import fold
from texsim.scenario.resolve.to_site import corners_of, resolve
from texsim.scenario.site import Site, VehicleClass
from texsim.scenario.units import LENGTH


def swept_paths(scenario: Scenario, name: str, reach: float | None) -> tuple[Sheet, list[str]]:
    """The drawing, and lines of text. Each turn is made from the lane that has the most room."""
    site, corners = resolve(scenario), corners_of(scenario)
    vehicle = _class_named(name, site)

    def shown(feet: float) -> str:
        return f"{LENGTH.from_inside(feet, site.units):.1f} {LENGTH.label(site.units)}"

    radii = turning_radii(rig_of(vehicle))
    lines = [
        f"{title_of(vehicle.name)}, {shown(vehicle.length)} long. Least turning radii: "
        f"{shown(radii.outer_front_wheel)} at the outer front wheel, {shown(radii.inside)} inside."
    ]
    turns = []
    for movement in (each for each in site.movements if len(each.route) == 2):
        turn = corners.best_turn(movement, vehicle)
        if not corners.fits(movement, vehicle):
            problem = corners.too_tight(movement, [vehicle])
            lines.append(f"{problem.fault} {problem.remedy}")
        elif turn.swing >= 0.5:
            lines.append(f"{movement.name} fits, with a swing of {shown(turn.swing)}.")
        elif movement.turn != "T" or turn.path.radius:
            lines.append(f"{movement.name} fits.")
        else:
            continue
        turns.append(turn)
    title = f"{site.name}: swept paths of {title_of(vehicle.name)}"
    return swept_sheet(site.layout, turns, title, site.units, reach), lines


def _class_named(name: str, site: Site) -> VehicleClass:
    classes = {each.name.replace("_", ""): each for each in site.vehicle_classes}
    if vehicle := classes.get(fold(name).replace("_", "")):
        return vehicle
    remedy = suggest(name, [title_of(each.name) for each in site.vehicle_classes])
    raise refusal("--swept", f'there is no vehicle class "{name}".', remedy)
