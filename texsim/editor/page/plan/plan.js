// The plan: the animator's drawing, with what can be chosen and dragged laid over it.

import { watchPanAndZoom } from "../animator/gestures.js";
import { h } from "../core/dom.js";
import { isStale } from "../core/results.js";
import { set, state } from "../core/state.js";
import { iconButton } from "../parts/icons.js";
import { aerialLayer, aerialPrompt } from "./aerial.js";
import { camera } from "./camera.js";
import { cards } from "./cards.js";
import { handles } from "./handles.js";
import { paint } from "./painting.js";
import { targets } from "./targets.js";

/** What lies under the cards, which make way while it is selected. */
const BENEATH = ["aerial", "obstruction"];
const ZOOM = 1.4;
const PANS = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };
const KEYS = {
  "+": () => camera.zoom(ZOOM),
  "=": () => camera.zoom(ZOOM),
  "-": () => camera.zoom(1 / ZOOM),
  0: () => camera.fit(),
};

function onkeydown(event) {
  if (event.ctrlKey || event.metaKey || event.defaultPrevented) return;
  if (PANS[event.key]) camera.pan(...PANS[event.key]);
  else if (KEYS[event.key]) KEYS[event.key]();
  else return;
  event.preventDefault();
}

function watch(surface) {
  camera.watch(surface);
  watchPanAndZoom(surface, camera, { wantsWheel: () => true });
}

function tools() {
  const toggle = () => set({ hideFigures: !state.hideFigures });
  return h(
    ".tools",
    iconButton("plus", "Zoom in", KEYS["+"]),
    iconButton("minus", "Zoom out", KEYS["-"]),
    iconButton("fit", "Show the whole intersection", KEYS[0]),
    iconButton("figures", "Figures on the plan", toggle, { "aria-pressed": !state.hideFigures }),
    !state.hideFigures &&
      h(
        "span.legend",
        h(
          "svg",
          { viewBox: "0 0 22 10", "aria-hidden": true },
          h("path", { d: "M0 0h3v7h19v3H0z" }),
        ),
        "95% queue",
      ),
  );
}

export function plan(design) {
  const { scene, drawn } = design.told;
  const view = scene && camera.viewOf(design);
  if (view) paint(design, view);
  const surface = {
    made: watch,
    tabindex: 0,
    role: "group",
    "aria-label": "Plan. Tab reaches each lane; arrow keys pan; plus and minus zoom.",
    onkeydown,
    onclick: ({ target, currentTarget }) => target === currentTarget && set({ selection: null }),
  };
  return h(
    ".plan",
    { class: [isStale(design) && "stale", !drawn && "undrawn"] },
    h("canvas", { made: (canvas) => Object.assign(camera, { canvas }), hidden: !scene }),
    h(
      "svg.surface",
      surface,
      view && [
        h("g", targets(design, view)),
        h("g", handles(design, view)),
        aerialLayer(design, view),
      ],
    ),
    h(
      ".cards",
      view && !state.hideFigures && !BENEATH.includes(state.selection?.kind) && cards(design, view),
    ),
    !drawn &&
      h(
        "p.over",
        scene ? "This is the last plan that could be drawn." : "There is no plan to draw yet.",
      ),
    aerialPrompt(),
    tools(),
  );
}
