// Where signs and signal heads stand, so that they cover no lane.

import { onRoad, pathOf, roadWidth } from "./shapes.js";

/** ft of bare ground that a sign needs, and how far from its road it may be put to find that. */
const ROOM = 14;
const FURTHEST = 36;

/** A free turn's lane may leave the road before the others stop. */
export function stopStation(road) {
  const lanes = road.lanes.filter(({ branch }) => !branch);
  const controlled = lanes.filter(({ control }) => control !== "none");
  return Math.min(...(controlled.length ? controlled : lanes).map(({ end }) => end));
}

/**
 * For each road, the ft from its `right` and `left` edges to bare ground beside the stop line.
 * That is 0 unless another roadway runs alongside, as a free U-turn lane does. It is
 * undefined where there is none near.
 */
export function roadsidesOf(scene) {
  const pavement = pathOf(scene.pavement, true);
  const pen = document.createElement("canvas").getContext("2d");
  const distances = (most, pace) => Array.from({ length: most / pace + 1 }, (_, k) => k * pace);
  const verge = (road, edge, side) =>
    distances(FURTHEST, 2).find((out) =>
      distances(ROOM, 2).every((further) => {
        const point = onRoad(road, stopStation(road) - 8, edge + side * (3 + out + further));
        return !pen.isPointInPath(pavement, ...point, "evenodd");
      }),
    );
  return new Map(
    scene.roads.map((road) => [
      road,
      { right: verge(road, roadWidth(road), 1), left: verge(road, 0, -1) },
    ]),
  );
}
