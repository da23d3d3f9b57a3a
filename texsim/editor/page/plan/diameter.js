// The handle that sizes a roundabout.

import { clamp } from "../animator/shapes.js";
import { feetIn, lengthUnit } from "../parts/words.js";
import { camera } from "./camera.js";
import { drag, slider } from "./dragging.js";
import { knob, rounded, setting, stepOf } from "./knob.js";

const KEY = ["roundabout", "diameter"];
/** ft. */
const LIMITS = [65, 390];

/** In the file's unit, whether the file gives it or not. */
export const diameterOf = (design) =>
  Math.round(design.told.scene.circle.diameter / feetIn(design));

/** Counter-clockwise from east, the middle of the widest gap between two legs. */
function widestGap(legs) {
  const angles = legs.map(({ bearing }) => (630 - bearing) % 360).sort((a, b) => a - b);
  const gaps = angles.map((angle, k) => (angles[k + 1] ?? angles[0] + 360) - angle);
  const widest = gaps.indexOf(Math.max(...gaps));
  return ((angles[widest] + gaps[widest] / 2) * Math.PI) / 180;
}

export function diameter(design, view) {
  const { circle, junctions } = design.told.scene;
  if (!circle || !design.told.given.roundabout) return null;
  const [[x, y], angle] = [junctions[0], widestGap(design.told.legs)];
  const sized = (size) => setting(KEY, clamp(size, ...LIMITS.map((ft) => rounded(design, ft))));
  const radiusAt = (event) => {
    const [east, north] = camera.pointOf(event);
    return Math.hypot(east - x, north - y);
  };
  const onpointerdown = (down) => {
    const from = radiusAt(down);
    drag(design, down, (event, gesture) => {
      const feet = circle.diameter + 2 * (radiusAt(event) - from);
      gesture.move("set_keys", sized(rounded(design, feet)));
    });
  };
  const label = "Diameter of the roundabout";
  const now = () => design.told.filled.roundabout.diameter ?? diameterOf(design);
  const nudge = (steps) =>
    design.change("set_keys", () => sized(now() + steps * stepOf(design)), label);
  const props = slider(label, now(), `${Math.round(now())} ${lengthUnit(design)}`, nudge);
  const radius = circle.diameter / 2;
  const point = [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  return knob(view, point, "length", angle, { ...props, onpointerdown });
}
