"""What was simulated, so that a reviewer can check it and run it again."""

from collections.abc import Iterator

from texsim.control.plan import SignalPlan, all_phases, is_pretimed
from texsim.measures.summary import Summary
from texsim.measures.units import OUTPUT_UNITS
from texsim.problems import listed
from texsim.report.html.markup import NOTHING, Markup, number, row, section, table, tag
from texsim.report.html.queues import storages
from texsim.scenario.built_in_classes import HEAVY_TYPES
from texsim.scenario.io.writing import to_toml
from texsim.scenario.site import Approach, Site
from texsim.scenario.summary import script_lines
from texsim.scenario.units import LENGTH, SPEED


def inputs_section(site: Site, results: Summary) -> Markup:
    headings = ("Approach", "Control", "Limit", "Length", "Lanes\nmedian to curb")
    rows = [_approach(site, approach) for approach in site.approaches]
    again = f"texsim run results.json --runs {results['runs']} --seed {results['seed']}"
    note = [
        f"Drivers follow the {site.behavior.profile} profile, in steps of {site.step:g} s. ",
        "results.json holds every input, and ",
        tag("code", again),
        " repeats this study.",
    ]
    everything = tag("pre", to_toml(results["scenario"]))
    return section(
        "Inputs",
        table((*headings, "Demand\nveh/h", "Heavy\n%"), rows, "plain"),
        _settings(site.signal) if site.signal else None,
        *(tag("p", line) for line in (_plan_lines(site, site.signal) if site.signal else ())),
        *(tag("p", f"{line}.") for line in script_lines(site)),
        *(tag("p", f"Warning: {line}") for line in results["input_warnings"]),
        tag("p.note", note),
        tag("details", tag("summary", "The whole scenario, with its defaults"), everything),
    )


def _approach(site: Site, approach: Approach) -> Markup:
    road, unit = site.layout.roads[approach.road], OUTPUT_UNITS[site.units].length_name
    lanes = [
        each.turns + (f" ({each.room:,.0f} {unit})" if each.is_bay else "")
        for each in storages(site)
        if each.approach == approach.name
    ]
    demand = [
        tag(
            "div",
            f"From {period.start:,g} s: " if approach.periods[1:] else "",
            ", ".join(
                f"{site.movements[k].name}\xa0{v:,g}" for k, v in period.volumes.items() if v
            ),
        )
        for period in approach.periods
    ]
    shares = zip(approach.periods[0].mix, site.vehicle_classes, strict=True)
    heavy = sum(share for share, kind in shares if kind.type in HEAVY_TYPES)
    return row(
        approach.name,
        ", ".join(dict.fromkeys(approach.controls)),
        SPEED.show(road.speed_limit, site.units).replace(" ", "\xa0"),
        LENGTH.show(max(e.end - e.start for e in road.lanes), site.units).replace(" ", "\xa0"),
        " | ".join(lanes),
        demand if road.from_junction is None else "internal",
        f"{100 * heavy:.3g}" if road.from_junction is None else NOTHING,
    )


def _plan_lines(site: Site, plan: SignalPlan) -> Iterator[str]:
    for pattern in plan.patterns:
        parts = []
        if pattern.cycle:
            splits = ", ".join(f"{k}: {split:g}" for k, split in sorted(pattern.splits.items()))
            parts += [f"cycle {pattern.cycle:g} s", f"splits {splits}"]
        if pattern.greens:
            greens = ", ".join(f"{k}: {green:g}" for k, green in sorted(pattern.greens.items()))
            parts.append(f"{'maximums' if plan.actuated else 'greens'} {greens}")
        if pattern.max_2:
            parts.append(f"second maximums for {listed(sorted(pattern.max_2), 'and')}")
        if pattern.coordinated:
            parts.append(f"coordinated on {listed(pattern.coordinated, 'and')}")
        if pattern.cycle or pattern.offset is not None:
            parts.append(
                f"offset {pattern.offset or 0:g} s to {pattern.reference.replace('_', ' ')}"
            )
        if pattern.cycle and plan.actuated and pattern.inhibit_max:
            parts.append("force-offs take the place of the maximums")
        yield f"Timing plan from {pattern.start:,g} s: {'; '.join(parts) or 'as above'}."
    for overlap in plan.overlaps:
        names = [site.movements[k].name for k in sorted(overlap.protected | overlap.permitted)]
        kind = "Flashing yellow arrow" if overlap.flashing_arrow else "Overlap"
        if names:
            yield f"{kind} for {listed(names, 'and')}, with phase {listed(overlap.parents)}."


def _settings(plan: SignalPlan) -> Markup:
    pretimed = is_pretimed(plan)
    own = ["Green\ns"] if pretimed else ["Minimum\ns", "Passage\ns", "Maximum\ns", "Recall"]
    rows = []
    for phase in sorted(all_phases(plan), key=lambda each: each.number):
        timers = [phase.green] if pretimed else [phase.min_green, phase.passage, phase.green]
        walks = [phase.walk, phase.ped_clearance] if phase.walk else [None, None]
        rows.append(
            row(
                str(phase.number),
                *(number(each, 1) for each in timers),
                *([] if pretimed else [phase.recall]),
                *(number(each, 1) for each in (phase.yellow, phase.red, *walks)),
            )
        )
    return table(("Phase", *own, "Yellow\ns", "Red\ns", "Walk\ns", "Clearance\ns"), rows)
