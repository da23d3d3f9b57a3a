// What can be chosen on the plan: lanes, exits and crosswalks, with marks where there are problems.

import { axisOf } from "../animator/shapes.js";
import { h } from "../core/dom.js";
import { at, problemsUnder, worst } from "../core/keys.js";
import { set, state } from "../core/state.js";
import { strip } from "./painting.js";

export const pointsOf = (view, outline) =>
  outline.map((point) => view.pixel(point).map((pixels) => pixels.toFixed(1))).join(" ");

export function isSelected({ kind, approach, index }) {
  const now = state.selection;
  return now?.kind === kind && now.approach === approach && String(now.index) === String(index);
}

/** Volumes have their own settings for a leg; everything else is set in the layout. */
export function select(selection) {
  const stays = state.section === "volumes" && selection.approach;
  const chosen = stays ? { kind: "leg", approach: selection.approach } : selection;
  set({ selection: chosen, section: stays ? "volumes" : "layout" });
}

/** The attributes that make a shape a button for choosing something. */
export function choosing(label, selection) {
  const onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    select(selection);
  };
  return {
    role: "button",
    tabindex: 0,
    "aria-label": label,
    "aria-pressed": isSelected(selection),
    onclick: () => select(selection),
    onkeydown,
  };
}

function lanesOf(design, view, road) {
  const approach = road.name;
  const wholeLeg = isSelected({ kind: "leg", approach });
  const last = design.leg(approach).lanes.length - 1;
  return road.lanes.map((lane, place) => {
    // A slip lane that branches off a shared lane is part of that lane in the file.
    const index = Math.min(place, last);
    const isBay = lane.closed && lane.closed[1] < lane.end;
    const stations = isBay
      ? [lane.closed[1], lane.end]
      : [lane.start, lane.closed?.[0] ?? lane.end];
    const points = pointsOf(view, strip(road, lane, ...stations));
    if (road.to === null) {
      const onclick = () => select({ kind: "leg", approach });
      return h("polygon.target", { points, onclick, class: wholeLeg && "within" });
    }
    const problems = problemsUnder(design, ["approaches", approach, "lanes", index]);
    const label = `${approach} ${place > last ? "slip lane" : `lane ${index + 1}`}`;
    const props = choosing(label, { kind: "lane", approach, index });
    return h(
      "polygon.target",
      { ...props, points, class: [wholeLeg && "within", worst(problems)] },
      h("title", label),
    );
  });
}

function crosswalk(design, view, drawn, place) {
  const index = Object.keys(design.told.filled.crosswalks ?? {})[place];
  if (index === undefined || !at(design.told.given, ["crosswalks", index])) return null;
  const axis = axisOf(drawn);
  const points = pointsOf(view, strip(axis, { offset: 0, width: drawn.width }, 0, axis.length));
  const props = choosing(`Crosswalk ${index}`, { kind: "crosswalk", index });
  return h("polygon.target", {
    ...props,
    points,
    class: worst(problemsUnder(design, ["crosswalks", index])),
  });
}

/** The paths of the selected lane or leg, or those that the selected phase lets go. */
function selectedPaths(design, view) {
  const { kind, approach, index } = state.selection ?? {};
  const phase = kind === "phase" && design.told.signal?.phases[index];
  const serves = (how, { movement }) =>
    [...phase[how], ...phase.overlapped[how]].includes(movement);
  const lookOf = (path) => {
    if (phase) return ["protected", "permitted"].find((how) => serves(how, path));
    if (path.approach !== approach) return false;
    const lane = Math.min(path.lane, design.leg(approach)?.lanes.length - 1);
    return (kind === "leg" || lane === index) && "chosen";
  };
  const line = (path) =>
    h("polyline.path", { class: lookOf(path), points: pointsOf(view, path.points) });
  return h("g", design.told.scene.paths.filter(lookOf).map(line));
}

export function targets(design, view) {
  const { roads, crosswalks } = design.told.scene;
  const editable = roads.filter(({ name }) => design.leg(name) && !design.leg(name).bypass);
  return [
    selectedPaths(design, view),
    editable.map((road) => lanesOf(design, view, road)),
    crosswalks.map((each, place) => crosswalk(design, view, each, place)),
  ];
}
