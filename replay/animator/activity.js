// What happens on the ground besides vehicles and signals: detectors, pedestrians and marks.

import { pedestriansAt } from "./motion.js";
import { axisOf, disc, fill, onRoad, pathOf, stroke, write } from "./shapes.js";

/** s for which a detector shows that a vehicle has just entered or left it. */
const FLASH = 0.4;
/** s before and after a marked event for which its place is ringed. */
export const LEAD_IN = 3;
const SHIRTS = ["#ffd23f", "#ff6fb5", "#35e0ff", "#a7f25c"];
const DETECTOR_LOOKS = {
  empty: { edge: "#8fc6ef99", width: 1, dashes: [] },
  entered: { inside: "#d9f1ff88", edge: "#ffffff", width: 3, dashes: [] },
  occupied: { inside: "#5fd0ff30", edge: "#5fd0ff", width: 2, dashes: [] },
  left: { inside: "#5fd0ff18", edge: "#ffffff", width: 2, dashes: [4, 3] },
};

export function detectorState(replay, index, time) {
  const { value, since, before } = replay.state(`detector.${index}`, time);
  if (time - since < FLASH && value > before) return "entered";
  if (value > 0) return "occupied";
  return time - since < FLASH ? "left" : "empty";
}

export function drawDetectors(pen, view, replay, time) {
  view.inFeet(pen);
  for (const [index, { outlines }] of replay.scene.detectors.entries()) {
    const { inside, edge, width, dashes } = DETECTOR_LOOKS[detectorState(replay, index, time)];
    const zones = pathOf(outlines, true);
    const feet = dashes.map((pixels) => pixels / view.scale);
    if (inside) fill(pen, zones, inside);
    stroke(pen, zones, edge, width / view.scale, feet);
  }
}

export function drawPedestrians(pen, view, replay, time) {
  const size = Math.max(1.5, 4.2 / view.scale);
  for (const { crosswalk, number, along, walking } of pedestriansAt(replay, time)) {
    const crossing = replay.scene.crosswalks[crosswalk];
    const axis = axisOf(crossing);
    // The model has everyone on the centreline; spread out, a group can be counted.
    const aside = (((number * 0.618) % 1) - 0.5) * 0.7 * crossing.width;
    view.inFeet(pen, onRoad(axis, along, aside), axis.heading);
    pen.scale(size, size);
    const shoulders = new Path2D();
    shoulders.ellipse(0, 0, 0.78, 1.1, walking ? 0.35 * Math.sin(time * 6) : 0, 0, 2 * Math.PI);
    fill(pen, shoulders, SHIRTS[number % SHIRTS.length]);
    stroke(pen, shoulders, "#14171b", 0.18);
    fill(pen, disc(0, 0, 0.36), "#3a2a20");
  }
}

export function drawMarks(pen, view, replay, time, kind) {
  for (const mark of replay.marks) {
    if (!mark.point || Math.abs(mark.time - time) > LEAD_IN + 0.01) continue;
    if (kind && mark.kind !== kind) continue;
    const radius = Math.max(16, 18 * view.scale);
    view.inPixels(pen, mark.point);
    stroke(pen, disc(0, 0, radius), "#14171b", 4);
    stroke(pen, disc(0, 0, radius), "#fff", 2, time < mark.time ? [6, 5] : []);
    write(pen, mark.words, 0, -radius - 11, 12, "#fff", "#14171b");
  }
}
