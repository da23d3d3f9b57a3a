// Errors and warnings, each with its remedy, and the way to the field that it is about.

import { h } from "../core/dom.js";
import { fold } from "../core/keys.js";
import { set, state } from "../core/state.js";
import { icon } from "./icons.js";
import { counted, sentence } from "./words.js";

export function problemNotes(problems) {
  const note = ({ level, fault, remedy }) =>
    h("p.problem", { class: level }, icon(level), h("span", sentence(fault), " ", h("em", remedy)));
  return h(".notes", problems.map(note));
}

/** The section and the selection that show a key. */
export function placeOf(design, { key, fault }) {
  const [top, name, part, index] = key;
  if (!design.told.read || !key.length || /^unknown key/.test(fault)) return { section: "source" };
  if (top === "signal" && name === "detectors" && part) {
    return { section: "layout", selection: { kind: "detector", index: part } };
  }
  if (top === "signal") {
    const selection = name === "phases" && part ? { kind: "phase", index: part } : null;
    return { section: "signal", selection };
  }
  if (top === "obstructions" || top === "crosswalks") {
    const selection = name === undefined ? null : { kind: top.slice(0, -1), index: name };
    return { section: "layout", selection };
  }
  if (top === "roundabout") return { section: "signal", selection: null };
  if (top === "diamond" || top === "drive_on") return { section: "layout", selection: null };
  if (top === "demand") return { section: "volumes" };
  if (top !== "approaches") return { section: "settings" };
  const approach = design.told.legs.find((leg) => fold(leg.name) === fold(name))?.name;
  if (Object.hasOwn(state.fields.Period, part) || part === "periods" || part === "added") {
    return { section: "volumes", selection: approach ? { kind: "leg", approach } : null };
  }
  const kind = part === "lanes" && index !== undefined ? "lane" : "leg";
  return { section: "layout", selection: approach ? { kind, approach, index } : null };
}

function goTo(design, problem) {
  set({ ...placeOf(design, problem), unfoldAll: true });
  requestAnimationFrame(() => {
    const keys = problem.key.map((_, depth) =>
      JSON.stringify(problem.key.slice(0, depth + 1).map(fold)),
    );
    const fields = [...document.querySelectorAll(".panel [data-key]")];
    const field = fields.find(({ dataset }) => keys.includes(dataset.key));
    (field ?? document.querySelector(".panel .problem"))?.scrollIntoView({ block: "center" });
    field?.focus();
  });
}

/** Under the plan. Errors are always listed, and warnings when asked for. */
export function problemList(design) {
  const { errors } = design;
  const warnings = design.told.problems.filter(({ level }) => level === "warning");
  if (!errors.length && !warnings.length) return null;
  const listed = [...errors, ...(state.showWarnings ? warnings : [])];
  const row = (problem) =>
    h(
      "li",
      h(
        "button.problem",
        { class: problem.level, onclick: () => goTo(design, problem) },
        icon(problem.level),
        h(
          "span",
          problem.place && h("code", problem.place),
          sentence(problem.fault),
          " ",
          h("em", problem.remedy),
        ),
      ),
    );
  const toggle = {
    "aria-expanded": Boolean(state.showWarnings),
    onclick: () => set({ showWarnings: !state.showWarnings }),
  };
  return h(
    "section.problems",
    { "aria-label": "Problems" },
    h(
      "header",
      errors.length > 0 &&
        h("b", { role: "alert" }, `${counted(errors.length, "error")} to mend before it can run`),
      warnings.length > 0 &&
        h("button.summary", toggle, icon("next"), counted(warnings.length, "warning")),
    ),
    h("ul", listed.map(row)),
  );
}
