"""The controller's own errors and warnings, put in terms of the file's keys."""

from geopro.layout import Layout
from texsim.control import problems as control
from texsim.control.checks import find_errors, served_by
from texsim.control.plan import Phase, SignalPlan, all_phases, is_pretimed
from texsim.control.warnings import BRAKING, carried, find_warnings, followers
from texsim.problems import Key, Problem
from texsim.scenario.checks.signal import SignalTraffic
from texsim.scenario.findings import Findings
from texsim.scenario.keys.signal_paths import overlap_name, phase_key
from texsim.scenario.units import SPEED

GRAVITY = 32.2
"""ft/s²."""
TURNING_SLOWER = SPEED.to_inside(5.0, "us")
"""ft/s below the limit at which turning traffic approaches, as NCHRP Report 731 has it."""


def check_controller(
    plan: SignalPlan,
    layout: Layout,
    traffic: SignalTraffic,
    grades: dict[str, float],
    found: Findings,
) -> None:
    """`grades` are by approach, in percent."""
    if found.doubts([("signal",)]):
        return
    names = [movement.name for movement in traffic.movements]
    # `check_conflicts` has dealt with conflicts, and can say more about them.
    errors = [
        each
        for each in find_errors(plan, names, ())
        if not (each.field == "yellow" and is_pretimed(plan))
    ]
    phases = {phase.number: phase for phase in all_phases(plan)}
    for each in [each for each in errors if _is_idle(each, phases, plan)]:
        errors.remove(each)
        idle = _keyed(each, plan)
        found.warn(idle.key, f"{idle.fault[:-1]}, so it never runs.", idle.remedy)
    for error in (_keyed(each, plan) for each in errors):
        found.error(error.key, error.fault, error.remedy)
    if errors:
        return
    limits = {road.leg: road.speed_limit for road in layout.roads if road.to_junction is not None}
    # On the level, these speeds would need the yellow that the true ones need on the grade.
    speeds = [
        (limits[movement.approach] - TURNING_SLOWER * (movement.turn != "T"))
        / (1.0 + GRAVITY * grades[movement.approach] / 100.0 / BRAKING)
        for movement in traffic.movements
    ]
    warned = {warning.key for warning in found.warnings}
    for each in find_warnings(plan, names, speeds, _opposing(traffic)):
        warning = _keyed(each, plan)
        unseen = each.field == "yellow" and not _stops_traffic(phases[each.phase], plan, traffic)
        if not unseen and not (each.field == "yellow" and warning.key in warned):
            found.warn(warning.key, warning.fault, warning.remedy)


def _is_idle(problem: control.Problem, phases: dict[int, Phase], plan: SignalPlan) -> bool:
    """A phase that nothing calls strands nobody if it serves nobody. It may hold a split."""
    uncalled = problem.field == "recall" and problem.message.startswith("Nothing can call")
    return uncalled and not served_by(phases[problem.phase], plan)


def _stops_traffic(phase: Phase, plan: SignalPlan, traffic: SignalTraffic) -> bool:
    """Whether any driver can see the phase's yellow."""
    after = [follower for follower, _ in followers(phase, plan)]
    return any(
        not after or not all(carried(move, phase, follower, plan) for follower in after)
        for move in served_by(phase, plan) & traffic.busy
    )


def _opposing(traffic: SignalTraffic) -> dict[int, int]:
    """For each left turn with traffic, the through movement that leaves by its own leg."""
    busy = [(index, traffic.movements[index]) for index in sorted(traffic.busy)]
    throughs = {movement.leg: index for index, movement in busy if movement.turn == "T"}
    return {k: throughs[w.approach] for k, w in busy if w.turn == "L" and w.approach in throughs}


def _keyed(problem: control.Problem, plan: SignalPlan) -> Problem:
    fault, _, remedy = problem.message.partition(". ")
    return Problem(_key(problem, plan), f"{fault[:1].lower()}{fault[1:]}.", remedy)


def _key(problem: control.Problem, plan: SignalPlan) -> Key:
    table, *rest = problem.field.split(".")
    if not rest and problem.phase and table != "rings":
        return (*phase_key(problem.phase), table)
    if not rest or not rest[0].isdigit():
        return ("signal", "plans" if table == "patterns" else table, *rest)
    index, field = int(rest[0]), "phases" if rest[1] == "links" else rest[1]
    if table == "patterns":
        return ("signal", "plans", index, field)
    number = getattr(plan, table)[index].number
    return ("signal", table, overlap_name(number) if table == "overlaps" else str(number), field)
