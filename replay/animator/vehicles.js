// Vehicles to scale. Each unit is drawn about its centre, with x ahead and y to its left.

import { Flag } from "./frames.js";
import { disc, fill, INK, pathOf, rounded, stroke, write } from "./shapes.js";

const CRASHED = "#e01e1e";
const BLOCKED = "#ff8c1a";
const BEACONS = ["#ff1f4b", "#2f7bff"];
const GLASS = "#1e2a38";
const CARGO = "#eef0f2";
const CAB_LENGTH = 8.5;
/** Pixels a foot below which glass and rounded corners would be smudges, and slow ones. */
const DETAILED = 1;

/** A pane of glass across the body, given by the place and half-width of its two edges. */
const pane = (back, backHalf, front, frontHalf) => [
  [back, -backHalf],
  [front, -frontHalf],
  [front + 0.35 * Math.sign(front), 0],
  [front, frontHalf],
  [back, backHalf],
];

function carOf(length, width) {
  const [nose, side] = [length / 2, width / 2];
  const corners = [0.5, 0.75, 0.75, 0.5].map((share) => share * side);
  const sideWindow = (sign) =>
    [-0.44, 0.1, 0.3, -0.58].map((x, k) => [x * nose, sign * side * (k < 2 ? 0.7 : 0.86)]);
  const glass = [
    pane(0.14 * nose, 0.62 * side, 0.42 * nose, 0.78 * side),
    pane(-0.5 * nose, 0.6 * side, -0.68 * nose, 0.72 * side),
    sideWindow(1),
    sideWindow(-1),
  ];
  return { body: rounded(-nose, -side, length, width, corners), glass: pathOf(glass, true) };
}

function heavyOf(length, width, { type, units }, place) {
  const [nose, side] = [length / 2, width / 2];
  const box = (from, to, half = side, radii = 0.4) =>
    rounded(from, -half, to - from, 2 * half, radii);
  const windshield = (at) => pathOf([pane(at - 1.3, 0.72 * side, at, 0.86 * side)], true);
  if (type === "bus" || type === "rail") {
    const glass = place ? null : windshield(nose - 0.9);
    return { body: box(-nose, nose, side, 1.2), glass, cargo: box(-0.5 * nose, 0, 0.55 * side) };
  }
  if (place) return { body: box(-nose, nose), cargo: box(0.5 - nose, nose - 0.5, side - 0.9) };
  const back = nose - Math.min(CAB_LENGTH, length / 2);
  return {
    frame: box(-nose, back, 0.8 * side),
    body: box(back, nose, side, [0.5, 1.8, 1.8, 0.5]),
    glass: windshield(nose - 0.3 * (nose - back)),
    cargo: units.length === 1 ? box(-nose, back - 0.6) : null,
  };
}

function bicycleOf(length, width) {
  const body = rounded(-0.9, -width / 2, 1.5, width, 0.7);
  return { frame: rounded(-length / 2, -0.2, length, 0.4, 0.2), body, glass: disc(0.2, 0, 0.45) };
}

/** For each class, the shapes of each of its units. */
export function bodiesOf(classes) {
  return classes.map((kind) =>
    kind.units.map(([length, width], place) => {
      const light = length < 22 && kind.units.length === 1;
      const shaped = kind.type === "bicycle" ? bicycleOf : light ? carOf : heavyOf;
      const shadow = rounded(
        -length / 2 - 0.3,
        -width / 2 - 0.3,
        length + 0.6,
        width + 0.6,
        width / 3,
      );
      return { length, width, shadow, ...shaped(length, width, kind, place) };
    }),
  );
}

function lamp(pen, x, y, size, colour) {
  pen.fillStyle = colour;
  pen.fillRect(x - 0.4 * size, y - 0.6 * size, 0.8 * size, 1.2 * size);
}

function drawLights(pen, view, { length, width }, flags, first, last, look) {
  const size = Math.max(1.6, 2.6 / view.scale);
  const [nose, side] = [length / 2 - 0.3, width / 2 - 0.5];
  if (last && flags & Flag.BRAKING && look.layers.brakes) {
    for (const sign of [1, -1]) lamp(pen, -nose, sign * (side - 0.8), size, "#ff2a1f");
  }
  const turning = flags & Flag.LEFT_SIGNAL ? 1 : flags & Flag.RIGHT_SIGNAL ? -1 : 0;
  if (turning && look.layers.blinkers && look.blink) {
    if (first) lamp(pen, nose - 0.6, turning * (side + 0.3), size, "#ffb400");
    if (last) lamp(pen, 0.6 - nose, turning * (side + 0.3), size, "#ffb400");
  }
  if (first && flags & Flag.LIGHT_BAR && look.layers.lightBars) {
    // On the roof of a car, or the cab of a truck. The glow finds it from any height.
    const roof = Math.max(nose - 7.5, -1);
    const sides = look.blink ? [1, -1] : [-1, 1];
    for (const [k, sign] of sides.entries()) {
      fill(pen, disc(roof, sign * (side + size), 3.6 * size), `${BEACONS[k]}59`);
    }
    for (const [k, sign] of sides.entries()) {
      lamp(pen, roof, sign * size, 1.7 * size, BEACONS[k]);
    }
  }
}

function paintOf(vehicle, { layers, colours }) {
  if (layers.crashes && vehicle.flags & Flag.CRASHED) return CRASHED;
  if (layers.crashes && vehicle.flags & Flag.BLOCKED_BY_CRASH) return BLOCKED;
  if (vehicle.flags & Flag.LIGHT_BAR && !colours.legend.length) return CARGO;
  return colours.of(vehicle);
}

function drawUnit(pen, { frame, shadow, body, cargo, glass }, paint, cargoPaint) {
  fill(pen, frame ?? shadow, frame ? "#23272d" : "#0000004d");
  fill(pen, body, paint);
  if (cargo) fill(pen, cargo, cargoPaint);
  if (glass) fill(pen, glass, GLASS);
}

/** `look` has the `layers`, the `colours`, and whether lamps that `blink` are lit now. */
export function drawVehicles(pen, view, vehicles, bodies, look) {
  for (const vehicle of vehicles) {
    const paint = paintOf(vehicle, look);
    // Where colour has a meaning, a truck's load must carry it too.
    const plain = !look.colours.legend.length && paint !== CRASHED && paint !== BLOCKED;
    pen.globalAlpha = vehicle.opacity;
    for (const [k, { x, y, heading }] of vehicle.units.entries()) {
      const shapes = bodies[vehicle.kind][k];
      if (!view.shows([x, y], shapes.length)) continue;
      view.inFeet(pen, [x, y], heading);
      if (view.scale > DETAILED) {
        drawUnit(pen, shapes, k && plain ? "#d3d8de" : paint, plain ? CARGO : paint);
      } else {
        pen.fillStyle = paint;
        pen.fillRect(-shapes.length / 2, -shapes.width / 2, shapes.length, shapes.width);
      }
      if (vehicle.flags) {
        drawLights(pen, view, shapes, vehicle.flags, !k, k === vehicle.units.length - 1, look);
      }
    }
  }
  pen.globalAlpha = 1;
}

const BADGES = [
  ["crashes", Flag.CRASHED, "×", CRASHED],
  ["emergency", Flag.HEEDS_EMERGENCY, "E", "#1f5bff"],
  ["messages", Flag.HEEDS_MESSAGE, "M", "#0b8457"],
];

/** Numbers and badges, which stay upright and lie above all vehicles. */
export function drawLabels(pen, view, vehicles, layers) {
  for (const { number, flags, units } of vehicles) {
    const point = [units[0].x, units[0].y];
    if (!(layers.numbers || flags >= Flag.CRASHED) || !view.shows(point, 20)) continue;
    view.inPixels(pen, point);
    if (layers.numbers) write(pen, String(number), 0, 0, view.scale > 3 ? 12 : 10, INK, "#fff");
    let left = 0;
    for (const [layer, flag, letter, colour] of BADGES) {
      if (!(layers[layer] && flags & flag)) continue;
      fill(pen, disc(left, -16, 8.5), "#fff");
      fill(pen, disc(left, -16, 7), colour);
      write(pen, letter, left, -15.5, 10, "#fff");
      left += 18;
    }
  }
}

/** Outlines the followed vehicle, and joins it to the one that it is minding. */
export function drawFollowed(pen, view, vehicle, other, bodies) {
  for (const each of other ? [other, vehicle] : [vehicle]) {
    for (const [k, { x, y, heading }] of each.units.entries()) {
      const { length, width } = bodies[each.kind][k];
      view.inFeet(pen, [x, y], heading);
      const ring = rounded(-length / 2 - 1.5, -width / 2 - 1.5, length + 3, width + 3, 3);
      stroke(pen, ring, "#35e0ff", (each === other ? 1.2 : 2.5) / view.scale);
    }
  }
  if (!other) return;
  view.inPixels(pen);
  const ends = [vehicle, other].map(({ units: [{ x, y }] }) => view.pixel([x, y]));
  stroke(pen, pathOf([ends]), "#35e0ff", 1.5, [5, 4]);
}

/** The vehicle nearest to a point of the ground, if any is within `slack` ft. */
export function vehicleAt(vehicles, bodies, [px, py], slack) {
  let nearest = null;
  let least = slack;
  for (const vehicle of vehicles) {
    for (const [k, { x, y, heading }] of vehicle.units.entries()) {
      const { length, width } = bodies[vehicle.kind][k];
      const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
      const ahead = Math.abs((px - x) * cos + (py - y) * sin) - length / 2;
      const aside = Math.abs((py - y) * cos - (px - x) * sin) - width / 2;
      if (Math.max(ahead, aside) < least) [nearest, least] = [vehicle, Math.max(ahead, aside)];
    }
  }
  return nearest;
}
