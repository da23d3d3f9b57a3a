// The frame round an open design: the top bar, the sections, the plan and the panel beside it.

import { h } from "../core/dom.js";
import { download, goHome, openDraft, openFile, reload, save } from "../core/files.js";
import { isOutdated, startJob } from "../core/jobs.js";
import { worst } from "../core/keys.js";
import { attempt, set, state } from "../core/state.js";
import { icon, iconButton } from "../parts/icons.js";
import { placeOf, problemList } from "../parts/problems.js";
import { when } from "../parts/words.js";
import { plan } from "../plan/plan.js";
import { alternatives, familyOf } from "./alternatives.js";
import { control } from "./control.js";
import { madePage } from "./frames.js";
import { brand } from "./home.js";
import { layout } from "./layout.js";
import { results, summary } from "./results.js";
import { settings, source } from "./settings.js";
import { volumes } from "./volumes.js";

/** Its name, label, icon and panel. Those without a panel take the whole width. */
const SECTIONS = [
  ["layout", "Layout", "layout", layout],
  ["volumes", "Volumes", "volumes", volumes],
  ["signal", "Control", "signal", control],
  ["results", "Results", "results", results],
  ["alternatives", "Compare", "alternatives"],
  ["settings", "Settings", "settings", settings],
  ["source", "File", "source", source],
];

function go(section) {
  const stays = state.selection?.kind === "leg" && ["layout", "volumes"].includes(section);
  set({ section, selection: stays ? state.selection : null, unfoldAll: false });
}

function rail(design) {
  const button = ([name, label, picture]) => {
    const level = worst(design.errors.filter((each) => placeOf(design, each).section === name));
    const props = { "aria-current": state.section === name && "page", onclick: () => go(name) };
    return h("button", { ...props, class: level }, icon(picture), label);
  };
  return h("nav.rail", { "aria-label": "Sections" }, SECTIONS.map(button));
}

function pageButton(design, name, label) {
  const onclick = () => {
    const job = design.jobs[name];
    if (!job || !(job.running || job.outcome) || isOutdated(design, job)) startJob(design, name);
    go(name);
  };
  const props = {
    onclick,
    disabled: design.errors.length > 0,
    "aria-pressed": state.section === name,
  };
  return h("button", props, icon(name), label);
}

function switcher(design) {
  const family = familyOf(design);
  if (family.length < 2) return h("h1", design.name);
  const onchange = ({ target }) => attempt(() => openFile(target.value));
  const options = family.map(({ path, name }) => h("option", { value: path }, name));
  return h("select", { "aria-label": "Design", value: design.path, onchange }, options);
}

function topBar(design) {
  const saved = design.unsaved ? "Unsaved changes" : design.path && "Saved";
  const saveAs = (rename) => () => attempt(() => save(design, rename));
  return h(
    "header.top",
    h(
      "button.brand",
      { title: "All designs", "aria-label": "All designs", onclick: () => attempt(goHome) },
      brand(),
    ),
    h(
      ".title",
      switcher(design),
      h("span.faint.file", design.path),
      saved && h("span.saved", { class: design.unsaved && "not" }, saved),
    ),
    iconButton("undo", "Undo", () => design.undo(), {
      disabled: !design.past.length,
      title: "Undo (Ctrl+Z)",
    }),
    iconButton("redo", "Redo", () => design.redo(), {
      disabled: !design.future.length,
      title: "Redo (Ctrl+Y)",
    }),
    h("span.rule"),
    pageButton(design, "animation", "Animation"),
    pageButton(design, "report", "Report"),
    h("span.rule"),
    design.path && h("button", { onclick: saveAs(true) }, "Save as"),
    h("button.main", { onclick: saveAs(false), title: "Save (Ctrl+S)" }, "Save"),
  );
}

function notices(design) {
  const notice = (words, label, act) =>
    h(
      ".notice",
      { role: "alert" },
      icon("warning"),
      h("span", words),
      h("button.small", { onclick: () => attempt(act) }, label),
    );
  const isOpen = ({ id }) => state.designs.some(({ draft }) => draft.id === id);
  const left =
    design.path && state.drafts.find((draft) => draft.path === design.path && !isOpen(draft));
  return h(
    ".notices",
    state.offline &&
      notice(
        "The editor's server has stopped. Your work is kept: run texsim edit again in the same folder, and open the new address.",
        "Download the scenario",
        () => download(design),
      ),
    design.changedOnDisk &&
      notice(
        `${design.path} has been changed by another program or tab.`,
        "Load that version",
        () => reload(design),
      ),
    left &&
      !design.unsaved &&
      notice(`This file has unsaved changes from ${when(left.modified)}.`, "Restore them", () =>
        openDraft(left),
      ),
  );
}

/** The help of the field that has the pointer or the focus. It has a fixed place, so nothing jumps. */
function showHelp({ target, currentTarget }) {
  const help = (target.closest("[data-help]") ?? document.activeElement.closest("[data-help]"))
    ?.dataset.help;
  const [key, words] = help?.split("\n") ?? ["", ""];
  const [name, meaning] = currentTarget.querySelector(".help")?.children ?? [];
  if (name) [name.textContent, meaning.textContent] = [key, words];
}

function panel(design, [name, label, , content]) {
  const readable = design.told.read || name === "source";
  const chosen = name === "layout" ? JSON.stringify(state.selection) : "";
  const listen = (node) => {
    for (const type of ["focusin", "mouseover"]) node.addEventListener(type, showHelp);
  };
  return h(
    "aside.panel",
    {
      key: name + design.draft.id,
      class: name,
      "aria-label": label,
      made: listen,
    },
    h(
      ".scroll",
      { key: chosen },
      readable
        ? content(design)
        : h("p.empty", "The file cannot be read. Mend it on the File page."),
    ),
    !["source", "results"].includes(name) &&
      h("p.help", { "aria-hidden": true }, h("code", { own: true }), h("span", { own: true })),
  );
}

export function shell(design) {
  const section = SECTIONS.find(([name, , , content]) => name === state.section && content);
  const whole = state.section === "alternatives" ? alternatives : madePage;
  return h(
    ".shell",
    { key: "shell" },
    topBar(design),
    notices(design),
    h(
      ".workspace",
      rail(design),
      h("main.stage", { hidden: !section }, summary(design), plan(design), problemList(design)),
      section
        ? panel(design, section)
        : h("main.whole", { key: state.section }, whole(design, state.section)),
    ),
  );
}
