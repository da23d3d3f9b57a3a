// The panels of a detector, a crosswalk, an obstruction and the aerial image.

import { h } from "../core/dom.js";
import { at, numberIn, problemsAt } from "../core/keys.js";
import { say, set } from "../core/state.js";
import { form, group, moreSettings, removeButton } from "../parts/forms.js";
import { panelHead } from "../parts/panel.js";
import { problemNotes } from "../parts/problems.js";
import { lengthUnit } from "../parts/words.js";

function tablePanel(design, title, hint, table, key, first) {
  if (!at(design.told.given, key)) return null;
  const remove = async () => (await design.set(key, null)) && set({ selection: null });
  return [
    panelHead(title, hint, ["Layout", null]),
    problemNotes(problemsAt(design, key)),
    group(null, form(design, table, key, { only: first })),
    first && moreSettings(design, table, key, first),
    group(null, removeButton(`Remove this ${table.toLowerCase()}`, remove)),
  ];
}

export function detectorPanel(design, { index }) {
  const first = ["lanes", "setback", "length", "kind", "phases", "delay", "extend"];
  const hint = "Drag it along its lanes, or drag its far end.";
  return tablePanel(
    design,
    `Detector ${index}`,
    hint,
    "Detector",
    ["signal", "detectors", index],
    first,
  );
}

export function crosswalkPanel(design, { index }) {
  const first = ["volume", "phase", "width", "walking_speed", "drivers_yield"];
  return tablePanel(design, `Crosswalk ${index}`, null, "Crosswalk", ["crosswalks", index], first);
}

export function obstructionPanel(design, { index }) {
  const hint = "It hides traffic from drivers who give way. Drag it, or any of its corners.";
  return tablePanel(design, "Sight obstruction", hint, "Obstruction", ["obstructions", index]);
}

export function aerialPanel(design) {
  const { aerial } = design;
  if (!aerial) return null;
  const [east, north] = aerial.centre;
  const unit = lengthUnit(design);
  const row = (label, value, name, [low, high], changed) => {
    const onchange = ({ target }) => {
      const number = numberIn(target.value);
      if (number >= low && number <= high)
        design.replace({ aerial: { ...aerial, ...changed(number) } });
      else say(`${label}: give a number from ${low} to ${high}.`, "error");
    };
    const input = h("input.number", { value, onchange, "aria-label": label });
    return h(".field", h("label", h("span", label), h("span.entry", input, h("span.unit", name))));
  };
  const remove = () => design.replace({ aerial: null }).then(() => set({ selection: null }));
  return [
    panelHead(
      "Aerial image",
      `Scale ${aerial.image}, and then drag it until it lies under the plan.`,
      ["Layout", null],
    ),
    group(
      null,
      h(
        ".buttons",
        h("button.main", { onclick: () => set({ scaling: [] }) }, "Scale by two points"),
        h("button", { onclick: () => set({ selection: null }) }, "Done"),
      ),
      row("Width on the ground", aerial.width, unit, [1, 1e5], (width) => ({ width })),
      row("Rotation", aerial.rotation, "°", [-360, 360], (rotation) => ({ rotation })),
      row("Centre, east", east, unit, [-1e5, 1e5], (value) => ({ centre: [value, north] })),
      row("Centre, north", north, unit, [-1e5, 1e5], (value) => ({ centre: [east, value] })),
    ),
    group(null, removeButton("Remove the image", remove)),
  ];
}
