// The panel beside the plan: the whole site, or whatever is selected on it.

import { h } from "../core/dom.js";
import { at, problemsAt, problemsUnder, worst } from "../core/keys.js";
import { say, set, state } from "../core/state.js";
import { field } from "../parts/fields.js";
import { addButton, form, group, segments } from "../parts/forms.js";
import { icon } from "../parts/icons.js";
import { laneArrows, listRow, panelHead } from "../parts/panel.js";
import { problemNotes } from "../parts/problems.js";
import { feetIn, legTitle } from "../parts/words.js";
import { layAerial } from "../plan/aerial.js";
import { camera } from "../plan/camera.js";
import { aerialPanel, crosswalkPanel, detectorPanel, obstructionPanel } from "./furniture.js";
import { chooseFiles } from "./importing.js";
import { lanePanel, legPanel } from "./leg.js";

const MOST_LEGS = 6;
const PANELS = {
  leg: legPanel,
  lane: lanePanel,
  detector: detectorPanel,
  crosswalk: crosswalkPanel,
  obstruction: obstructionPanel,
  aerial: aerialPanel,
};

function legs(design) {
  const all = design.told.legs.filter(({ bypass }) => !bypass);
  const row = (leg) =>
    listRow(
      { kind: "leg", approach: leg.name },
      worst(problemsUnder(design, ["approaches", leg.name])),
      [h("b.code", leg.name), h("span", legTitle(leg) !== leg.name && legTitle(leg))],
      h(
        "span.lanes",
        leg.lanes.map((lane) => laneArrows(leg, lane)),
      ),
    );
  const mayAdd = !design.told.given.diamond && all.length < MOST_LEGS;
  return group(
    "Legs",
    h(".rows", all.map(row)),
    problemNotes(problemsAt(design, ["approaches"])),
    mayAdd && addButton("Add a leg", () => design.change("add_leg")),
  );
}

function kindOfSite(design) {
  const { diamond } = design.told.given;
  const kinds = [
    [false, "Intersection"],
    [true, "Diamond interchange"],
  ];
  return [
    segments("Kind of site", kinds, Boolean(diamond), (wanted) =>
      design.change("set_diamond", { wanted }),
    ),
    diamond && [
      form(design, "Diamond", ["diamond"]),
      problemNotes(problemsAt(design, ["diamond"])),
    ],
  ];
}

function drivingSide(design) {
  const onEdit = async ({ value }) => {
    const [side, before] = [value ?? "right", design.text];
    if (!(await design.change("set_drive_on", { side })) || design.text === before) return;
    const phases = design.told.signal ? ", and the signal has standard phasing" : "";
    say(`The volumes are as they were. The lanes have changed sides${phases}.`);
  };
  return field(design, "Scenario", ["drive_on"], { onEdit });
}

/** A building in a corner that is clear of the pavement. */
async function addObstruction(design) {
  const { pavement } = design.told.scene;
  const pen = camera.canvas.getContext("2d");
  const paved = new Path2D(pavement.map((ring) => `M${ring.join(" ")}Z`).join(""));
  const others = design.told.given.obstructions ?? [];
  const square = (east, north, near) =>
    [
      [0, 0],
      [40, 0],
      [40, 40],
      [0, 40],
    ].map(([x, y]) => [east * (near + x), north * (near + y)]);
  const corners = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  const places = [55, 80, 120, 200].flatMap((near) =>
    corners.map((corner) => square(...corner, near)),
  );
  pen.resetTransform();
  const clear = places.filter(
    (outline) => !outline.some((point) => pen.isPointInPath(paved, ...point)),
  );
  const outline = clear[others.length % clear.length] ?? places.at(-1);
  const polygon = outline.map((point) => point.map((feet) => Math.round(feet / feetIn(design))));
  if (await design.set(["obstructions"], [...others, { name: "Building", polygon }])) {
    set({ selection: { kind: "obstruction", index: others.length } });
  }
}

function surroundings(design) {
  const obstructions = at(design.told.filled, ["obstructions"]) ?? [];
  const row = ({ name }, index) =>
    listRow(
      { kind: "obstruction", index },
      worst(problemsUnder(design, ["obstructions", index])),
      name || `Obstruction ${index + 1}`,
    );
  const chooseAerial = () =>
    chooseFiles({ accept: "image/png,image/jpeg" }, ([file]) => layAerial(design, file));
  return group(
    "Surroundings",
    h(
      ".rows",
      obstructions.map(row),
      design.aerial && listRow({ kind: "aerial" }, null, `Aerial image: ${design.aerial.image}`),
    ),
    problemNotes(problemsAt(design, ["obstructions"])),
    h(
      ".buttons",
      design.told.scene && addButton("Sight obstruction", () => addObstruction(design)),
      !design.aerial && h("button.small", { onclick: chooseAerial }, icon("image"), "Aerial image"),
    ),
  );
}

export function layout(design) {
  const chosen = PANELS[state.selection?.kind]?.(design, state.selection);
  return (
    chosen || [
      panelHead(
        "Layout",
        "Click a lane or a leg to change it. Drag the round handles to turn a leg or lengthen a bay.",
      ),
      group(null, field(design, "Scenario", ["name"]), drivingSide(design), kindOfSite(design)),
      legs(design),
      surroundings(design),
    ]
  );
}
