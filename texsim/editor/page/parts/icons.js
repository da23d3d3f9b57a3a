// Line drawings on a square of 24.

import { h } from "../core/dom.js";

const PATHS = {
  layout:
    "M3 9h4a2 2 0 0 0 2-2V3m6 0v4a2 2 0 0 0 2 2h4m0 6h-4a2 2 0 0 0-2 2v4m-6 0v-4a2 2 0 0 0-2-2H3",
  volumes:
    "M12 21V4M9 7l3-3 3 3m-3 10c0-3-2-4-8-4m2.5-2.5L4 13l2.5 2.5M12 17c0-3 2-4 8-4m-2.5-2.5L20 13l-2.5 2.5",
  signal:
    "M10 2h4a3 3 0 0 1 3 3v14a3 3 0 0 1-3 3h-4a3 3 0 0 1-3-3V5a3 3 0 0 1 3-3zm2 4a1 1 0 1 0 .01 0m-.01 5a1 1 0 1 0 .01 0m-.01 5a1 1 0 1 0 .01 0",
  results: "M4 20h16M7 16v-5m5 5V5m5 11V9",
  alternatives: "M4 5h6v14H4zm10 0h6v14h-6z",
  settings: "M4 7h9m4 0h3M4 17h3m4 0h9M15 5a2 2 0 1 0 .01 0M9 15a2 2 0 1 0 .01 0",
  source: "M9 8l-4 4 4 4m6-8 4 4-4 4",
  animation: "M8 5v14l11-7z",
  report: "M7 3h7l4 4v14H7zm3 9h5m-5 4h5",
  undo: "M8 5 4 9l4 4M4 9h10a5 5 0 0 1 0 10h-3",
  redo: "m16 5 4 4-4 4m4-4H10a5 5 0 0 0 0 10h3",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  fit: "M4 9V4h5m6 0h5v5m0 6v5h-5m-6 0H4v-5",
  close: "M6 6l12 12M18 6 6 18",
  remove: "M5 7h14M10 7V4h4v3M7 7l1 13h8l1-13",
  next: "m9 6 6 6-6 6",
  back: "m15 6-6 6 6 6",
  upload: "M12 16V4M7 9l5-5 5 5M4 16v4h16v-4",
  image: "M4 5h16v14H4zm0 11 5-5 4 4 3-2 4 3M15.5 8a1 1 0 1 0 .01 0",
  warning: "M12 4 2.5 20h19zm0 6v4m0 3v.1",
  error: "M12 3a9 9 0 1 0 .01 0M12 8v5m0 3v.1",
  spark: "M12 3l2 7 7 2-7 2-2 7-2-7-7-2 7-2z",
  figures: "M4 6h16v12H4zm4 4h8m-8 4h5",
  U: "M16 20V9a4 4 0 0 0-8 0v8m-3.5-3.5L8 17l3.5-3.5",
  clockwiseU: "M8 20V9a4 4 0 0 1 8 0v8m3.5-3.5L16 17l-3.5-3.5",
  L: "M16 20v-7a4 4 0 0 0-4-4H5m4-4L5 9l4 4",
  T: "M12 20V4M7.5 8.5 12 4l4.5 4.5",
  R: "M8 20v-7a4 4 0 0 1 4-4h7m-4-4 4 4-4 4",
};

/** `degrees` turns it clockwise, as for an arrow on an approach of that bearing. */
export function icon(name, degrees = 0) {
  const drawing = h("path", { d: PATHS[name], transform: `rotate(${degrees} 12 12)` });
  return h("svg.icon", { viewBox: "0 0 24 24", "aria-hidden": true }, drawing);
}

/** The arrow of a turn. A U-turn goes round by way of the turn across oncoming traffic. */
export function turnIcon(design, turn, degrees = 0) {
  return icon(turn === "U" && design.told.across === "R" ? "clockwiseU" : turn, degrees);
}

/** A button that shows only its icon. */
export function iconButton(name, label, onclick, more = {}) {
  return h("button.bare", { "aria-label": label, title: label, onclick, ...more }, icon(name));
}
