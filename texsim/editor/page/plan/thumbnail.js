// A ready scenario's plan in small, drawn once it scrolls into sight.

import { Ground } from "../animator/ground.js";
import { roadsidesOf } from "../animator/roadside.js";
import { View } from "../animator/view.js";
import { h } from "../core/dom.js";
import { ask } from "../core/server.js";
import { attempt } from "../core/state.js";
import { drawControl } from "./roadside.js";

const [WIDTH, HEIGHT, DENSITY] = [240, 140, 2];
/** ft round the junctions. */
const AROUND = 135;

/** One at a time, so that a click on a tile never waits behind them all. */
let turn = Promise.resolve();

async function draw(canvas) {
  if (!canvas.isConnected) return;
  const scene = await ask("thumbnail", { name: canvas.dataset.ready });
  const radius = (scene.circle?.diameter ?? 0) / 2;
  const reach = (axis) =>
    Math.max(0.6 * radius, ...scene.junctions.map((centre) => Math.abs(centre[axis])));
  const scale = Math.min(WIDTH / 2 / (reach(0) + AROUND), HEIGHT / 2 / (reach(1) + AROUND * 0.58));
  const view = new View(0, 0, scale, WIDTH, HEIGHT, DENSITY);
  const pen = canvas.getContext("2d");
  new Ground(scene, null).draw(pen, view, { obstructions: true });
  drawControl(pen, view, scene, roadsidesOf(scene));
}

const sight = new IntersectionObserver((entries) => {
  for (const { target } of entries.filter(({ isIntersecting }) => isIntersecting)) {
    sight.unobserve(target);
    turn = turn.then(() => attempt(() => draw(target)));
  }
});

export function thumbnail(name) {
  const size = { width: WIDTH * DENSITY, height: HEIGHT * DENSITY };
  return h("canvas", {
    ...size,
    key: name,
    "data-ready": name,
    made: (node) => sight.observe(node),
  });
}
