// Keeping unsaved work: in the folder, and in the browser until the server has taken it.

import { ask } from "./server.js";
import { Refusal, say, state } from "./state.js";

let shelf = "";

function unsent() {
  try {
    return JSON.parse(localStorage.getItem(shelf)) ?? {};
  } catch {
    return {};
  }
}

/** Returns whether the browser has room for it. */
function shelve(id, contents) {
  try {
    localStorage.setItem(shelf, JSON.stringify({ ...unsent(), [id]: contents }));
    return true;
  } catch {
    return false;
  }
}

export async function dropDraft(id) {
  shelve(id, undefined);
  await ask("drop-draft", { draft: id });
}

/** Hand over what an earlier page could not. Returns any that the folder still will not take. */
export async function sendShelved(folder) {
  if (folder) shelf = `texsim drafts in ${folder}`;
  const left = [];
  for (const [id, contents] of Object.entries(unsent())) {
    await ask("keep-draft", { draft: id, contents }).then(
      () => shelve(id, undefined),
      () => left.push({ ...contents, id, modified: Date.now() / 1000 }),
    );
  }
  return left;
}

export class Draft {
  constructor(design) {
    this.design = design;
    this.id = crypto.randomUUID();
    /** Whether closing the tab now would lose nothing. */
    this.safe = true;
    this.sending = Promise.resolve();
  }

  update() {
    const { design, id } = this;
    const { name, stamp, saved } = design;
    const contents = design.unsaved ? { ...design.sent, name, stamp, saved } : undefined;
    this.latest = contents;
    this.safe = shelve(id, contents) || !contents;
    this.sending = this.sending.then(() => this.#send(contents));
    return this.sending;
  }

  async #send(contents) {
    if (contents !== this.latest || !(contents || this.onDisk)) return;
    try {
      await ask(contents ? "keep-draft" : "drop-draft", { draft: this.id, contents });
      this.onDisk = Boolean(contents);
      if (contents !== this.latest) return;
      shelve(this.id, undefined);
      this.safe = true;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (state.offline || this.warned) return;
      this.warned = true;
      say(`Unsaved work is kept in this browser only. ${error.message}`, "error");
    }
  }
}
