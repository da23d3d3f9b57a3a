// One key as a field, from the schema: its input, unit, default, help and problems.

import { h } from "../core/dom.js";
import { at, fold, numberIn, problemsUnder, worst, written } from "../core/keys.js";
import { state } from "../core/state.js";
import { problemNotes } from "./problems.js";
import { labelOf, sentence } from "./words.js";

/** A value as it is typed: a list without its brackets, and words without their quotes. */
function shown(value) {
  if (value == null) return "";
  if (typeof value === "string") return value;
  if (Array.isArray(value) && value.every((each) => typeof each !== "object")) {
    return value.length ? value.map(shown).join(", ") : "[]";
  }
  return Array.isArray(value) ? written(value) : written(value).replace(/^\{ (.*) \}$/, "$1");
}

/** The edit that typing stands for. What is not understood goes to the server to be explained. */
function editOf(kind, text) {
  const typed = text.trim();
  if (!typed) return { value: null };
  if (kind === "text") return { value: typed };
  if (/^[[{]/.test(typed)) return { typed };
  if (kind === "pairs" && Number.isNaN(numberIn(typed))) return { typed: `{ ${typed} }` };
  const read = (word) => (Number.isNaN(numberIn(word)) ? word.trim() : numberIn(word));
  if (kind === "list")
    return {
      value: typed
        .split(/[,;]/)
        .filter((word) => word.trim())
        .map(read),
    };
  return Number.isNaN(numberIn(typed)) ? { typed } : { value: numberIn(typed) };
}

export function helpOf(design, spec, key) {
  const { range, default: usual } = spec[design.units];
  const parts = [spec.help.replaceAll("`", ""), range && `Range: ${range}.`];
  if (usual != null && typeof usual !== "object" && usual !== "") parts.push(`Default: ${usual}.`);
  return `${key.at(-1)}\n${parts.filter(Boolean).join(" ")}`;
}

const WORDS = {
  true: "Yes",
  false: "No",
  us: "US",
  ghr: "GHR",
  idm: "IDM",
  acc: "ACC",
  mitsim: "MITSIM",
};
const wordFor = (choice) => WORDS[choice] ?? sentence(String(choice).replaceAll("_", " "));

/** The input alone. An empty one shows the value that holds when the key is left out. */
export function input(design, table, key, label, { onEdit, brief, inherited, implied } = {}) {
  const spec = state.fields[table][key.at(-1)];
  const value = at(design.told.given, key);
  const usual =
    implied ??
    (value === undefined ? at(design.told.filled, key) : null) ??
    inherited ??
    spec[design.units].default;
  const send = onEdit ?? ((edit) => design.change("set_keys", { edits: [{ key, ...edit }] }));
  const help = helpOf(design, spec, key);
  const props = {
    key: key.join("."),
    "data-key": JSON.stringify(key.map(fold)),
    "data-help": help,
    "aria-label": label,
    "aria-description": help,
    "aria-invalid": worst(problemsUnder(design, key)) === "error",
  };
  if (spec.kind === "choice") {
    const chosen = spec.choices.findIndex((choice) => fold(choice) === fold(value));
    const onchange = ({ target }) => send({ value: spec.choices[target.value] ?? null });
    return h(
      "select",
      { ...props, class: chosen < 0 && "usual", value: chosen, onchange },
      h(
        "option",
        { value: -1 },
        usual == null ? "–" : wordFor(usual) + (brief ? "" : " (default)"),
      ),
      spec.choices.map((choice, index) => h("option", { value: index }, wordFor(choice))),
    );
  }
  return h("input", {
    ...props,
    class: spec.kind,
    value: shown(value),
    placeholder: shown(usual).replace(/^(\[\]|\{\})$/, ""),
    autocomplete: "off",
    spellcheck: "false",
    onchange: ({ target }) => send(editOf(spec.kind, target.value)),
  });
}

/**
 * A labelled row. `onEdit` replaces the plain setting of the key, `inherited` its default, and
 * `implied` whatever else would show in an empty field.
 */
export function field(design, table, key, { label = labelOf(key.at(-1)), ...more } = {}) {
  const spec = state.fields[table][key.at(-1)];
  if (!spec) return null;
  const { unit } = spec[design.units];
  const wide = ["list", "pairs", "text"].includes(spec.kind);
  return h(
    ".field",
    h(
      "label",
      { class: wide && "wide", "data-help": helpOf(design, spec, key) },
      h("span", label),
      h(
        "span.entry",
        input(design, table, key, label, more),
        unit && h("span.unit", unit === "degrees" ? "°" : unit),
      ),
    ),
    problemNotes(problemsUnder(design, key)),
  );
}
