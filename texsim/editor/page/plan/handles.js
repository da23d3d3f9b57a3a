// What can be dragged on the plan: bearings, bays, detectors, obstructions and a circle.

import { h } from "../core/dom.js";
import { state } from "../core/state.js";
import { bearing } from "./bearings.js";
import { inbound } from "./camera.js";
import { diameter } from "./diameter.js";
import { bays, detector } from "./lengths.js";
import { obstruction } from "./obstructions.js";

export function handles(design, view) {
  if (state.section !== "layout") return null;
  const { scene, legs, given, filled } = design.told;
  return [
    h(
      "g",
      Object.keys(given.signal?.detectors ?? {}).map((index) => detector(design, view, index)),
    ),
    h(
      "g",
      (filled.obstructions ?? []).map((table, index) => obstruction(design, view, table, index)),
    ),
    h(
      "g",
      legs.filter(({ internal }) => !internal).map((leg) => bearing(design, view, leg)),
    ),
    h(
      "g",
      inbound(scene).map((road) => bays(design, view, road)),
    ),
    h("g", diameter(design, view)),
  ];
}
