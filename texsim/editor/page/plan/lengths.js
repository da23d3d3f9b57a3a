// Handles that slide along a road: the ends of bays, and detectors.

import { clamp, onLane } from "../animator/shapes.js";
import { h } from "../core/dom.js";
import { at } from "../core/keys.js";
import { feetIn, lengthUnit } from "../parts/words.js";
import { camera } from "./camera.js";
import { drag, slider } from "./dragging.js";
import { knob, rounded, setting, stepOf } from "./knob.js";
import { choosing, isSelected, pointsOf, select } from "./targets.js";

const along = (heading, [x, y]) => x * Math.cos(heading) + y * Math.sin(heading);

/** A handle for a length that grows against `heading`. Without a `point`, only its listeners. */
function lengthHandle(design, view, { heading, point, key, label, selection, limits }) {
  const now = () => at(design.told.filled, key);
  const onpointerdown = (down) => {
    const [before, from] = [now() * feetIn(design), along(heading, camera.pointOf(down))];
    select(selection);
    drag(design, down, (event, gesture) => {
      const feet = before + from - along(heading, camera.pointOf(event));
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
    ? knob(view, point, "length", heading, { ...props, onpointerdown })
    : { onpointerdown, onkeydown: props.onkeydown };
}

export function bays(design, view, road) {
  const approach = road.name;
  return road.lanes.map((lane, index) => {
    const key = ["approaches", approach, "lanes", index, "bay"];
    if (!lane.closed || !design.leg(approach)?.lanes[index]?.bay) return null;
    const [point, heading] = onLane(road, lane, lane.closed[1], 0);
    return lengthHandle(design, view, {
      heading,
      key,
      point,
      label: `Bay length of ${approach} lane ${index + 1}`,
      selection: { kind: "lane", approach, index },
      limits: [
        2 * stepOf(design) + 2 * (design.units === "metric"),
        rounded(design, lane.end - lane.start) - 2 * stepOf(design),
      ],
    });
  });
}

/** Only those that the file lists can be moved. */
export function detector(design, view, index) {
  const { zones, roads } = design.told.scene;
  const own = zones.filter(({ number }) => String(number) === index);
  if (!own.length) return null;
  const road = roads[own[0].road];
  const selection = { kind: "detector", index };
  const [end, heading] = onLane(road, road.lanes[own[0].lane], own[0].start - 10 / view.scale, 0);
  const part = (name, lowest, point) => ({
    heading,
    point,
    selection,
    key: ["signal", "detectors", index, name],
    label: `Detector ${index} ${name}`,
    limits: [rounded(design, lowest), rounded(design, road.lanes[0].end)],
  });
  const moving = lengthHandle(design, view, part("setback", -95));
  const chosen = choosing(`Detector ${index}`, selection);
  const onkeydown = (event) => [chosen, moving].map((each) => each.onkeydown(event));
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
