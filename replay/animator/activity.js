// What happens on the ground besides vehicles and signals: detectors, pedestrians and marks.

import { pedestriansAt } from "./motion.js";
import {
  axisOf,
  clamp,
  disc,
  FONT,
  fill,
  onRoad,
  pathOf,
  rounded,
  stroke,
  write,
} from "./shapes.js";

/** s for which a detector shows that a vehicle has just entered or left it. */
const FLASH = 0.4;
/** s before and after a marked event for which its place is ringed. */
export const LEAD_IN = 3;
/** Pixels. */
const LABEL_HEIGHT = 15;
const SHIRTS = ["#e0219a", "#7a3df0", "#0a84e0", "#00a37a"];
const HEADS = ["#f3cfa4", "#3a2a20", "#d9a066"];
const DETECTOR_LOOKS = {
  empty: { edge: "#8fc6ef99", width: 1, dashes: [] },
  entered: { inside: "#d9f1ff38", edge: "#ffffff", width: 2, dashes: [] },
  occupied: { inside: "#5fd0ff26", edge: "#5fd0ffcc", width: 1.5, dashes: [] },
  left: { inside: "#5fd0ff14", edge: "#ffffffcc", width: 1.5, dashes: [4, 3] },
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

/** Seen from above, with x along the crosswalk. `stride` is how far ahead the left foot is. */
function drawPerson(pen, number, stride) {
  const shoulders = rounded(-0.6, -1.1, 1.2, 2.2, 0.6);
  stroke(pen, shoulders, "#fff", 0.4);
  for (const side of stride ? [1, -1] : []) {
    fill(pen, rounded(side * stride - 0.4, side * 0.42 - 0.24, 0.8, 0.48, 0.24), "#14171b");
  }
  fill(pen, shoulders, SHIRTS[number % SHIRTS.length]);
  fill(pen, disc(0, 0, 0.46), HEADS[number % HEADS.length]);
}

export function drawPedestrians(pen, view, replay, time) {
  const size = Math.max(1.7, Math.min(6.5 / view.scale, 5));
  for (const { crosswalk, number, along, walking } of pedestriansAt(replay, time)) {
    const crossing = replay.scene.crosswalks[crosswalk];
    const axis = axisOf(crossing);
    // The model has everyone on the centreline, and all who wait at one spot behind the curb.
    // Spread out, a group can be counted.
    const aside = (((number * 0.618) % 1) - 0.5) * 0.8 * crossing.width;
    const offRoad = along - clamp(along, 0, axis.length);
    const station = along + offRoad * ((number * 0.414) % 1);
    view.inFeet(pen, onRoad(axis, station, aside), axis.heading);
    pen.scale(size, size);
    drawPerson(pen, number, walking ? 0.8 * Math.sin(1.3 * along + number) : 0);
  }
}

/** Where a label can go: at its own place, or else above those that it would overprint. */
function clearOf(labels, label) {
  const hits = (other) =>
    Math.abs(other.x - label.x) < (other.width + label.width) / 2 &&
    Math.abs(other.y - label.y) < LABEL_HEIGHT;
  const other = labels.find(hits);
  return other ? clearOf(labels, { ...label, y: other.y - LABEL_HEIGHT - 1 }) : label;
}

export function drawMarks(pen, view, replay, time, kind) {
  const labels = [];
  pen.font = `600 12px ${FONT}`;
  for (const mark of replay.marks) {
    if (!mark.point || Math.abs(mark.time - time) > LEAD_IN + 0.01) continue;
    if (kind && mark.kind !== kind) continue;
    const radius = Math.max(16, 18 * view.scale);
    view.inPixels(pen, mark.point);
    stroke(pen, disc(0, 0, radius), "#14171b", 4);
    stroke(pen, disc(0, 0, radius), "#fff", 2, time < mark.time ? [6, 5] : []);
    const [x, y] = view.pixel(mark.point);
    const width = pen.measureText(mark.words).width + 6;
    labels.push(clearOf(labels, { words: mark.words, x, y: y - radius - 11, width }));
  }
  view.inPixels(pen);
  for (const { words, x, y } of labels) write(pen, words, x, y, 12, "#fff", "#14171b");
}
