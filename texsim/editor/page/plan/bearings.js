// The handle that turns a leg about its junction.

import { onRoad, roadWidth } from "../animator/shapes.js";
import { camera } from "./camera.js";
import { drag, slider } from "./dragging.js";
import { knob } from "./knob.js";
import { select } from "./targets.js";

/** Pixels between a handle and the edge of the plan. */
const MARGIN = 22;
/** Degrees within which a bearing snaps to a multiple of 45. */
const SNAP = 2;

/** It sits near where its leg leaves the picture. */
export function bearing(design, view, leg) {
  const { roads, junctions } = design.told.scene;
  const own = roads.filter(({ name }) => name === leg.name);
  const road = own.find(({ from }) => from === null) ?? own.find(({ to }) => to === null);
  if (!road) return null;
  const centre = junctions[road.to ?? road.from];
  const straight = road.heading + (road.to === null ? 0 : Math.PI);
  const outward = road.axis ? ((270 - leg.bearing) * Math.PI) / 180 : straight;
  const exit = own.find(({ to }) => to === null);
  // On the verge beside the exit, where it is clear of the bays' handles.
  const aside =
    Math.max(0, ...own.filter(({ to }) => to === null).map(roadWidth)) + 12 + 14 / view.scale;
  const along = (feet) => {
    if (!road.axis)
      return onRoad({ origin: centre, heading: outward, side: road.side }, feet, aside);
    return exit ? onRoad(exit, feet, aside) : onRoad(road, road.lanes[0].end - feet, -aside);
  };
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
