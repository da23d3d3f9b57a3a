// Moving a sight obstruction, or one of its corners.

import { h } from "../core/dom.js";
import { at } from "../core/keys.js";
import { feetIn } from "../parts/words.js";
import { camera } from "./camera.js";
import { drag, slider } from "./dragging.js";
import { knob, rounded, setting } from "./knob.js";
import { choosing, isSelected, pointsOf, select } from "./targets.js";

export function obstruction(design, view, table, index) {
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
