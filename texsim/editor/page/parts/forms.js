// Whole tables of keys as forms, with the tables inside them folded away.

import { h } from "../core/dom.js";
import { at, problemsAt, problemsUnder, worst } from "../core/keys.js";
import { attempt, redraw, state } from "../core/state.js";
import { prompt } from "./dialog.js";
import { field } from "./fields.js";
import { icon } from "./icons.js";
import { problemNotes } from "./problems.js";
import { labelOf } from "./words.js";

/** A list in a file may have thousands of entries; the rest are for the File page. */
const MOST_ENTRIES = 100;

/** `content` is made only while it is open. An error inside opens it. */
export function folded(name, title, content, { problems = [], note = "" } = {}) {
  if (worst(problems) === "error") state.unfolded.add(name);
  const open = state.unfolded.has(name) || (state.unfoldAll && problems.length > 0);
  const onclick = () => {
    state.unfolded[open ? "delete" : "add"](name);
    redraw();
  };
  const mark = worst(problems) && h("span.mark", { class: worst(problems) }, icon(worst(problems)));
  return h(
    ".fold",
    { key: name },
    h(
      "button.summary",
      { "aria-expanded": Boolean(open), onclick },
      icon("next"),
      title,
      mark,
      h("small", note),
    ),
    open && h(".inside", content()),
  );
}

export const addButton = (label, onclick, more = {}) =>
  h("button.small", { onclick, ...more }, icon("plus"), label);

export const removeButton = (label, onclick) =>
  h("button.small.danger", { onclick }, icon("remove"), label);

/** The keys of the table at `key`: those in `only`, or all but those in `except`. */
export function form(design, table, key, { only, except = [] } = {}) {
  const specs = state.fields[table];
  const names = (only ?? Object.keys(specs)).filter(
    (name) => specs[name] && !except.includes(name),
  );
  return [
    names.filter((name) => !specs[name].table).map((name) => field(design, table, [...key, name])),
    names
      .filter((name) => specs[name].table)
      .map((name) => inner(design, specs[name], [...key, name])),
  ];
}

/** The keys that a panel has not shown already. */
export function moreSettings(design, table, key, except, title = "More settings") {
  const rest = Object.keys(state.fields[table]).filter((name) => !except.includes(name));
  const problems = rest.flatMap((name) => problemsUnder(design, [...key, name]));
  return folded(`more ${table} ${title}`, title, () => form(design, table, key, { except }), {
    problems,
  });
}

function inner(design, spec, key) {
  const value = at(design.told.given, key);
  const count = Object.keys(value ?? {}).length;
  const note = spec.kind === "table" ? value && (spec.optional ? "on" : count && "changed") : count;
  const content = () => [
    h("p.hint", spec.help.replaceAll("`", "")),
    problemNotes(problemsAt(design, key)),
    (spec.kind === "table" ? oneTable : entries)(design, spec, key, value),
  ];
  const problems = problemsUnder(design, key);
  return folded(key.join("."), labelOf(key.at(-1)), content, { problems, note: note || "" });
}

function oneTable(design, spec, key, value) {
  const name = labelOf(key.at(-1)).toLowerCase();
  if (spec.optional && !value) return addButton(`Add ${name}`, () => design.set(key, {}));
  return [
    form(design, spec.table, key),
    spec.optional && removeButton(`Remove ${name}`, () => design.set(key, null)),
  ];
}

function entries(design, spec, key, value) {
  const listed = spec.kind === "tables";
  const all = typeof value === "object" ? value : {};
  const places = listed ? Object.keys(all).map(Number) : Object.keys(all);
  const entry = (place) => {
    const own = [...key, place];
    const content = () => [
      problemNotes(problemsAt(design, own)),
      form(design, spec.table, own),
      removeButton("Remove", () => design.set(own, null)),
    ];
    const title = listed ? `Number ${place + 1}` : place;
    return folded(own.join("."), title, content, { problems: problemsUnder(design, own) });
  };
  const add = async () => {
    const words = spec.help.replaceAll("`", "");
    const place = listed
      ? places.length
      : await prompt("Add one", words, "Name or number", "", "Add");
    if (place === null || Object.hasOwn(all, place)) return;
    state.unfolded.add([...key, place].join("."));
    await (listed ? design.set(key, [...Object.values(all), {}]) : design.set([...key, place], {}));
  };
  return [
    places.slice(0, MOST_ENTRIES).map(entry),
    places.length > MOST_ENTRIES && h("p.hint", "The rest are on the File page."),
    addButton("Add one", () => attempt(add)),
  ];
}

export const group = (title, ...content) => h("section.group", title && h("h3", title), content);

/** Buttons of which one is pressed. `choices` are pairs of a value and its words. */
export function segments(label, choices, now, choose) {
  const button = ([value, words]) =>
    h(
      "button",
      { "aria-pressed": value === now, onclick: () => value === now || choose(value) },
      words,
    );
  return h(".segments.even", { role: "group", "aria-label": label }, choices.map(button));
}
