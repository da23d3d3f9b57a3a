// The round handle by which something on the plan is dragged.

import { clamp } from "../animator/shapes.js";
import { h } from "../core/dom.js";
import { feetIn } from "../parts/words.js";

const GRIPS = {
  bearing: "M-6 2Q0-4 6 2M-5.5-2-6 2l4 .3M5.5-2 6 2l-4 .3",
  length: "M0-4.5V4.5M-2.5-2 0-4.5 2.5-2M-2.5 2 0 4.5 2.5 2",
  point: "",
};

export const stepOf = (design) => (design.units === "metric" ? 1 : 5);
/** Feet as the nearest round number in the file's unit. */
export const rounded = (design, feet, step = stepOf(design)) =>
  Math.round(feet / feetIn(design) / step) * step;
export const setting = (key, value) => ({ edits: [{ key, value }] });

export function knob(view, point, grip, heading, props) {
  const [x, y] = view.pixel(point);
  const turn = `rotate(${90 - (heading * 180) / Math.PI})`;
  return h(
    "g.handle",
    { ...props, class: grip, transform: `translate(${x} ${y})` },
    h("title", `${props["aria-label"]}: drag, or use the arrow keys`),
    h("circle", { r: { bearing: 11, length: 8.5, point: 6 }[grip] }),
    h("path", { d: GRIPS[grip], transform: turn }),
    h(
      "text",
      { y: y < 45 ? 28 : -17, x: clamp(x, 30, view.width - 30) - x },
      props["aria-valuetext"],
    ),
  );
}
