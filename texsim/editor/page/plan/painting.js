// The canvas: the street, its signs and detectors, and each lane's queue.

import { Ground } from "../animator/ground.js";
import { roadsidesOf } from "../animator/roadside.js";
import { fill, onRoad, pathOf, stroke } from "../animator/shapes.js";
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

/** A lane between two stations. `share` is how much of its width. */
export function strip(road, lane, start, end, share = 1) {
  const half = (share * lane.width) / 2;
  const corners = [
    [start, -half],
    [end, -half],
    [end, half],
    [start, half],
  ];
  return corners.map(([station, aside]) => onRoad(road, station, lane.offset + aside));
}

function groundOf(design, image) {
  const { scene } = design.told;
  if (ground.scene !== scene || ground.aerial !== design.aerial || ground.image !== image) {
    const street = new Ground({ ...scene, aerial: placed(design) }, image);
    ground = { scene, aerial: design.aerial, image, street, roadsides: roadsidesOf(scene) };
  }
  return ground;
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
      // Along the lane's edge, which leaves its arrows in sight, and across it at the back.
      const edge = { ...lane, offset: lane.offset + 0.3 * lane.width };
      const colour = isStale(design) ? "#8b929c" : (LOS_COLOURS[longest.los]?.[0] ?? "#cfd6df");
      fill(pen, pathOf([strip(road, edge, back, lane.end, 0.24)], true), colour);
      fill(pen, pathOf([strip(road, lane, back, back + 3 / view.scale, 0.84)], true), colour);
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
