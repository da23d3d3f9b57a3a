// Stop and yield signs, the names of the approaches, the scale bar and the north arrow.

import { stopStation } from "./roadside.js";
import {
  FONT,
  fill,
  INK,
  onLane,
  onRoad,
  pathOf,
  regular,
  roadWidth,
  rounded,
  stroke,
  write,
} from "./shapes.js";

const SIGN_RED = "#c8202a";

function stopSign(pen, size) {
  fill(pen, regular(8, size * 1.08), "#0005");
  fill(pen, regular(8, size), "#fff");
  fill(pen, regular(8, size * 0.9), SIGN_RED);
  write(pen, "STOP", 0, size * 0.04, size * 0.53, "#fff");
}

function yieldSign(pen, size) {
  fill(pen, regular(3, size * 1.42), "#0005");
  fill(pen, regular(3, size * 1.3), SIGN_RED);
  fill(pen, regular(3, size * 0.72), "#fff");
  write(pen, "YIELD", 0, -size * 0.17, size * 0.26, SIGN_RED);
}

/** Each stands upright on the screen, at the curb unless the other side has room sooner. */
export function drawSigns(pen, view, scene, roadsides) {
  const size = view.symbol * 2.4;
  const feet = size / view.scale;
  for (const road of scene.roads.filter((each) => each.to !== null)) {
    const controls = new Set(road.lanes.map((lane) => (lane.branch ? "none" : lane.control)));
    const { left, right } = roadsides.get(road);
    const clear = 3 + 1.25 * feet;
    const aside =
      left < (right ?? Infinity) ? -left - clear : roadWidth(road) + (right ?? 0) + clear;
    let station = stopStation(road) - feet * (controls.has("signal") ? 5.5 : 1);
    for (const [control, sign] of Object.entries({ stop: stopSign, yield: yieldSign })) {
      const slip = road.lanes.at(-1);
      if (slip.branch && slip.control === control) {
        view.inPixels(pen, onLane(road, slip, slip.end, slip.width / 2 + 4 + clear)[0]);
        sign(pen, size);
      }
      if (!controls.has(control)) continue;
      view.inPixels(pen, onRoad(road, station, aside));
      sign(pen, size);
      station -= 2.6 * feet;
    }
  }
}

/** Each approach's name and speed limit, and how many wait beyond its far end. */
export function drawApproachNames(pen, view, replay, time, units) {
  for (const [index, road] of replay.scene.roads.entries()) {
    if (road.from !== null) continue;
    let waiting = 0;
    for (const lane of road.lanes.keys()) {
      waiting += replay.state(`outside.${index}.${lane}`, time).value;
    }
    const lines = [road.name.slice(0, 24), units.speed(road.speed_limit)];
    // A few wait for a moment whenever arrivals bunch, which is no news.
    if (waiting > 3) lines.push(`${waiting} more waiting`);
    pen.font = `600 13px ${FONT}`;
    const width = Math.max(...lines.map((line) => pen.measureText(line).width)) + 12;
    const height = 15 * lines.length + 8;
    const [across, along] = [Math.sin(road.heading), Math.cos(road.heading)].map(Math.abs);
    const aside = roadWidth(road) + 10 + (across * width + along * height) / 2 / view.scale;
    const back = 24 + (8 * view.symbol + (along * width + across * height) / 2) / view.scale;
    view.inPixels(pen, onRoad(road, stopStation(road) - back, aside));
    fill(pen, rounded(-width / 2, -height / 2, width, height, 5), "#fffffff0");
    for (const [k, line] of lines.entries()) {
      const colour = [INK, "#56606c", "#a32018"][k];
      write(pen, line, 0, 15 * k + 12 - height / 2, k ? 11 : 13, colour);
    }
  }
}

export function drawScaleAndNorth(pen, view, units) {
  const perUnit = view.scale / units.perFoot;
  const decade = 10 ** Math.floor(Math.log10(120 / perUnit));
  const length = decade * [5, 2, 1].find((factor) => factor * decade * perUnit <= 120.001);
  const span = length * perUnit;
  view.inPixels(pen);
  pen.translate(view.width - 22, view.height - 20);
  fill(pen, rounded(-span - 32, -22, span + 46, 34, 5), "#ffffffe6");
  const bar = [-span, -span, 0, 0].map((x, k) => [x - 22, k % 3 ? 5 : 0]);
  stroke(pen, pathOf([bar]), INK, 1.5);
  write(pen, `${length} ${units.lengthName}`, -22 - span / 2, -8, 11, INK);
  write(pen, "N", 0, -14, 10, INK);
  const needle = [0, 5, 0, -5].map((x, k) => [x, [-8, 7, 3, 7][k]]);
  fill(pen, pathOf([needle], true), INK);
}
