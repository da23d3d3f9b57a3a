// The canvas: the street, its signs and detectors, and each lane's queue.

import { Ground } from "../animator/ground.js";
import { roadsidesOf } from "../animator/roadside.js";
import { fill, onLane, pathOf, stroke } from "../animator/shapes.js";
import { drawScaleAndNorth } from "../animator/signs.js";
import { unitsOf } from "../animator/words.js";
import { isStale } from "../core/results.js";
import { state } from "../core/state.js";
import { LOS_COLOURS, queueOf } from "../parts/figures.js";
import { feetIn } from "../parts/words.js";
import { imageOf, placed } from "./aerial.js";
import { camera, inbound } from "./camera.js";
import { drawControl } from "./roadside.js";

const LAYERS = { aerial: true, obstructions: true };

let ground = {};
let painted = [];

/** A lane between two stations. `share` is how much of its width, and `aside` ft move it over. */
export function strip(road, lane, start, end, share = 1, aside = 0) {
  const half = (share * lane.width) / 2;
  const curve = [...(road.axis ?? []), ...(lane.branch ?? [])].map(({ station }) => station);
  const between = curve.filter((each) => each > start && each < end).sort((a, b) => a - b);
  const edge = (side) =>
    [start, ...between, end].map((station) => onLane(road, lane, station, aside + side)[0]);
  return [...edge(-half), ...edge(half).reverse()];
}

function groundOf(design, image) {
  const { scene } = design.told;
  if (ground.scene !== scene || ground.aerial !== design.aerial || ground.image !== image) {
    const street = new Ground({ ...scene, aerial: placed(design) }, image);
    ground = { scene, aerial: design.aerial, image, street, roadsides: roadsidesOf(scene) };
  }
  return ground;
}

function nearestOpen({ lanes }, index, station) {
  const isOpen = ({ closed }) => !closed || station < closed[0] || station > closed[1];
  const away = (lane) => Math.abs(lanes.indexOf(lane) - index);
  return lanes.filter(isOpen).sort((one, other) => away(one) - away(other))[0] ?? lanes[index];
}

/** Each lane shows the longest queue of the movements that use it. */
function drawQueues(pen, view, design) {
  view.inFeet(pen);
  for (const road of inbound(design.told.scene)) {
    for (const [index, lane] of road.lanes.entries()) {
      const [longest] = (design.leg(road.name)?.movements ?? [])
        .filter(({ lanes }) => lanes.includes(index))
        .map(({ name }) => design.results.movements[name])
        .filter(queueOf)
        .sort((one, other) => queueOf(other) - queueOf(one));
      if (!longest) continue;
      const back = Math.max(lane.start, lane.end - queueOf(longest) * feetIn(design));
      // What does not fit in a bay waits in the lane beside it.
      const opens = lane.closed && lane.closed[1] < lane.end ? lane.closed[1] : back;
      // Along the lane's edge, which leaves its arrows in sight, and across it at the back.
      const edge = strip(road, lane, Math.max(back, opens), lane.end, 0.24, 0.3 * lane.width);
      const colour = isStale(design) ? "#8b929c" : (LOS_COLOURS[longest.los]?.[0] ?? "#cfd6df");
      fill(pen, pathOf([edge], true), colour);
      const holder = back < opens ? nearestOpen(road, index, back) : lane;
      const spill = strip(road, holder, back, Math.max(back, opens), 0.24, -0.3 * lane.width);
      fill(pen, pathOf([spill], true), colour);
      fill(pen, pathOf([strip(road, holder, back, back + 3 / view.scale, 0.84)], true), colour);
    }
  }
}

export function paint(design, view) {
  const { canvas } = camera;
  const image = imageOf(design);
  const { street, roadsides, scene } = groundOf(design, image);
  const queues = !state.hideFigures && design.results;
  const inputs = [canvas, street, queues, isStale(design), ...Object.values(view)];
  if (inputs.every((each, index) => each === painted[index])) return;
  painted = inputs;
  const [width, height] = [view.width, view.height].map((side) => Math.round(side * view.density));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d", { alpha: false });
  street.draw(pen, view, LAYERS);
  if (queues) drawQueues(pen, view, design);
  view.inFeet(pen);
  const zones = scene.zones.map(({ outline }) => outline);
  stroke(pen, pathOf(zones, true), "#8fd0ff77", 1 / view.scale);
  drawControl(pen, view, scene, roadsides);
  drawScaleAndNorth(pen, view, unitsOf(scene));
}
