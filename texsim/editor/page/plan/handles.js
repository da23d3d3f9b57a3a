// What can be dragged on the plan: bearings, bays, detectors and obstructions.

import { clamp, onRoad, roadWidth } from "../animator/shapes.js";
import { h } from "../core/dom.js";
import { at } from "../core/keys.js";
import { state } from "../core/state.js";
import { feetIn, lengthUnit } from "../parts/words.js";
import { camera, inbound } from "./camera.js";
import { drag, slider } from "./dragging.js";
import { choosing, isSelected, pointsOf, select } from "./targets.js";

/** Pixels between a handle and the edge of the plan. */
const MARGIN = 22;
/** Degrees within which a bearing snaps to a multiple of 45. */
const SNAP = 2;
const GRIPS = {
  bearing: "M-6 2Q0-4 6 2M-5.5-2-6 2l4 .3M5.5-2 6 2l-4 .3",
  length: "M0-4.5V4.5M-2.5-2 0-4.5 2.5-2M-2.5 2 0 4.5 2.5 2",
  point: "",
};

const stationOf = ({ origin, heading }, [x, y]) =>
  (x - origin[0]) * Math.cos(heading) + (y - origin[1]) * Math.sin(heading);
const stepOf = (design) => (design.units === "metric" ? 1 : 5);
/** Feet as the nearest round number in the file's unit. */
const rounded = (design, feet, step = stepOf(design)) =>
  Math.round(feet / feetIn(design) / step) * step;
const setting = (key, value) => ({ edits: [{ key, value }] });

function knob(view, point, grip, heading, props) {
  const [x, y] = view.pixel(point);
  const turn = `rotate(${90 - (heading * 180) / Math.PI})`;
  return h(
    "g.handle",
    { ...props, class: grip, transform: `translate(${x} ${y})` },
    h("title", `${props["aria-label"]}: drag, or use the arrow keys`),
    h("circle", { r: { bearing: 11, length: 8.5, point: 6 }[grip] }),
    h("path", { d: GRIPS[grip], transform: turn }),
    h(
      "text",
      { y: y < 45 ? 28 : -17, x: clamp(x, 30, view.width - 30) - x },
      props["aria-valuetext"],
    ),
  );
}

/** A handle for a length along a road. Without a `point`, only its listeners. */
function lengthHandle(design, view, { road, point, key, label, selection, limits }) {
  const now = () => at(design.told.filled, key);
  const onpointerdown = (down) => {
    const [before, from] = [now() * feetIn(design), stationOf(road, camera.pointOf(down))];
    select(selection);
    drag(design, down, (event, gesture) => {
      const feet = before + from - stationOf(road, camera.pointOf(event));
      gesture.move("set_keys", setting(key, clamp(rounded(design, feet), ...limits)));
    });
  };
  const nudge = (steps) =>
    design.change(
      "set_keys",
      () => setting(key, clamp(now() + steps * stepOf(design), ...limits)),
      label,
    );
  const props = slider(label, now(), `${Math.round(now())} ${lengthUnit(design)}`, nudge);
  return point
    ? knob(view, point, "length", road.heading, { ...props, onpointerdown })
    : { onpointerdown, onkeydown: props.onkeydown };
}

function bays(design, view, road) {
  const approach = road.name;
  return road.lanes.map((lane, index) => {
    const key = ["approaches", approach, "lanes", index, "bay"];
    if (!lane.closed || !at(design.told.filled, key)) return null;
    return lengthHandle(design, view, {
      road,
      key,
      point: onRoad(road, lane.closed[1], lane.offset),
      label: `Bay length of ${approach} lane ${index + 1}`,
      selection: { kind: "lane", approach, index },
      limits: [
        2 * stepOf(design) + 2 * (design.units === "metric"),
        rounded(design, lane.end - lane.start) - 2 * stepOf(design),
      ],
    });
  });
}

/** It sits near where its leg leaves the picture. */
function bearing(design, view, leg) {
  const { roads, junctions } = design.told.scene;
  const own = roads.filter(({ name }) => name === leg.name);
  const road = own.find(({ from }) => from === null) ?? own.find(({ to }) => to === null);
  if (!road) return null;
  const centre = junctions[road.to ?? road.from];
  const outward = road.heading + (road.to === null ? 0 : Math.PI);
  // On the verge beside the exit, where it is clear of the bays' handles.
  const aside =
    Math.max(0, ...own.filter(({ to }) => to === null).map(roadWidth)) + 12 + 14 / view.scale;
  const along = (feet) => onRoad({ origin: centre, heading: outward }, feet, aside);
  let reach = Math.min(road.lanes[0].end, 2000 / view.scale);
  while (reach > 60 && !view.shows(along(reach), -MARGIN / view.scale)) reach -= 2 / view.scale;
  const approach = leg.name;
  const angleOf = (event) => {
    const [x, y] = camera.pointOf(event);
    return (Math.atan2(x - centre[0], y - centre[1]) * 180) / Math.PI;
  };
  const within = (degrees) => ((Math.round(degrees) % 360) + 360) % 360;
  const onpointerdown = (down) => {
    const from = angleOf(down);
    select({ kind: "leg", approach });
    drag(design, down, (event, gesture) => {
      const degrees = leg.bearing + angleOf(event) - from;
      const square = Math.round(degrees / 45) * 45;
      const snapped = Math.abs(degrees - square) <= SNAP ? square : degrees;
      gesture.move("set_bearing", { approach, bearing: within(snapped) });
    });
  };
  const label = `Bearing of ${approach}`;
  const nudge = (steps) =>
    design.change(
      "set_bearing",
      () => ({ approach, bearing: within(design.leg(approach).bearing + steps) }),
      label,
    );
  const props = slider(label, leg.bearing, `${Math.round(leg.bearing)}°`, nudge);
  return knob(view, along(reach), "bearing", outward, { ...props, onpointerdown });
}

/** Only those that the file lists can be moved. */
function detector(design, view, index) {
  const { zones, roads } = design.told.scene;
  const own = zones.filter(({ number }) => String(number) === index);
  if (!own.length) return null;
  const road = roads[own[0].road];
  const selection = { kind: "detector", index };
  const part = (name, lowest, point) => ({
    road,
    point,
    selection,
    key: ["signal", "detectors", index, name],
    label: `Detector ${index} ${name}`,
    limits: [rounded(design, lowest), rounded(design, road.lanes[0].end)],
  });
  const moving = lengthHandle(design, view, part("setback", -95));
  const chosen = choosing(`Detector ${index}`, selection);
  const onkeydown = (event) => [chosen, moving].map((each) => each.onkeydown(event));
  const end = onRoad(road, own[0].start - 10 / view.scale, road.lanes[own[0].lane].offset);
  return [
    h(
      "g.movable",
      { ...chosen, ...moving, onkeydown },
      h("title", `Detector ${index}: drag it along its lane`),
      own.map(({ outline }) => h("polygon", { points: pointsOf(view, outline) })),
    ),
    isSelected(selection) && lengthHandle(design, view, part("length", 0, end)),
  ];
}

function obstruction(design, view, table, index) {
  const key = ["obstructions", index, table.point ? "point" : "polygon"];
  const cornersNow = () =>
    table.point ? [at(design.told.filled, key)] : at(design.told.filled, key);
  const corners = table.point ? [table.point] : (table.polygon ?? []);
  const inFeet = corners.map((point) => point.map((each) => each * feetIn(design)));
  const selection = { kind: "obstruction", index };
  const label = table.name || `Obstruction ${index + 1}`;
  /** Of one corner, or with none named, of all. */
  const mover = (corner) => {
    const moved = (from, by) => {
      const shift = (point) => point.map((each, axis) => Number((each + by[axis]).toFixed(2)));
      const all = from.map((point, k) =>
        corner === undefined || k === corner ? shift(point) : point,
      );
      return setting(key, table.point ? all[0] : all);
    };
    const onpointerdown = (down) => {
      const from = camera.pointOf(down);
      select(selection);
      drag(design, down, (event, gesture) => {
        const by = camera.pointOf(event).map((feet, axis) => rounded(design, feet - from[axis], 1));
        gesture.move("set_keys", moved(corners, by));
      });
    };
    const nudge = (steps, arrow) =>
      design.change(
        "set_keys",
        () => moved(cornersNow(), /Left|Right/.test(arrow) ? [steps, 0] : [0, steps]),
        label,
      );
    const words = corners[corner ?? 0]?.map(Math.round).join(", ");
    return {
      ...slider(`${label}, corner ${corner + 1}`, corners[corner ?? 0]?.[0], words, nudge),
      onpointerdown,
    };
  };
  const [chosen, whole] = [choosing(label, selection), mover()];
  const onkeydown = (event) => [chosen, whole].map((each) => each.onkeydown(event));
  const shape = h("polygon", { points: pointsOf(view, inFeet) });
  return [
    h("g.movable.solid", { ...chosen, onpointerdown: whole.onpointerdown, onkeydown }, shape),
    (isSelected(selection) || table.point) &&
      inFeet.map((point, k) => knob(view, point, "point", 0, mover(k))),
  ];
}

export function handles(design, view) {
  if (state.section !== "layout") return null;
  const { scene, legs, given, filled } = design.told;
  return [
    h(
      "g",
      Object.keys(given.signal?.detectors ?? {}).map((index) => detector(design, view, index)),
    ),
    h(
      "g",
      (filled.obstructions ?? []).map((table, index) => obstruction(design, view, table, index)),
    ),
    h(
      "g",
      legs.filter(({ internal }) => !internal).map((leg) => bearing(design, view, leg)),
    ),
    h(
      "g",
      inbound(scene).map((road) => bays(design, view, road)),
    ),
  ];
}
