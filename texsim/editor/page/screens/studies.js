// Searching for a better timing, with progress, and a result that can be applied.

import { h } from "../core/dom.js";
import { isOutdated, startJob } from "../core/jobs.js";
import { redraw, say, set, state } from "../core/state.js";
import { failure, progress, studyTable } from "../parts/figures.js";
import { icon } from "../parts/icons.js";

const OBJECTIVES = {
  delay: "least delay",
  queues: "shortest queues",
  stops: "fewest stops",
  dilemma_zone: "fewest in the dilemma zone",
};

function outcome(design, job) {
  const { findings, changes, tables, objective_words: words } = job.outcome;
  const dismiss = () => {
    delete design.jobs.optimize;
    redraw();
  };
  const apply = async () => {
    if (!(await design.change("set_dotted", { changes }))) return;
    dismiss();
    say("The new timing is applied. Undo takes it back.");
  };
  const outdated = isOutdated(design, job);
  return [
    findings.map((finding, index) => h("p", index ? finding : h("b", finding))),
    h("p.hint", `${words}. * marks the plan that Apply gives.`),
    studyTable(tables[0]),
    outdated &&
      h("p.problem.warning", icon("warning"), "The design has changed since. Optimise it again."),
    h(
      ".buttons",
      Object.keys(changes).length > 0 &&
        h("button.main", { onclick: apply, disabled: outdated }, "Apply"),
      h("button", { onclick: dismiss }, "Dismiss"),
    ),
  ];
}

export function optimising(design) {
  const job = design.jobs.optimize;
  const objective = state.objective ?? "delay";
  const options = Object.entries(OBJECTIVES).map(([value, words]) =>
    h("option", { value }, `for ${words}`),
  );
  const start = {
    disabled: design.errors.length > 0,
    onclick: () => startJob(design, "optimize", { objective }),
  };
  return h(
    "section.study",
    { "aria-label": "Optimising" },
    job?.running
      ? progress(job, "Trying timings")
      : h(
          ".buttons",
          h("button", start, icon("spark"), "Optimise the timing"),
          h(
            "select",
            {
              "aria-label": "Objective",
              value: objective,
              onchange: ({ target }) => set({ objective: target.value }),
            },
            options,
          ),
        ),
    failure(job),
    job?.outcome && outcome(design, job),
  );
}
