// The kind of control, and for a signal its phasing and timing.

import { h } from "../core/dom.js";
import { problemsAt, problemsUnder, worst } from "../core/keys.js";
import { say, set } from "../core/state.js";
import { field } from "../parts/fields.js";
import { addButton, group, moreSettings, segments } from "../parts/forms.js";
import { laneArrows, listRow, panelHead } from "../parts/panel.js";
import { problemNotes } from "../parts/problems.js";
import { counted, feetIn, legTitle, TURNS } from "../parts/words.js";
import { diameterOf } from "../plan/diameter.js";
import { choosePhasing } from "./phasing.js";
import { ringDiagram } from "./rings.js";
import { evaluateButton, evaluating, optimising } from "./studies.js";
import { phasePanel, timingTable } from "./timing.js";

function kinds(design) {
  const { control, controls } = design.told;
  const choose = async (kind) => {
    if (!(await design.change("set_control", { kind }))) return;
    if (kind === "roundabout")
      say("Its lanes are sized for the traffic. Undo brings back the old.");
    if (control === "roundabout")
      say("The lanes are still the roundabout's. Change them in Layout.");
  };
  return segments("Kind of control", Object.entries(controls), control, choose);
}

function roundabout(design) {
  const { given, scene } = design.told;
  const key = ["roundabout", "lanes"];
  const counts = [
    [null, "As the entries need"],
    [2, "Two all the way round"],
  ];
  const entry = (leg) =>
    listRow(
      { kind: "leg", approach: leg.name },
      worst(problemsUnder(design, ["approaches", leg.name])),
      h("span", legTitle(leg)),
      h(
        "span.lanes",
        leg.lanes.map((lane) => laneArrows(leg, lane)),
      ),
    );
  const circle = scene?.circle;
  const now = given.roundabout.lanes ?? null;
  return [
    group(
      "Circulating lanes",
      segments("Circulating lanes", counts, now === 1 ? null : now, (lanes) =>
        design.set(key, lanes),
      ),
      circle && h("p.hint", `It has ${counted(circle.circulating, "lane")} at its widest.`),
      problemNotes([...problemsAt(design, ["roundabout"]), ...problemsUnder(design, key)]),
      field(design, "Roundabout", ["roundabout", "diameter"], {
        implied: circle && diameterOf(design),
      }),
      field(design, "Roundabout", ["roundabout", "lane_width"], {
        implied: circle && Number((circle.width / feetIn(design)).toFixed(1)),
      }),
      field(design, "Roundabout", ["roundabout", "apron"]),
    ),
    group(
      "Entries",
      h(".rows", design.told.legs.map(entry)),
      h("p.hint", "Every entry yields. Choose one to give it a second lane or a bypass."),
    ),
    moreSettings(
      design,
      "Roundabout",
      ["roundabout"],
      ["diameter", "lane_width", "apron"],
      "Circulating lanes by entry",
    ),
  ];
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
              h(
                "button.small",
                { onclick: () => choosePhasing(design) },
                `${TURNS[design.told.across]}-turn phasing`,
              ),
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
    told.signal ? signal(design) : told.given.roundabout ? roundabout(design) : signs(design),
  ];
}
