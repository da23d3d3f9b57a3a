// Alternatives: files made from a design, and their comparison with the same drivers in each.

import { h } from "../core/dom.js";
import { fileNameFor, folderOf, openFile, refreshFolder, save } from "../core/files.js";
import { startJob } from "../core/jobs.js";
import { ask } from "../core/server.js";
import { attempt, Refusal, redraw, say, set, state } from "../core/state.js";
import { prompt } from "../parts/dialog.js";
import { failure, progress } from "../parts/figures.js";
import { addButton, group } from "../parts/forms.js";
import { icon } from "../parts/icons.js";
import { panelHead } from "../parts/panel.js";
import { framed } from "./frames.js";
import { evaluateButton, startStudy } from "./studies.js";

const openAs = (path) => state.designs.find((design) => design.path === path);
/** By path, what the user has ticked or cleared. */
const ticked = new Map();

/** The design that this one came from, and all that came from that; the first comes first. */
export function familyOf(design) {
  const fileOf = (path) => state.files.find((file) => file.path === path);
  const rootOf = (path, seen = []) => {
    const { base } = fileOf(path) ?? {};
    return fileOf(base) && !seen.includes(base) ? rootOf(base, [...seen, path]) : path;
  };
  const root = rootOf(design.path);
  return state.files
    .filter(({ path }) => rootOf(path) === root)
    .map((file) => ({ ...file, name: openAs(file.path)?.name ?? file.name }))
    .sort(
      (one, other) =>
        (other.path === root) - (one.path === root) || one.path.localeCompare(other.path),
    );
}

/** With `changes`, the alternative begins with that action made. */
export async function makeAlternative(design, usual, changes) {
  const words = "It begins as this design, which is saved first, and keeps only what you change.";
  const name = (await prompt("New alternative", words, "Name", usual, "Create"))?.trim();
  if (!name || ((design.unsaved || !design.path) && !(await save(design)))) return;
  const stem = design.path
    .split("/")
    .pop()
    .replace(/\.toml$/i, "")
    .slice(0, 30);
  const path = await fileNameFor(`${stem} ${name}`, folderOf(design.path));
  const { text } = await ask("alternative", { design: design.sent, name, ...changes });
  const { conflict } = await ask("save", { name: path, text, aerial: design.aerial, stamp: null });
  if (conflict) throw new Refusal(`${path} already exists. Choose another name.`);
  await refreshFolder();
  await openFile(path);
  if (!changes) set({ section: "layout" });
  say(`Now editing “${name}”. Change it, and then come back to Compare.`);
}

/** One that is open is compared as it stands, and any other as it is saved. */
const sentOf = (design, chosen) =>
  chosen.map(({ path }) => (path === design.path ? design : openAs(path))?.sent ?? { path });

function compare(design, chosen) {
  startJob(design, "compare", { design: undefined, designs: sentOf(design, chosen) });
}

function list(design, files, isChosen) {
  const row = (file) => {
    const onchange = ({ target }) => {
      ticked.set(file.path, target.checked);
      redraw();
    };
    const detail = [
      file.path ?? "Not saved",
      file.path && openAs(file.path)?.unsaved && "with unsaved changes",
    ];
    return h(
      "li",
      h(
        "label",
        h("input", { type: "checkbox", checked: isChosen(file), onchange }),
        h("span", h("b", file.name), h("small", detail.filter(Boolean).join(", "))),
      ),
      file.path === design.path
        ? h("span.tag", "Editing")
        : h(
            "button.small",
            {
              "aria-label": `Edit ${file.name}`,
              onclick: () =>
                attempt(async () => (await openFile(file.path)) && set({ section: "layout" })),
            },
            "Edit",
          ),
    );
  };
  return h("ul.designs", files.map(row));
}

function searches(design) {
  const props = {
    disabled: design.errors.length > 0 || design.jobs.optimize?.running,
    onclick: () => startStudy(design, "optimize"),
  };
  const buttons = [
    design.told.signal && h("button.small", props, icon("spark"), "Optimise the timing"),
    evaluateButton(design),
  ];
  return buttons.some(Boolean) && group("Or search for a better one", h(".buttons", buttons));
}

export function alternatives(design) {
  const related = familyOf(design);
  const family = related.length ? related : [{ path: design.path, name: design.name }];
  const isRelated = (file) => family.some(({ path }) => path === file.path);
  const others = state.files.filter((file) => !isRelated(file));
  const isChosen = (file) => ticked.get(file.path) ?? isRelated(file);
  const chosen = [...family, ...others].filter(isChosen);
  const job = design.jobs.compare;
  const add = () => attempt(() => makeAlternative(design, `Alternative ${family.length}`));
  const invitation =
    chosen.length < 2
      ? "Make an alternative and change its lanes or control, or tick another design. Then compare them here."
      : "Each design is run with the same drivers, and judged against the first.";
  return h(
    ".alternatives",
    h(
      "aside",
      panelHead("Compare", "Try changes in an alternative, and keep the design that it came from."),
      group(
        "This design and its alternatives",
        list(design, family, isChosen),
        h(".buttons", addButton("New alternative", add)),
      ),
      others.length > 0 && group("Other designs in the folder", list(design, others, isChosen)),
      group(
        null,
        h(
          "button.main",
          { disabled: chosen.length < 2 || job?.running, onclick: () => compare(design, chosen) },
          "Compare side by side",
        ),
      ),
      searches(design),
    ),
    h(
      "section.whole",
      job?.outcome
        ? framed(
            job,
            "Side by side",
            "comparison.html",
            JSON.stringify(job.details.designs) !== JSON.stringify(sentOf(design, chosen)),
          )
        : h(
            ".centred",
            failure(job) ||
              (job?.running ? progress(job, "Simulating each design") : h("p.empty", invitation)),
          ),
    ),
  );
}
