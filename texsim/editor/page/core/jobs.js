// The longer work that the user asks for: a study, the report or the animation.

import { runJob } from "./server.js";
import { Refusal, redraw } from "./state.js";

/** It is `design.jobs[name]`, with its `progress` and then its `outcome` or `failure`. */
export async function startJob(design, name, details = {}) {
  design.jobs[name]?.cancel();
  await design.turns;
  const stop = new AbortController();
  const job = {
    running: true,
    progress: 0,
    began: performance.now(),
    details,
    from: design.contents,
    cancel: () => stop.abort(),
  };
  design.jobs[name] = job;
  redraw();
  const hear = ({ progress }) => {
    job.progress = progress ?? job.progress;
    redraw();
  };
  try {
    job.outcome = await runJob(name, { design: design.sent, ...details }, hear, stop.signal);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    job.failure = error.message;
  } finally {
    job.running = false;
    redraw();
  }
}

export const isOutdated = (design, job) =>
  job.from.text !== design.text || job.from.aerial !== design.aerial;
