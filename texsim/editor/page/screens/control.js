// The kind of control, and for a signal its phasing and timing.

import { h } from "../core/dom.js";
import { problemsAt, problemsUnder } from "../core/keys.js";
import { set } from "../core/state.js";
import { field } from "../parts/fields.js";
import { addButton, group, moreSettings } from "../parts/forms.js";
import { panelHead } from "../parts/panel.js";
import { problemNotes } from "../parts/problems.js";
import { legTitle } from "../parts/words.js";
import { choosePhasing } from "./phasing.js";
import { ringDiagram } from "./rings.js";
import { evaluateButton, evaluating, optimising } from "./studies.js";
import { phasePanel, timingTable } from "./timing.js";

function kinds(design) {
  const { control, controls } = design.told;
  const choice = ([kind, label]) =>
    h(
      "button",
      {
        "aria-pressed": kind === control,
        onclick: () => kind === control || design.change("set_control", { kind }),
      },
      label,
    );
  return h(
    ".segments.even",
    { role: "group", "aria-label": "Kind of control" },
    Object.entries(controls).map(choice),
  );
}

function signs(design) {
  const legs = design.told.legs.filter(({ lanes, bypass }) => lanes.length && !bypass);
  const row = (leg) =>
    field(design, "Approach", ["approaches", leg.name, "control"], { label: legTitle(leg) });
  return group("Signs", legs.map(row));
}

async function addPhase(design) {
  const before = design.told.signal.phases;
  if (!(await design.change("add_phase"))) return;
  const index = Object.keys(design.told.signal.phases).find((number) => !before[number]);
  set({ selection: { kind: "phase", index } });
}

function signal(design) {
  const isTexas = design.told.signal.type === "texas_diamond";
  const general = [
    ...problemsAt(design, ["signal"]),
    ...problemsUnder(design, ["signal", "rings"]),
  ];
  return [
    group(
      null,
      ringDiagram(design),
      problemNotes(general),
      !isTexas &&
        h(
          ".line",
          h("span.hint", "Drag an edge to change a split, or a phase to change the order."),
          h(
            ".buttons",
            !design.told.given.diamond &&
              h("button.small", { onclick: () => choosePhasing(design) }, "Standard phasing"),
            addButton("Phase", () => addPhase(design)),
          ),
        ),
      phasePanel(design),
    ),
    optimising(design),
    group(
      null,
      timingTable(design),
      design.told.signal.standard &&
        h(
          "p.hint",
          "Grey times are worked out from the lanes, speeds and volumes, and follow them.",
        ),
    ),
    moreSettings(
      design,
      "Signal",
      ["signal"],
      ["phases", "type"],
      "Overlaps, detectors, coordination and more",
    ),
  ];
}

export function control(design) {
  const { told } = design;
  return [
    h(".line.titled", panelHead("Control"), evaluateButton(design)),
    group(null, kinds(design)),
    evaluating(design),
    told.signal ? signal(design) : signs(design),
  ];
}
