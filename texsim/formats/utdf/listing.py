"""The intersections of a UTDF file, for choosing one."""

from typing import Any

from texsim.formats.utdf.node import CONTROLS, read_node
from texsim.formats.utdf.sections import Utdf
from texsim.problems import ScenarioError


def list_nodes(file: Utdf) -> list[dict[str, Any]]:
    """An entry for each node that has lanes. One that cannot be read has a `problem`."""
    entries: list[dict[str, Any]] = []
    for number in sorted(file.sections["lanes"]):
        try:
            node = read_node(file, number)
            unsignalised = "roundabout" if node.is_roundabout else "signs"
            entry = {
                "node": number,
                "control": CONTROLS[node.control_type] if node.phases else unsignalised,
                "cycle": node.plan.number("Cycle Length"),
                "volume": sum(group.volume for group in node.groups),
                "streets": node.streets,
            }
        except ScenarioError as error:
            entry = {"node": number, "problem": error.problems[0].fault}
        entries.append(entry)
    return entries


def node_table(entries: list[dict[str, Any]]) -> str:
    lines = [f"{'Node':>6}  {'Control':<13}  {'Cycle, s':>8}  {'veh/h':>7}  Streets"]
    for entry in entries:
        if "problem" in entry:
            lines.append(f"{entry['node']:>6}  Cannot be read: {entry['problem']}")
            continue
        cycle = f"{entry['cycle']:g}" if entry["cycle"] else ""
        streets = "".join(c if c.isprintable() else " " for c in entry["streets"])
        figures = f"{entry['control']:<13}  {cycle:>8}  {entry['volume']:>7,.0f}"
        lines.append(f"{entry['node']:>6}  {figures}  {streets}".rstrip())
    return "\n".join(lines)
