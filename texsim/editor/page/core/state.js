// All that the page shows. Change it, and call `redraw`.

export const state = {
  /** What the server said at first: its folder, the gallery and the fields. */
  start: null,
  fields: {},
  folder: "",
  files: [],
  drafts: [],
  /** The design on the screen, and all that this tab has open. */
  design: null,
  designs: [],
  section: "layout",
  /** `kind`, with the `approach` and `index` that it needs; null for the whole site. */
  selection: null,
  /** The folds that are open, by name. */
  unfolded: new Set(),
  dialog: null,
  toast: null,
  offline: false,
};

const TOAST_SECONDS = { note: 4, error: 10 };
let draw = null;
let due = false;

export function drawWith(drawing) {
  draw = drawing;
}

export function redraw() {
  if (due) return;
  due = true;
  queueMicrotask(() => {
    due = false;
    draw?.();
  });
}

export function set(changes) {
  Object.assign(state, changes);
  redraw();
}

export function say(words, kind = "note") {
  const toast = { words, kind };
  set({ toast });
  setTimeout(() => state.toast === toast && set({ toast: null }), TOAST_SECONDS[kind] * 1000);
}

/** What cannot be done, with the reason in words for the user. */
export class Refusal extends Error {}

/** Do something that may be refused. If it is, the user is told, and the result is undefined. */
export async function attempt(work) {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    say(error.message, "error");
  } finally {
    redraw();
  }
}
