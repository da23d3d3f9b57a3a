// The timing table, with a column for each phase as on a controller, and one phase's movements.

import { h } from "../core/dom.js";
import { numberIn, problemsUnder } from "../core/keys.js";
import { set, state } from "../core/state.js";
import { helpOf, input } from "../parts/fields.js";
import { form, moreSettings, removeButton } from "../parts/forms.js";
import { iconButton, turnIcon } from "../parts/icons.js";
import { problemNotes } from "../parts/problems.js";
import { labelOf } from "../parts/words.js";
import { phaseArrows, shownPlan } from "./rings.js";
import { gridKeys } from "./volumes.js";

const CLEARANCES = ["yellow", "red", "walk", "ped_clearance"];
const rowsOf = ({ type }) =>
  type === "pretimed"
    ? ["green", ...CLEARANCES]
    : ["min_green", "passage", "max_green", ...CLEARANCES, "recall"];
const NEXT = { none: "protected", protected: "permitted", permitted: null };

/** The splits or greens by which the timing plan on show overrules the phases' own. */
function planRow(design, numbers) {
  const index = shownPlan(design.told.signal);
  const plan = design.told.signal.plans[index];
  const table = plan?.cycle ? "splits" : Object.keys(plan?.greens ?? {}).length && "greens";
  if (!table) return null;
  const name = table === "splits" ? "split" : "green";
  const cell = (number) => {
    const onchange = ({ target: { value } }) =>
      design.set(
        ["signal", "plans", index, table, number],
        numberIn(value) || value.trim() || null,
      );
    const label = `Phase ${number} ${name} in plan ${index + 1}`;
    return h(
      "td",
      h("input.number", { value: plan[table]?.[number], onchange, "aria-label": label }),
    );
  };
  return h(
    "tr",
    h("th.words", { scope: "row" }, h("b", `Plan ${index + 1} ${name}`)),
    numbers.map(cell),
  );
}

function coordination(design) {
  const index = shownPlan(design.told.signal);
  if (!design.told.signal.plans[index]?.cycle) return null;
  const key = ["signal", "plans", index];
  return [
    h(".coordination", form(design, "Plan", key, { only: ["cycle", "offset"] })),
    problemNotes(problemsUnder(design, [...key, "splits"])),
  ];
}

export function timingTable(design) {
  const { signal } = design.told;
  const numbers = Object.keys(signal.phases);
  const heading = (index) => {
    const props = {
      "aria-label": `Movements of phase ${index}`,
      onclick: () => set({ selection: { kind: "phase", index } }),
    };
    return h(
      "th",
      { scope: "col" },
      h("button.bare", props, `Φ${index}`, phaseArrows(design, signal.phases[index])),
    );
  };
  const row = (name) => {
    const spec = state.fields.Phase[name];
    const cell = (number) =>
      h(
        "td",
        input(
          design,
          "Phase",
          ["signal", "phases", number, name],
          `Phase ${number} ${labelOf(name).toLowerCase()}`,
          { brief: true },
        ),
      );
    const label = labelOf(name).replace("Pedestrian", "Ped.");
    return h(
      "tr",
      h("th.words", { scope: "row", "data-help": helpOf(design, spec, [name]) }, label),
      numbers.map(cell),
    );
  };
  const problems = problemsUnder(design, ["signal", "phases"]).map((problem) =>
    problem.key[2] && !/phase \d/i.test(problem.fault)
      ? { ...problem, fault: `Phase ${problem.key[2]}: ${problem.fault}` }
      : problem,
  );
  return [
    h(
      ".sideways",
      h(
        "table.grid.timing",
        { onkeydown: gridKeys, "aria-label": "Timing, in seconds" },
        h("thead", h("tr", h("th.words", "Seconds"), numbers.map(heading))),
        h("tbody", planRow(design, numbers), rowsOf(signal).map(row)),
      ),
    ),
    coordination(design),
    problemNotes(problems),
  ];
}

export function phasePanel(design) {
  const { signal, legs } = design.told;
  const index = state.selection?.kind === "phase" && state.selection.index;
  const phase = signal.phases[index];
  if (!phase) return null;
  const movement = (leg, { name, turn }) => {
    const how = ["protected", "permitted"].find((kind) => phase[kind].includes(name)) ?? "none";
    const onclick = () =>
      design.change("serve", { phase: Number(index), movement: name, how: NEXT[how] });
    const label = `${name}: ${how === "none" ? "not served" : how}`;
    return h(
      "button",
      { class: how, onclick, "aria-label": label, title: label },
      turnIcon(design, turn, leg.bearing),
    );
  };
  const approach = (leg) =>
    leg.movements.length > 0 &&
    !leg.bypass &&
    h(
      "div",
      h("b", leg.name),
      h(
        ".turns",
        leg.movements.map((each) => movement(leg, each)),
      ),
    );
  const remove = async () =>
    (await design.change("remove_phase", { phase: Number(index) })) && set({ selection: null });
  return h(
    "section.phase-panel",
    { "aria-label": `Phase ${index} settings` },
    h(
      ".line",
      h("h3", `Phase ${index}`),
      h(
        "span.hint",
        "Click a movement to make it ",
        h("span.key.protected", "protected"),
        ", ",
        h("span.key.permitted", "permitted"),
        " or off.",
      ),
      signal.type !== "texas_diamond" && removeButton("Remove", remove),
      iconButton("close", "Close", () => set({ selection: null })),
    ),
    h(".served", legs.map(approach)),
    moreSettings(
      design,
      "Phase",
      ["signal", "phases", index],
      ["protected", "permitted", ...rowsOf(signal)],
    ),
  );
}
