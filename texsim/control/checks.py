"""Finds what makes a plan unworkable. A plan with none of these errors cannot lock up."""

from collections.abc import Collection, Sequence
from math import isfinite
from typing import Final

from texsim.control.indication import ticks
from texsim.control.pattern_checks import pattern_errors
from texsim.control.plan import Detector, Phase, SignalPlan, all_phases, is_pretimed
from texsim.control.problems import Problem, listed

MAX_PHASES: Final = 16
MAX_RINGS: Final = 4
PHASE_TIMES: Final = (
    "green yellow red walk ped_clearance leading_walk min_green passage max_green_2 red_revert "
    "added_initial max_initial time_before_reduction time_to_reduce min_gap flasher_lead "
    "red_extension trucks_only_after"
)


def find_errors(
    plan: SignalPlan, names: Sequence[str], conflicts: Collection[tuple[int, int]]
) -> list[Problem]:
    """Every error that can be told, given the movements' names and the pairs that conflict.

    Later checks rely on the rings, numbers and times, so errors in those are returned first.
    """
    problems = shape_errors(plan) or reference_errors(plan) + time_errors(plan)
    if problems:
        return problems
    for phase in all_phases(plan):
        problems += phase_errors(phase, plan)
    for index, detector in enumerate(plan.detectors):
        problems += detector_errors(detector, f"detectors.{index}")
    if plan.sequence is not None:
        problems += plan.sequence.errors(plan)
    else:
        problems += pattern_errors(plan) + preempt_errors(plan)
    return problems + call_errors(plan) + conflict_errors(plan, names, conflicts)


def ring_errors(defined: Collection[int], placed: Sequence[int]) -> list[Problem]:
    """Compare the phases that have timing with those that the rings list, before a plan exists."""
    problems: list[Problem] = []
    for number in sorted({*defined, *placed}):
        if number not in placed:
            text = f"Phase {number} is in no ring, so it never runs. Add it to a ring or remove it."
        elif number not in defined:
            text = f"The rings list phase {number}, which has no timing. Define it or remove it."
        elif placed.count(number) > 1:
            text = f"Phase {number} is in the rings more than once. Keep one, and use an overlap."
        else:
            continue
        problems.append(Problem(number, "rings", text))
    return problems


def shape_errors(plan: SignalPlan) -> list[Problem]:
    numbers = [phase.number for phase in all_phases(plan)]
    texts: list[str] = []
    if not 1 <= len(numbers) <= MAX_PHASES or len(plan.rings) > MAX_RINGS:
        texts.append(
            f"The plan has {len(numbers)} phases in {len(plan.rings)} rings. "
            f"Use 1 to {MAX_PHASES} phases in at most {MAX_RINGS} rings."
        )
    if len({len(ring) for ring in plan.rings}) > 1:
        texts.append(
            "The rings have different numbers of barrier groups. "
            "Give a ring an empty group, [], where it has no phase."
        )
    if numbers and min(numbers) < 1:
        texts.append(f"There is a phase {min(numbers)}. Number the phases from 1.")
    return [Problem(0, "rings", text) for text in texts] + ring_errors(numbers, numbers)


def reference_errors(plan: SignalPlan) -> list[Problem]:
    """Settings that name a phase which is not there, and numbers that are used twice."""
    named: list[tuple[int, str, list[int]]] = []
    for phase in all_phases(plan):
        named.append((phase.number, "partner", [phase.partner] if phase.partner else []))
        named.append((phase.number, "successors", list(phase.successors)))
    for index, overlap in enumerate(plan.overlaps):
        named.append((0, f"overlaps.{index}.parents", list(overlap.parents)))
    for index, detector in enumerate(plan.detectors):
        switched = [link.switch_phase for link in detector.links if link.switch_phase]
        linked = [link.phase for link in detector.links]
        named.append((0, f"detectors.{index}.links", linked + switched))
    for index, pattern in enumerate(plan.patterns):
        named.append((0, f"patterns.{index}.greens", list(pattern.greens)))
        named.append((0, f"patterns.{index}.splits", list(pattern.splits)))
        named.append((0, f"patterns.{index}.max_2", sorted(pattern.max_2)))
        named.append((0, f"patterns.{index}.coordinated", list(pattern.coordinated)))
    for index, preempt in enumerate(plan.preempts):
        named.append((0, f"preempts.{index}.track_phases", list(preempt.track_phases)))
        named.append((0, f"preempts.{index}.dwell_phases", list(preempt.dwell_phases)))
        named.append((0, f"preempts.{index}.exit_phases", list(preempt.exit_phases)))
    known = sorted([phase.number for phase in all_phases(plan)])
    problems = [
        Problem(owner, field, f"Phase {number} is in no ring. Use one of {listed(known)}.")
        for owner, field, numbers in named
        for number in numbers
        if number not in known
    ]
    for kind, used in (
        ("overlaps", [overlap.number for overlap in plan.overlaps]),
        ("detectors", [detector.number for detector in plan.detectors]),
        ("preempts", [preempt.number for preempt in plan.preempts]),
    ):
        if len(set(used)) < len(used) or (used and min(used) < 1):
            text = f"The {kind} are numbered {listed(used)}. Give each its own number, from 1."
            problems.append(Problem(0, kind, text))
    return problems


def time_errors(plan: SignalPlan) -> list[Problem]:
    owners: list[tuple[object, int, str, str]] = []
    for phase in all_phases(plan):
        owners.append((phase, phase.number, "", PHASE_TIMES))
    for index, detector in enumerate(plan.detectors):
        owners.append((detector, 0, f"detectors.{index}.", "delay extend false_calls fails_at"))
        for link in detector.links:
            owners.append((link, 0, f"detectors.{index}.links.", "queue_limit"))
    for index, pattern in enumerate(plan.patterns):
        owners.append((pattern, 0, f"patterns.{index}.", "start cycle offset greens splits"))
    for index, preempt in enumerate(plan.preempts):
        names = "delay min_green walk ped_clearance track_green min_dwell"
        owners.append((preempt, 0, f"preempts.{index}.", names))
    times: list[tuple[int, str, float | None]] = []
    for owner, number, path, names in owners:
        for name in names.split():
            setting = getattr(owner, name)
            for value in setting.values() if isinstance(setting, dict) else [setting]:
                times.append((number, path + name, value))
    if plan.sequence is not None:
        for path, seconds in plan.sequence.times().items():
            times.append((0, path, seconds))
    problems: list[Problem] = []
    for number, path, time in times:
        if time is not None and not (isfinite(time) and time >= 0):
            text = f"{time:g} is not a possible {path.split('.')[-1]}. Give a number, 0 or more."
            problems.append(Problem(number, path, text))
    return problems


def phase_errors(phase: Phase, plan: SignalPlan) -> list[Problem]:
    found: list[tuple[str, str]] = []
    if ticks(phase.yellow) == 0 and served_by(phase, plan):
        found.append(("yellow", "has no yellow. Give it 3 s or more."))
    if phase.walk > 0 and phase.ped_clearance == 0:
        found.append(("ped_clearance", "has a walk but no pedestrian clearance. Give it one."))
    if phase.leading_walk > phase.walk:
        found.append(("leading_walk", "has a leading interval over its walk. Lengthen the walk."))
    if phase.walk == 0 and (phase.ped_recall or phase.rest_in_walk):
        found.append(("walk", "has pedestrian settings but no walk. Give it a walk time."))
    found += treatment_errors(phase, plan)
    if is_pretimed(plan):
        if ticks(phase.green) == 0:
            found.append(("green", "has no green. Give it one, or remove the phase."))
    else:
        found += actuated_errors(phase, plan)
    return [Problem(phase.number, field, f"Phase {phase.number} {text}") for field, text in found]


def treatment_errors(phase: Phase, plan: SignalPlan) -> list[tuple[str, str]]:
    """Of the flasher, the red extension and the protected zones."""
    zones = {"protected_zone": phase.protected_zone, "truck_zone": phase.truck_zone}
    by_speed = ["red_extension"] if phase.red_extension > 0 else []
    by_speed += [field for field, zone in zones.items() if zone is not None]
    if plan.sequence is not None:
        used = by_speed + (["flasher_lead"] if phase.flasher_lead > 0 else [])
        text = 'has a setting that this controller lacks. Use type = "actuated", or remove it.'
        return [(field, text) for field in used]
    found: list[tuple[str, str]] = []
    if is_pretimed(plan) and phase.flasher_lead >= phase.green > 0:
        found.append(("flasher_lead", "would warn for all of its green. Shorten the lead."))
    for field, zone in zones.items():
        if zone is not None and not zone[0] < zone[1]:
            found.append((field, "has a zone with no length. Give the nearer edge first."))
    traps = [each for each in plan.detectors if each.kind == "speed"]
    if not any(link.phase == phase.number for each in traps for link in each.links):
        text = 'has no speed detector to tell it of vehicles. Connect one with kind = "speed".'
        found += [(field, text) for field in by_speed]
    return found


def actuated_errors(phase: Phase, plan: SignalPlan) -> list[tuple[str, str]]:
    found: list[tuple[str, str]] = []
    if ticks(phase.min_green) == 0 and served_by(phase, plan):
        found.append(("min_green", "serves traffic but has no minimum green. Give it 1 s or more."))
    if phase.min_gap is not None and phase.min_gap > phase.passage:
        found.append(("min_gap", f"has a minimum gap over its passage. Use {phase.passage:g} s."))
    if phase.partner and not concurrent(plan, phase.number, phase.partner):
        text = f"cannot enter with phase {phase.partner}. Name one in another ring of its group."
        found.append(("partner", text))
    if phase.successors and (len(plan.rings) > 1 or len(plan.rings[0]) > 1):
        found.append(("successors", "lists next phases, which needs one ring with one group."))
    if phase.number in phase.successors:
        found.append(("successors", "lists itself as its next phase. Remove it from the list."))
    return found


def detector_errors(detector: Detector, path: str) -> list[Problem]:
    found: list[tuple[str, str]] = []
    if not 0 <= detector.missed < 1:
        found.append(("missed", "must miss a fraction from 0 to below 1. For all, let it fail."))
    if detector.kind == "classifying" and not detector.classes:
        found.append(("classes", "classifies but has no classes. List their lengths."))
    for above, up_to in detector.classes:
        if not above < up_to:
            found.append(("classes", f"has a class from {above:g} to {up_to:g}. Swap the two."))
    return [
        Problem(0, f"{path}.{field}", f"Detector {detector.number} {text}") for field, text in found
    ]


def preempt_errors(plan: SignalPlan) -> list[Problem]:
    problems: list[Problem] = []
    for index, preempt in enumerate(plan.preempts):
        for field, numbers in (
            ("track_phases", preempt.track_phases),
            ("dwell_phases", preempt.dwell_phases),
            ("exit_phases", preempt.exit_phases),
        ):
            for place, one in enumerate(numbers):
                for other in numbers[place + 1 :]:
                    if not concurrent(plan, one, other):
                        text = (
                            f"Phases {one} and {other} cannot run together. "
                            "List phases from different rings of one barrier group."
                        )
                        problems.append(Problem(0, f"preempts.{index}.{field}", text))
    return problems


def call_errors(plan: SignalPlan) -> list[Problem]:
    """Phases that nothing can call."""
    if is_pretimed(plan):
        return []
    callable_ = {link.phase for item in plan.detectors for link in item.links if link.calls}
    if plan.sequence is not None:
        callable_.update(plan.sequence.called_phases())
    for pattern in plan.patterns:
        callable_.update(pattern.coordinated if pattern.cycle > 0 else ())
    for preempt in plan.preempts:
        callable_.update(preempt.track_phases + preempt.dwell_phases)
    problems: list[Problem] = []
    for phase in all_phases(plan):
        # A button will do only where no vehicle depends on the phase.
        walkers = phase.ped_recall or (phase.walk > 0 and not served_by(phase, plan))
        recalled = phase.recall != "none" and (plan.sequence is None or phase.recall != "soft")
        if phase.number not in callable_ and not recalled and not walkers and phase.may_skip:
            text = f'Nothing can call phase {phase.number}. Give it a detector, or recall = "min".'
            problems.append(Problem(phase.number, "recall", text))
    return problems


def conflict_errors(
    plan: SignalPlan, names: Sequence[str], conflicts: Collection[tuple[int, int]]
) -> list[Problem]:
    problems: list[Problem] = []
    phases = all_phases(plan)
    for place, phase in enumerate(phases):
        for other in phases[place:]:
            if other is not phase and not concurrent(plan, phase.number, other.number):
                continue
            clashes = [
                (one, two)
                for one in sorted(protected_by(phase, plan))
                for two in sorted(protected_by(other, plan))
                if (one, two) in conflicts or (two, one) in conflicts
            ]
            if not clashes:
                continue
            pair = f"{names[clashes[0][0]]} and {names[clashes[0][1]]}, which conflict"
            if other is phase:
                text = f"Phase {phase.number} protects {pair}. Make one of them permitted."
            else:
                text = (
                    f"Phases {phase.number} and {other.number} may run together and protect "
                    f"{pair}. Put them in one ring or across a barrier, or make one permitted."
                )
            problems.append(Problem(other.number, "protected", text))
    return problems


def concurrent(plan: SignalPlan, one: int, other: int) -> bool:
    """Whether two phases are in different rings of one barrier group."""
    places = {
        phase.number: (ring, group)
        for ring in range(len(plan.rings))
        for group in range(len(plan.rings[ring]))
        for phase in plan.rings[ring][group]
    }
    return places[one][0] != places[other][0] and places[one][1] == places[other][1]


def protected_by(phase: Phase, plan: SignalPlan) -> set[int]:
    """The movements protected while the phase is green, those of its overlaps included."""
    movements = set(phase.protected)
    for overlap in plan.overlaps:
        if phase.number in overlap.parents:
            movements.update(overlap.protected)
    return movements


def is_permitted(movement: int, plan: SignalPlan) -> bool:
    """Whether a phase or an overlap ever lets the movement go through gaps."""
    by_phase = any(movement in phase.permitted for phase in all_phases(plan))
    return by_phase or any(movement in overlap.permitted for overlap in plan.overlaps)


def served_by(phase: Phase, plan: SignalPlan) -> set[int]:
    """Likewise, protected or permitted."""
    movements = protected_by(phase, plan) | set(phase.permitted)
    for overlap in plan.overlaps:
        if phase.number in overlap.parents:
            movements.update(overlap.permitted)
    return movements
