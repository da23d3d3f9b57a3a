// The signs at the roadside, and an unlit symbol for a signal, since nothing is running.

import { stopStation } from "../animator/roadside.js";
import { disc, fill, onRoad, roadWidth, rounded } from "../animator/shapes.js";
import { drawSigns } from "../animator/signs.js";

const LAMPS = ["#ef4b4b", "#f3c531", "#35d07f"];

export function drawControl(pen, view, scene, roadsides) {
  drawSigns(pen, view, scene, roadsides);
  const lamp = Math.max(view.symbol, 5.5) * 1.4;
  for (const road of scene.roads) {
    if (road.to === null || !road.lanes.some(({ control }) => control === "signal")) continue;
    // Beside a slip lane, it stands on the island.
    const lanes = road.lanes.filter(({ branch }) => !branch);
    const verge = lanes.length < road.lanes.length ? -3 : (roadsides.get(road).right ?? 0);
    const aside = roadWidth({ lanes }) + verge + 3 + (1.5 * lamp) / view.scale;
    view.inPixels(pen, onRoad(road, stopStation(road) - 1, aside));
    fill(pen, rounded(-0.65 * lamp, -1.65 * lamp, 1.3 * lamp, 3.3 * lamp, 0.4 * lamp), "#1d232b");
    for (const [k, colour] of LAMPS.entries())
      fill(pen, disc(0, (k - 1) * lamp, 0.38 * lamp), colour);
  }
}
