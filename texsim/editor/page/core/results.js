// Keeps the results up with the design: each change cancels the runs under way and starts anew.

import { runJob } from "./server.js";
import { Refusal, redraw } from "./state.js";

/** ms of quiet before runs start. */
const PAUSE = 80;
const MOST_KEPT = 40;

/** Finished results by their inputs, so that undo shows them at once. */
const kept = new Map();
let current = null;

export const isStale = (design) => !design.inputs || design.results?.inputs !== design.inputs;

/** `resting` leaves the worker to the animation. */
export function followDesign(design) {
  const resting = !design || design.dragging || design.jobs.animation?.running;
  const inputs = resting ? null : design.inputs;
  if (current?.inputs === inputs && current.design === design) return;
  current?.stop.abort();
  const stop = new AbortController();
  current = { design, inputs, stop };
  if (!inputs) return;
  design.failure = null;
  if (kept.has(inputs)) take(design, kept.get(inputs));
  else setTimeout(() => stop.signal.aborted || simulate(design, inputs, stop.signal), PAUSE);
}

/** Those that they replace are kept, so that the effect of the change can be seen. */
function take(design, results) {
  if (design.results?.inputs !== results.inputs) design.earlier = design.results;
  design.results = results;
}

async function simulate(design, inputs, signal) {
  const hear = ({ results, done }) => {
    if (!results) return;
    take(design, { ...results, inputs });
    if (done) kept.set(inputs, design.results);
    if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value);
    redraw();
  };
  try {
    await runJob("results", { design: design.sent }, hear, signal);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    design.failure = error.message;
    redraw();
  }
}
