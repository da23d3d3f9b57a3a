// The aerial image beneath the plan: choosing it, moving it, and scaling it by two points.

import { h } from "../core/dom.js";
import { numberIn } from "../core/keys.js";
import { ask, packed } from "../core/server.js";
import { attempt, Refusal, set, state } from "../core/state.js";
import { prompt } from "../parts/dialog.js";
import { feetIn, lengthUnit } from "../parts/words.js";
import { camera } from "./camera.js";
import { drag } from "./dragging.js";

/** By name; null until it has loaded. */
const images = new Map();
const tidy = (value) => Number(value.toFixed(2));

export function imageOf({ aerial }) {
  if (aerial && !images.has(aerial.image)) {
    images.set(aerial.image, null);
    attempt(async () => {
      const image = new Image();
      image.src = (await ask("image", { name: aerial.image })).address;
      await image.decode();
      images.set(aerial.image, image);
    });
  }
  return images.get(aerial?.image) ?? null;
}

/** As a scene has it: in feet and radians. */
export function placed(design) {
  if (!design.aerial) return null;
  const { centre, width, rotation } = design.aerial;
  const feet = feetIn(design);
  return {
    centre: centre.map((each) => each * feet),
    width: width * feet,
    rotation: (rotation * Math.PI) / 180,
  };
}

export async function layAerial(design, file) {
  const [sent] = await packed([file]);
  const { image } = await ask("keep-image", sent);
  const width = Math.round(600 / feetIn(design));
  images.delete(image);
  await design.replace({ aerial: { image, width, centre: [0, 0], rotation: 0 } });
  set({ section: "layout", selection: { kind: "aerial" } });
}

/** The first point stays where it is on the plan. */
async function scaleBy(design, [first, second]) {
  const drawn = Math.hypot(first[0] - second[0], first[1] - second[1]);
  const label = `Distance on the ground, ${lengthUnit(design)}`;
  const words = "How far apart are those two points?";
  const typed = await prompt("Scale the image", words, label, drawn.toFixed(1), "Scale");
  set({ scaling: null });
  if (typed === null) return;
  const factor = numberIn(typed) / drawn;
  const width = tidy(design.aerial.width * factor);
  if (!(width >= 1 && width <= 1e5)) {
    throw new Refusal("Choose two points that lie apart, and give their distance as a number.");
  }
  const centre = design.aerial.centre.map((each, axis) =>
    tidy(first[axis] + (each - first[axis]) * factor),
  );
  await design.replace({ aerial: { ...design.aerial, width, centre } });
}

/** While the image is selected, this covers the plan and takes its drags and clicks. */
export function aerialLayer(design, view) {
  if (state.selection?.kind !== "aerial" || state.section !== "layout" || !design.aerial) {
    state.scaling = null;
    return null;
  }
  const pointOf = (event) => camera.pointOf(event).map((feet) => feet / feetIn(design));
  const cover = { width: view.width, height: view.height };
  if (state.scaling) {
    const onclick = (event) => {
      set({ scaling: [...state.scaling, pointOf(event)] });
      if (state.scaling.length === 2) attempt(() => scaleBy(design, state.scaling));
    };
    const marks = state.scaling.map((point) =>
      view.pixel(point.map((each) => each * feetIn(design))),
    );
    return h(
      "g.scaling",
      h("polyline", { points: marks.join(" ") }),
      marks.map(([cx, cy]) => h("circle", { cx, cy, r: 5 })),
      h("rect", { ...cover, onclick }),
    );
  }
  const onpointerdown = (down) => {
    const [before, from] = [design.aerial, pointOf(down)];
    drag(design, down, (event, { step }) => {
      const centre = pointOf(event).map((each, axis) =>
        tidy(before.centre[axis] + each - from[axis]),
      );
      design.replace({ aerial: { ...before, centre } }, step);
    });
  };
  return h("rect.sliding", { ...cover, onpointerdown });
}

export function aerialPrompt() {
  if (state.selection?.kind !== "aerial" || state.section !== "layout") return null;
  const steps = ["Click a point on the image.", "Click a second point, a known distance away."];
  return h(
    "p.over",
    state.scaling ? (steps[state.scaling.length] ?? "") : "Drag to slide the image under the plan.",
  );
}
