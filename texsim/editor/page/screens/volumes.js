// The grid of hourly volumes, and the rest of each approach's traffic.

import { h } from "../core/dom.js";
import { problemsUnder } from "../core/keys.js";
import { state } from "../core/state.js";
import { input } from "../parts/fields.js";
import { folded, form, group } from "../parts/forms.js";
import { icon } from "../parts/icons.js";
import { panelHead } from "../parts/panel.js";
import { columnLabels } from "../parts/paste.js";
import { problemNotes } from "../parts/problems.js";
import { volumeInput } from "../parts/volume.js";
import { figure, legTitle, TURNS } from "../parts/words.js";
import { chooseImport } from "./importing.js";

const totalOf = (flows) => flows.reduce((sum, { volume }) => sum + volume, 0);

/** Enter and the up and down arrows move through a column, as in a spreadsheet. */
export function gridKeys(event) {
  const by = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[event.key];
  const cell = event.target.matches("input") && event.target.closest("td");
  if (!by || !cell) return;
  const next = event.currentTarget.rows[cell.parentNode.rowIndex + by]?.cells[cell.cellIndex];
  if (!next?.querySelector("input")) return;
  event.preventDefault();
  next.querySelector("input").focus();
  next.querySelector("input").select();
}

function grid(design, legs) {
  const labels = columnLabels(legs);
  const cell = (leg, label) => {
    const flow = leg.flows.find((each) => each.label === label);
    return h("td", flow && volumeInput(design, leg, flow));
  };
  const row = (leg) =>
    h(
      "tr",
      { class: state.selection?.approach === leg.name && "chosen" },
      h("th.words", { scope: "row", title: legTitle(leg) }, leg.name),
      labels.map((label) => cell(leg, label)),
      h("td.sum", figure(totalOf(leg.flows))),
      h(
        "td",
        input(design, "Approach", ["approaches", leg.name, "heavy"], `${leg.name} heavy vehicles`),
      ),
    );
  const heading = (label) =>
    h("th", { scope: "col" }, labels.length < 5 ? (TURNS[label] ?? label) : label);
  return h(
    "table.grid",
    { onkeydown: gridKeys, "aria-label": "Volumes, veh/h" },
    h(
      "thead",
      h(
        "tr",
        h("td"),
        labels.map(heading),
        h("th", "Total"),
        h("th", { title: "Heavy vehicles, %" }, labels.length < 5 ? "Heavy %" : "HV %"),
      ),
    ),
    h("tbody", legs.map(row)),
    h(
      "tfoot",
      h(
        "tr",
        h("th.words", { colspan: labels.length + 1 }, "All approaches"),
        h("td.sum", figure(totalOf(legs.flatMap(({ flows }) => flows)))),
      ),
    ),
  );
}

function traffic(design, leg) {
  const key = ["approaches", leg.name];
  const only = [...Object.keys(state.fields.Period), "added", "periods"].filter(
    (name) => !["volume", "heavy"].includes(name),
  );
  const problems = only.flatMap((name) => problemsUnder(design, [...key, name]));
  const note = leg.periods ? `${leg.periods} periods` : "";
  return folded(
    `traffic ${leg.name}`,
    legTitle(leg),
    () => form(design, "Approach", key, { only }),
    { problems, note },
  );
}

export function volumes(design) {
  const legs = design.told.legs.filter(({ flows }) => flows.length);
  const problems = legs.flatMap(({ name }) =>
    ["volume", "heavy"].flatMap((key) => problemsUnder(design, ["approaches", name, key])),
  );
  const routes = design.told.given.diamond
    ? " TL goes through the first junction and left at the second."
    : "";
  return [
    panelHead(
      "Volumes",
      `Vehicles an hour. Type them here or on the plan, or paste cells from a spreadsheet.${routes}`,
    ),
    group(
      null,
      h(".sideways", grid(design, legs)),
      problemNotes(problems),
      legs.some(({ periods }) => periods) &&
        h("p.hint", "Traffic varies within the hour. Changing a volume scales its periods too."),
      h(
        ".buttons",
        h(
          "button.small",
          { onclick: () => chooseImport(design) },
          icon("upload"),
          "Import a count",
        ),
      ),
    ),
    group("All traffic", form(design, "Demand", ["demand"])),
    group("Site trips, speeds, mix and arrivals"),
    legs.map((leg) => traffic(design, leg)),
  ];
}
