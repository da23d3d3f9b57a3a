// The ways of colouring vehicles, each with its legend.

import { TURN_COLOURS } from "./ground.js";

// No paint is red or orange, since those mark a crash.
const PAINTS = "#f4f5f6 #c3c9d1 #5b9bd9 #f4f5f6 #9aa5b1 #2f6db5 #e3d9bd #6fb3a0 #dfe6ee #8fb8e0";
const CLASSES =
  "#ffe14d #7cc4ff #f4f5f6 #59c98f #c9a0ff #ff9ecb #3d7fe0 #b9d857 #3fd4d4 #c2a37c #9aa5b1 #8a63d2";
// Both ramps change steadily in lightness, so that they can be read without seeing colour.
const SPEEDS = ["#8b3fc7", "#5f7fe8", "#35b5d6", "#6fdc9a", "#f6f06a"];
const DELAYS = ["#f2fbff", "#ffe27a", "#ffa9b8", "#e460c4", "#8b3fc7"];
const DELAY_LIMITS = [10, 20, 35, 55];
const TURN_NAMES = { U: "U-turn", L: "Left", T: "Through", R: "Right" };

const band = (limits, value) => limits.filter((limit) => value >= limit).length;

function bandLegend(colours, limits, unit) {
  return colours.map((colour, k) => {
    if (k === 0) return [colour, `under ${limits[0]} ${unit}`];
    return [colour, `${limits[k - 1]}${k < limits.length ? `–${limits[k]}` : "+"} ${unit}`];
  });
}

/** `of(vehicle)` gives a colour, and `legend` lists colours with their meanings. */
export function colouring(name, scene, units) {
  const [paints, classes] = [PAINTS, CLASSES].map((list) => list.split(" "));
  const limits = units.metric ? [5, 15, 30, 50] : [3, 10, 20, 30];
  const ways = {
    paint: { of: ({ number }) => paints[(number * 7) % paints.length], legend: [] },
    class: {
      of: ({ kind }) => classes[kind % classes.length],
      legend: scene.classes.map((kind, k) => [classes[k % classes.length], className(kind)]),
    },
    turn: {
      of: ({ movement }) => TURN_COLOURS[scene.movements[movement].turn],
      legend: Object.entries(TURN_NAMES).map(([turn, words]) => [TURN_COLOURS[turn], words]),
    },
    speed: {
      of: ({ speed }) => SPEEDS[band(limits, speed * units.perSpeed)],
      legend: bandLegend(SPEEDS, limits, units.speedName),
    },
    delay: {
      of: ({ delay }) => DELAYS[band(DELAY_LIMITS, delay)],
      legend: bandLegend(DELAYS, DELAY_LIMITS, "s"),
    },
  };
  return ways[name];
}

export const className = ({ name }) => name.replaceAll("_", " ");
