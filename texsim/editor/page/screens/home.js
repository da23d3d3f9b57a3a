// The first page: unsaved work, the folder's files, imports, and the ready scenarios.

import { h } from "../core/dom.js";
import { discardDraft, openDraft, openFile, openReady } from "../core/files.js";
import { attempt, set, state } from "../core/state.js";
import { icon, iconButton } from "../parts/icons.js";
import { when } from "../parts/words.js";
import { thumbnail } from "../plan/thumbnail.js";
import { chooseImport } from "./importing.js";

export const brand = () => [
  h("img", { src: "icon.svg", alt: "", width: 26, height: 26 }),
  h("b", "texsim"),
];

function entry(title, detail, time, open) {
  const onclick = () => attempt(open);
  return h(
    "button.entry",
    { onclick },
    h("span", h("b", title), h("small", detail)),
    h("time", when(time)),
  );
}

function drafts() {
  const row = (draft) =>
    h(
      "li",
      entry(draft.name, draft.path ?? "Never saved", draft.modified, () => openDraft(draft)),
      iconButton("remove", `Discard the changes to ${draft.name}`, () =>
        attempt(() => discardDraft(draft)),
      ),
    );
  return (
    state.drafts.length > 0 &&
    h("section", h("h2", "Unsaved work"), h("ul.files.unsaved", state.drafts.map(row)))
  );
}

function files() {
  const row = ({ name, path, modified }) =>
    h(
      "li",
      entry(name, path, modified, () => openFile(path)),
    );
  return h(
    "section",
    h("h2", "In this folder"),
    h("p.hint.path", state.start.folder),
    state.files.length
      ? h("ul.files", state.files.map(row))
      : h("p.empty", "The designs that you save will be listed here."),
  );
}

function gallery() {
  const all = state.start.gallery;
  const kinds = ["All", ...new Set(all.map(({ kind }) => kind))];
  const shown = state.galleryKind ?? "All";
  const chip = (kind) =>
    h(
      "button",
      { "aria-pressed": kind === shown, onclick: () => set({ galleryKind: kind }) },
      kind,
    );
  const tile = ({ id, name, summary, kind }) =>
    h(
      "button.tile",
      { hidden: shown !== "All" && kind !== shown, onclick: () => attempt(() => openReady(id)) },
      thumbnail(id),
      h("b", name),
      h("small", summary),
    );
  return h(
    "section.gallery",
    h("header", h("h2", "Start from a ready design"), h(".segments", kinds.map(chip))),
    h(".tiles", all.map(tile)),
  );
}

export function home() {
  return h(
    ".home",
    { key: "home" },
    h(
      "header.top",
      h("h1.brand", brand()),
      h("span.faint", `Intersection editor ${state.start.version}`),
    ),
    h(
      "main",
      h(
        "aside",
        h(
          "button.drop",
          { onclick: () => chooseImport() },
          icon("upload"),
          h("b", "Start from your own data"),
          h(
            "span",
            "Drop or choose a turning-movement count, a Synchro export (UTDF) or a TEXAS project.",
          ),
        ),
        drafts(),
        files(),
      ),
      gallery(),
    ),
  );
}
