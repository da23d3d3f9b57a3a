"""A signal's phases as rows of words and times."""

from texsim.control.plan import Pattern, Phase, SignalPlan, all_phases
from texsim.control.splits import green_of
from texsim.scenario.keys.signal_paths import overlap_name
from texsim.scenario.site import Site


def measured_pattern(site: Site, plan: SignalPlan) -> Pattern:
    """The timing plan in force when measuring starts."""
    return next((p for p in reversed(plan.patterns) if p.start <= site.warmup), Pattern())


def movement_words(site: Site, protected: frozenset[int], permitted: frozenset[int]) -> str:
    """As in "EBT EBR (EBL)", where the brackets hold those that give way."""
    first, second = (
        " ".join(site.movements[k].name for k in sorted(each)) for each in (protected, permitted)
    )
    return " ".join(filter(None, (first, second and f"({second})")))


def clearance_of(phase: Phase) -> float:
    """s of its split that are not green."""
    return phase.yellow + phase.red + (phase.leading_walk if phase.walk else 0.0)


def green_in(phase: Phase, pattern: Pattern) -> float:
    """s: the fixed green, the maximum, or what a coordinated split leaves."""
    if pattern.cycle:
        return round(pattern.splits[phase.number] - clearance_of(phase), 3)
    return green_of(phase, pattern)


def phase_rows(site: Site, plan: SignalPlan) -> list[list[str]]:
    """With their headings first."""
    pattern, phases = measured_pattern(site, plan), all_phases(plan)
    walks = any(phase.walk for phase in phases)
    rows = [["Phase", "Movements (permitted)"]]
    rows[0] += ["Min", "Max green"] if plan.actuated else ["Green"]
    rows[0] += ["Yellow", "Red", *(["Walk", "Ped clearance"] * walks)]
    for phase in sorted(phases, key=lambda phase: phase.number):
        times = [*[phase.min_green] * plan.actuated, green_in(phase, pattern)]
        times += [phase.yellow, phase.red, *[phase.walk, phase.ped_clearance] * bool(phase.walk)]
        words = movement_words(site, phase.protected, phase.permitted)
        rows.append([str(phase.number), words, *(f"{time:g}" for time in times)])
    return [row + [""] * (len(rows[0]) - len(row)) for row in rows]


def ring_lines(plan: SignalPlan) -> list[str]:
    """A bar stands for a barrier."""
    rings = (
        " | ".join(" ".join(str(phase.number) for phase in group) or "-" for group in ring)
        for ring in plan.rings
    )
    return [f"Ring {number}: {text}" for number, text in enumerate(rings, start=1)]


def overlap_lines(site: Site, plan: SignalPlan) -> list[str]:
    return [
        f"Overlap {overlap_name(each.number)}: "
        f"{movement_words(site, each.protected, each.permitted)}"
        f"{', a flashing yellow arrow' * each.flashing_arrow}, with phase "
        f"{' and '.join(map(str, each.parents))}"
        for each in plan.overlaps
    ]
