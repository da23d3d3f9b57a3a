// Pieces that several panels share.

import { h } from "../core/dom.js";
import { set } from "../core/state.js";
import { icon } from "./icons.js";

/** `up` is the label and the selection of the panel that this one lies within. */
export function panelHead(title, hint, up) {
  const back = up && h("button.back", { onclick: () => choose(up[1]) }, icon("back"), up[0]);
  return h("header.head", back, h("h2", { tabindex: -1 }, title), hint && h("p.hint", hint));
}

/** The button that was pressed goes with its panel, so the focus moves to the new one. */
function choose(selection) {
  set({ selection, section: "layout" });
  queueMicrotask(() => document.querySelector(".panel h2")?.focus());
}

export function listRow(selection, level, label, more) {
  const mark = level && h("span.mark", { class: level }, icon(level));
  return h(
    "button.row",
    { onclick: () => choose(selection) },
    h("span.label", label, mark),
    more,
    icon("next"),
  );
}

/** A lane's turns as one road marking. */
export function laneArrows(leg, lane) {
  const turns = new Set(
    leg.turns.filter(({ exit }) => lane.exits.includes(exit)).map(({ turn }) => turn),
  );
  const shapes = {
    U: "M12 22V10a3.5 3.5 0 0 0-7 0v5m-2.5-2.5L5 15.5l2.5-3",
    L: "M12 22v-6c0-3-2-4.5-8-4.5M7 8.5l-3 3 3 3",
    T: "M12 22V3M9 6l3-3 3 3",
    R: "M12 22v-6c0-3 2-4.5 8-4.5m-3-3 3 3-3 3",
  };
  const path = h("path", { d: [...turns].map((turn) => shapes[turn]).join("") });
  return h(
    "svg.marking",
    { viewBox: "0 0 24 24", role: "img", "aria-label": lane.turns.join(" ") },
    path,
  );
}
