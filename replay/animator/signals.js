// Signal heads beside each approach, the lit bar on each stop line, and pedestrian signals.
//
// No state is told by colour alone: a red lens is barred, a yellow one is hollow and a green one
// is solid, and on the stop line red is a bar, yellow a broken bar and green a row of points.

import { stopStation } from "./roadside.js";
import {
  axisOf,
  disc,
  fill,
  onLane,
  onRoad,
  pathOf,
  roadWidth,
  rounded,
  stroke,
} from "./shapes.js";

const [RED, YELLOW, PERMITTED, PROTECTED] = [0, 1, 2, 3];
const [FLASHING_DONT_WALK, WALK] = [1, 2];
const PEDESTRIAN_CALL = 2;
const LIT = { red: "#ff3b30", yellow: "#ffcc00", green: "#19e08a" };
const HOUSING = "#14171b";
const DARK_LENS = "#353a41";
const TURNS = "ULTR";
/** Where traffic keeps left, heads are those of the right-hand twin, drawn in a mirror. */
const MIRRORED = { U: "U", L: "R", T: "T", R: "L" };

// Each is drawn in a lens of radius 1, with x in the direction of travel and y to its left.
const ARROW = pathOf(["-0.7,0 0.65,0", "0,0.62 0.65,0 0,-0.62"].map(parsed));
const U_ARROW = pathOf(
  ["-0.7,-0.45 0.3,-0.45 0.65,-0.05 0.3,0.35 -0.6,0.35", "-0.2,0.75 -0.6,0.35 -0.2,0"].map(parsed),
);
const HAND = pathOf(
  [
    "-0.3,0.3 -0.3,-0.55",
    "-0.04,0.5 -0.04,-0.7",
    "0.22,0.5 0.22,-0.62",
    "0.46,-0.38 0.46,0.35 0.25,0.62 -0.15,0.62 -0.62,0.08",
  ].map(parsed),
);
const WALKER = pathOf(
  [
    "0.1,-0.68 0.1,-0.62",
    "-0.42,0.72 0,0.12 0.05,-0.32",
    "0,0.12 0.3,0.38 0.34,0.72",
    "-0.4,0.02 0.05,-0.32 0.46,0",
  ].map(parsed),
);

function parsed(points) {
  return points.split(" ").map((point) => point.split(",").map(Number));
}

/** For each road with signals, its signalled lanes, each with its turns from the median out. */
export function signalsOf(replay, roadsides) {
  const { roads, paths } = replay.scene;
  const lanesOf = (road, index) =>
    road.lanes.flatMap((lane, number) => {
      const turns = new Map();
      for (const [k, path] of paths.entries()) {
        if (lane.control === "signal" && path.road === index && path.lane === number) {
          const turn = road.side < 0 ? MIRRORED[path.turn] : path.turn;
          turns.set(path.exit, { ...path, turn, track: `signal.${k}` });
        }
      }
      const order = (one, two) => TURNS.indexOf(one.turn) - TURNS.indexOf(two.turn);
      return turns.size ? [headOf(replay, lane, [...turns.values()].sort(order))] : [];
    });
  return roads
    .map((road, index) => ({
      road,
      verge: roadsides.get(road).right ?? 0,
      heads: lanesOf(road, index),
    }))
    .filter(({ heads }) => heads.length);
}

/** A shared lane shows balls, and has a further lens for each turn that has its own arrow. */
function headOf(replay, lane, turns) {
  const main = turns.find(({ turn }) => turn === "T") ?? turns.at(-1);
  const shown = (turn, value) => replay.track(turn.track).filter((row) => row[1] === value);
  const hasArrow = (turn) =>
    shown(turn, PROTECTED).some(
      ([time]) =>
        replay.state(main.track, time).value < PERMITTED ||
        ("UL".includes(turn.turn) && shown(turn, PERMITTED).length),
    );
  const extras = turns.filter((turn) => turn !== main && hasArrow(turn));
  const arrows = turns.every(({ turn }) => "UL".includes(turn)) || turns[0].turn === "R";
  const redArrow = !main.turn_on_red && (main.flashing_arrow || !shown(main, PERMITTED).length);
  return { lane, turns, main, extras, arrows, redArrow };
}

const colourOf = (value) => ["red", "yellow", "green", "green"][value];

/** The lenses of a head from the red down: null where dark, else a colour and perhaps a turn. */
export function lensesOf(replay, head, time, blink) {
  const { main } = head;
  const { value, before } = replay.state(main.track, time);
  const flashing = value === PERMITTED && main.flashing_arrow;
  const arrow = [
    head.redArrow,
    before === PROTECTED || main.flashing_arrow,
    main.flashing_arrow,
    true,
  ][value];
  const lenses = [null, null, null];
  lenses[Math.min(value, PERMITTED)] =
    flashing && !blink
      ? null
      : { colour: flashing ? "yellow" : colourOf(value), turn: head.arrows && arrow && main.turn };
  for (const { track, turn } of head.extras) {
    const own = replay.state(track, time);
    const clearing = own.value === YELLOW && own.before === PROTECTED;
    lenses.push(own.value === PROTECTED || clearing ? { colour: colourOf(own.value), turn } : null);
  }
  return lenses;
}

function drawLens(pen, lens) {
  if (!lens?.turn) fill(pen, disc(0, 0, 0.86), lens ? LIT[lens.colour] : DARK_LENS);
  if (!lens) return;
  if (lens.turn) {
    pen.save();
    pen.rotate({ L: Math.PI / 2, R: -Math.PI / 2 }[lens.turn] ?? 0);
    stroke(pen, lens.turn === "U" ? U_ARROW : ARROW, LIT[lens.colour], 0.36);
    pen.restore();
  }
  if (lens.colour === "red" && !lens.turn) fill(pen, rounded(-0.16, -0.55, 0.32, 1.1, 0), "#fff");
  if (lens.colour === "yellow" && !lens.turn) fill(pen, disc(0, 0, 0.33), HOUSING);
}

function drawHeads(pen, view, road, verge, heads) {
  const feet = view.symbol / view.scale;
  view.inFeet(pen, onRoad(road, stopStation(road), roadWidth(road) + verge + 4), road.heading);
  pen.scale(feet, feet * (road.side ?? 1));
  pen.lineCap = "round";
  for (const [column, lenses] of heads.entries()) {
    const middle = -1.3 - 2.65 * column;
    const housing = rounded(
      -2 * lenses.length - 0.5,
      middle - 1.2,
      2 * lenses.length + 0.5,
      2.4,
      0.6,
    );
    fill(pen, housing, HOUSING);
    stroke(pen, housing, "#e3b917", 0.14);
    for (const [k, lens] of lenses.entries()) {
      pen.save();
      pen.translate(-1.25 - 2 * k, middle);
      drawLens(pen, lens);
      pen.restore();
    }
  }
  pen.lineCap = "butt";
}

function drawStopBar(pen, view, replay, time, road, { lane, turns }) {
  const depth = Math.max(2, 3 / view.scale);
  const share = lane.width / turns.length;
  view.inFeet(pen, ...onLane(road, lane, lane.end + depth / 2, -lane.width / 2));
  pen.scale(1, road.side ?? 1);
  for (const [k, turn] of turns.entries()) {
    const { value } = replay.state(turn.track, time);
    const yielding = value === PERMITTED && turn.flashing_arrow;
    pen.fillStyle = HOUSING;
    pen.fillRect(-depth / 2, -share * (k + 1), depth, share);
    pen.fillStyle = LIT[yielding ? "yellow" : colourOf(value)];
    const pieces = value === RED ? 1 : Math.max(1, Math.round(share / 4));
    const size = share / pieces;
    for (let piece = 0; piece < pieces; piece++) {
      const right = -share * k - size * (piece + 1);
      if (value === RED) pen.fillRect(-depth / 2, right, depth, size);
      else if (value === YELLOW) pen.fillRect(-depth / 2, right + size / 5, depth, size * 0.6);
      else {
        const corners = [0, 0.5, 1].map((y, n) => [depth * (n % 2 ? 0.9 : -0.5), right + y * size]);
        pen.fill(pathOf([corners]));
      }
    }
  }
}

export function drawStopBars(pen, view, replay, signals, time) {
  for (const { road, heads } of signals) {
    for (const head of heads) drawStopBar(pen, view, replay, time, road, head);
  }
}

export function drawSignalHeads(pen, view, replay, signals, time, blink) {
  for (const { road, verge, heads } of signals) {
    const lit = heads.map((head) => lensesOf(replay, head, time, blink));
    drawHeads(pen, view, road, verge, lit);
  }
}

/** 1 if the nearest junction is to the left of a crosswalk's axis, else -1. */
function outwardSide(axis, junctions) {
  const clearance = (side) => {
    const [x, y] = onRoad(axis, axis.length / 2, side);
    return Math.min(...junctions.map((centre) => Math.hypot(centre[0] - x, centre[1] - y)));
  };
  return clearance(1) > clearance(-1) ? 1 : -1;
}

/** A hand or a walker at each end of a crosswalk, ringed while a call waits. */
export function drawPedestrianSignals(pen, view, replay, time, blink) {
  pen.lineCap = "round";
  for (const crosswalk of replay.scene.crosswalks) {
    if (!crosswalk.phase) continue;
    const shown = replay.state(`walk.${crosswalk.phase}`, time).value;
    const called = replay.state(`call.${crosswalk.phase}`, time).value & PEDESTRIAN_CALL;
    const axis = axisOf(crosswalk);
    const beyond = 7 + (1.2 * view.symbol) / view.scale;
    // On the side away from the junction, so that the two at a corner do not cover each other.
    const aside = (outwardSide(axis, replay.scene.junctions) * 1.3 * view.symbol) / view.scale;
    for (const station of [-beyond, axis.length + beyond]) {
      view.inPixels(pen, onRoad(axis, station, aside));
      pen.scale(view.symbol, view.symbol);
      const box = rounded(-1.05, -1.05, 2.1, 2.1, 0.3);
      if (called) stroke(pen, box, "#1f7ae0", 0.8);
      fill(pen, box, HOUSING);
      if (shown === WALK) stroke(pen, WALKER, "#fff", 0.24);
      else if (shown !== FLASHING_DONT_WALK || blink) stroke(pen, HAND, "#ff8a3d", 0.24);
      if (shown === FLASHING_DONT_WALK) stroke(pen, box, "#ff8a3d", 0.2, [0.4, 0.45]);
    }
  }
  pen.lineCap = "butt";
}
