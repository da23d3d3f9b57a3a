// Opening, saving and leaving designs. A file that changed meanwhile is never silently replaced.

import { choose, prompt } from "../parts/dialog.js";
import { Design } from "./design.js";
import { dropDraft, sendShelved } from "./drafts.js";
import { keepHistory, restoreHistory } from "./history.js";
import { ask } from "./server.js";
import { attempt, Refusal, redraw, say, set, state } from "./state.js";

/** s between looks at the open file. */
const LOOK_INTERVAL = 5;

export async function refreshFolder(folder) {
  const left = await sendShelved(folder);
  const { files, drafts } = await ask("files");
  set({ files, drafts: [...left, ...drafts.filter(({ id }) => left.every((d) => d.id !== id))] });
}

/** The address says what is open, so that a reload comes back to it. */
function remember(design) {
  const source = design?.path ? { path: design.path } : design?.ready && { ready: design.ready };
  const place = design ? { ...source, draft: design.draft.id } : { home: "" };
  history.replaceState(null, "", `#${new URLSearchParams(place)}`);
}

export async function show(design) {
  await design.describe();
  if (!state.designs.includes(design)) state.designs.push(design);
  const section = !design.told.read ? "source" : state.design ? state.section : "layout";
  set({ design, selection: null, section });
  remember(design);
  await design.draft.update();
  return design;
}

export async function openFile(path) {
  const open = state.designs.find((design) => design.path === path);
  if (open?.unsaved) return show(open);
  const file = await ask("open", { name: path });
  if (open?.stamp === file.stamp) return show(open);
  state.designs = state.designs.filter((design) => design !== open);
  return show(new Design(file, { text: file.text, aerial: file.aerial }));
}

export async function openReady(name) {
  const { text } = await ask("ready", { name });
  return show(Object.assign(new Design({ text }, { text, aerial: null }), { ready: name }));
}

/** It is kept under a new name, since a copy of this tab may still be writing to the old. */
export async function openDraft(draft) {
  const open = state.designs.find((design) => design.draft.id === draft.id);
  if (open) return show(open);
  state.designs = state.designs.filter((design) => design.path !== draft.path || design.unsaved);
  const design = new Design(draft, draft.saved);
  if (draft.saved) design.past.push(draft.saved);
  restoreHistory(design);
  await show(design);
  if (design.draft.safe) await dropDraft(draft.id);
  await refreshFolder();
  await lookAtDisk();
}

export async function discardDraft(draft) {
  const words = `The unsaved changes to “${draft.name}” will be lost.`;
  if (!(await choose("Discard these changes?", words, [["Discard", true, "danger"]]))) return;
  state.designs = state.designs.filter((design) => design.draft.id !== draft.id);
  await dropDraft(draft.id);
  await refreshFolder();
}

export async function resume(opening) {
  const place = location.hash
    ? Object.fromEntries(new URLSearchParams(location.hash.slice(1)))
    : opening;
  const draft = state.drafts.find(({ id }) => id === place.draft);
  if (draft) await openDraft(draft);
  else if (place.path) restoreHistory(await openFile(place.path));
  else if (place.ready) restoreHistory(await openReady(place.ready));
  redraw();
}

export async function goHome() {
  await state.design.turns;
  await state.design.draft.sending;
  await refreshFolder();
  set({ design: null });
  remember(null);
}

export async function fileNameFor(title, folder = "") {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["intersection"];
  const name = `${folder}${words.join("-").slice(0, 60)}.toml`;
  return (await ask("free-name", { name })).name;
}

export const folderOf = (path) => path?.replace(/[^/]*$/, "") ?? "";

/** Returns whether it was saved. */
export async function save(design, rename = false) {
  await design.turns;
  let name = design.path;
  if (!name || rename) {
    const words = `It is saved in ${state.start.folder}.`;
    const usual = await fileNameFor(design.name, folderOf(design.path));
    name = (await prompt("Save the design", words, "File name", usual, "Save"))?.trim();
    if (!name) return false;
    if (!/\.toml$/i.test(name)) name += ".toml";
  }
  const contents = design.contents;
  const request = { name, ...contents, stamp: name === design.path ? design.stamp : null };
  let answer = await ask("save", request);
  if (answer.conflict) {
    const choice = await settle(name, answer.conflict);
    if (choice !== "replace") return choice === "rename" && save(design, true);
    answer = await ask("save", { ...request, replace: true });
  }
  const { path, stamp, note } = answer;
  Object.assign(design, { path, stamp, saved: contents, changedOnDisk: false });
  remember(state.design);
  // The files that it names are looked for beside it.
  if (rename) await design.inTurn(() => design.describe());
  await design.draft.update();
  await refreshFolder();
  say(`Saved ${path}. ${note ?? ""}`);
  return true;
}

function settle(name, conflict) {
  const [title, why] =
    conflict === "exists"
      ? [`${name} already exists`, "Another design has that name."]
      : [`${name} has changed`, "Another program or tab has saved it since you opened it."];
  return choose(title, `${why} If you replace it, what it holds now is kept as a .bak file.`, [
    ["Replace it", "replace", "danger"],
    ["Save under another name", "rename", "main"],
  ]);
}

/** Take up what is on disk. Undo brings back what was on the screen. */
export async function reload(design) {
  const { text, aerial, stamp } = await ask("open", { name: design.path });
  Object.assign(design, { stamp, saved: { text, aerial }, changedOnDisk: false });
  await design.replace({ text, aerial });
  await design.draft.update();
}

async function lookAtDisk() {
  const { design } = state;
  if (!design?.path || document.hidden) return;
  const before = design.stamp;
  try {
    const { stamp } = await ask("stamp", { name: design.path });
    design.changedOnDisk = before === design.stamp && stamp !== null && stamp !== before;
    redraw();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

export function watchDisk() {
  addEventListener("focus", () => (state.design ? lookAtDisk() : attempt(refreshFolder)));
  setInterval(() => state.offline || lookAtDisk(), LOOK_INTERVAL * 1000);
  addEventListener("pagehide", keepHistory);
  document.addEventListener("visibilitychange", () => document.hidden && keepHistory());
  addEventListener("beforeunload", (event) => {
    if (state.designs.some(({ draft, busy }) => busy || !draft.safe)) event.preventDefault();
  });
}

export async function download(design) {
  await design.turns;
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([design.text], { type: "application/toml" }));
  link.download = design.path?.split("/").pop() ?? "intersection.toml";
  link.click();
}
