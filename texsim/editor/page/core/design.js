// One open design: its text, which is the only truth, and the history of that text.

import { Draft } from "./drafts.js";
import { ask } from "./server.js";
import { attempt, redraw } from "./state.js";

const MOST_STEPS = 500;
/** ms within which like changes, such as keystrokes, make one step to undo. */
const ONE_STEP = 1200;

const alike = (one, other) =>
  one?.text === other?.text && JSON.stringify(one?.aerial) === JSON.stringify(other?.aerial);

export class Design {
  /** `saved` is what its file holds, or for a new design what it began as if that can be had again. */
  constructor({ path = null, stamp = null, text, aerial = null }, saved) {
    Object.assign(this, { path, stamp, text, aerial, saved });
    /** The server's account of the text. Parts that it cannot give stay as they last were. */
    this.told = { problems: [], legs: [], given: {}, filled: {}, signal: null, scene: null };
    this.past = [];
    this.future = [];
    this.draft = new Draft(this);
    this.jobs = {};
    this.busy = 0;
    this.turns = Promise.resolve();
  }

  get name() {
    return String(this.told.filled.name ?? this.path ?? "Intersection");
  }

  get units() {
    return this.told.filled.units ?? "us";
  }

  get contents() {
    return { text: this.text, aerial: this.aerial };
  }

  get sent() {
    return { ...this.contents, path: this.path };
  }

  get unsaved() {
    return !alike(this.contents, this.saved);
  }

  get errors() {
    return this.told.problems.filter(({ level }) => level === "error");
  }

  leg(name) {
    return this.told.legs.find((leg) => leg.name === name);
  }

  /** Changes are made one at a time, each to the text that the last one left. */
  inTurn(work) {
    this.busy += 1;
    redraw();
    const turn = this.turns.then(() => attempt(work));
    this.turns = turn
      .catch(() => {})
      .then(() => {
        this.busy -= 1;
        redraw();
      });
    return turn;
  }

  /** Have the server alter the text. Changes with the same `step` may be undone as one. */
  change(action, details = {}, step = null) {
    return this.inTurn(async () => {
      const given = typeof details === "function" ? details() : details;
      this.#hear(await ask("describe", { design: this.sent, action, ...given }), step);
      return true;
    });
  }

  /** A value of null removes the key. */
  set(key, value, step) {
    return this.change("set_keys", { edits: [{ key, value }] }, step);
  }

  /** The new text counts at once, so that it is kept even if the server has stopped. */
  replace(contents, step = null) {
    return this.inTurn(() => {
      this.#become({ ...this.contents, ...contents }, step);
      return this.told.text === this.text ? null : this.describe();
    });
  }

  /** For a drag: each move starts from the text as it was, and only the latest is worked out. */
  gesture() {
    const step = { lasting: true };
    let from = null;
    let next = null;
    this.dragging = true;
    const move = (action, details) => {
      const waiting = next;
      next = { action, ...details };
      if (waiting) return;
      this.inTurn(async () => {
        from ??= this.sent;
        const wanted = next;
        next = null;
        this.#hear(await ask("describe", { design: from, dragging: true, ...wanted }), step);
      });
    };
    const end = () =>
      this.inTurn(() => {
        this.dragging = false;
        this.draft.update();
        // The slower checks were left until now.
        return from && this.describe();
      });
    return { move, end, step };
  }

  undo() {
    return this.#travel(this.past, this.future);
  }

  redo() {
    return this.#travel(this.future, this.past);
  }

  async describe() {
    this.#hear(await ask("describe", { design: this.sent }));
  }

  #travel(from, to) {
    return this.inTurn(() => {
      if (!from.length) return null;
      to.push(this.contents);
      Object.assign(this, from.pop(), { last: null });
      this.draft.update();
      return this.describe();
    });
  }

  #hear(told, step) {
    this.#become({ ...this.contents, text: told.text }, step);
    this.told = { ...this.told, ...told, drawn: Boolean(told.scene), read: Boolean(told.given) };
    // What the results depend on. A new title or comment needs no new runs.
    const sound = told.filled && !this.errors.length;
    this.inputs = sound ? JSON.stringify({ ...told.filled, name: "" }) : null;
  }

  #become(contents, step) {
    if (alike(contents, this.contents)) return;
    const recent = step?.lasting || performance.now() - this.last?.time < ONE_STEP;
    if (!(step && this.last?.step === step && recent)) this.past.push(this.contents);
    this.past.splice(0, this.past.length - MOST_STEPS);
    Object.assign(this, contents, { future: [], last: { step, time: performance.now() } });
    if (!this.dragging) this.draft.update();
  }
}
