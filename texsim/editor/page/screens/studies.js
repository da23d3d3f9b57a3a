// Searching for a better timing or kind of control, with progress, and a result to apply.

import { h } from "../core/dom.js";
import { isOutdated, startJob } from "../core/jobs.js";
import { redraw, say, set, state } from "../core/state.js";
import { failure, interval, losChip, progress, studyTable } from "../parts/figures.js";
import { icon } from "../parts/icons.js";
import { figure } from "../parts/words.js";
import { shownPlan } from "./rings.js";

const OBJECTIVES = {
  delay: "least delay",
  queues: "shortest queues",
  stops: "fewest stops",
  dilemma_zone: "fewest in the dilemma zone",
};

/** It takes minutes, so its end is announced in whatever section the user has gone to. */
export async function startStudy(design, name) {
  const plan = (design.told.signal && shownPlan(design.told.signal) + 1) || null;
  const details = name === "optimize" ? { objective: state.objective ?? "delay", plan } : {};
  set({ section: "signal", selection: null });
  await startJob(design, name, details);
  const isAway = state.design !== design || state.section !== "signal";
  if (isAway && design.jobs[name]?.outcome) {
    say(
      `The ${name === "optimize" ? "timing" : "ranking"} of “${design.name}” is ready, in Control.`,
    );
  }
}

function outcome(design, job) {
  const { findings, changes, table, objective_words: words } = job.outcome;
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
    h(
      "p.hint",
      `${words}. Differences are from Webster's plan, and * marks the plan that is recommended.`,
    ),
    studyTable(table),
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
    onclick: () => startStudy(design, "optimize"),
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

export function evaluateButton(design) {
  const disabled = design.errors.length > 0 || design.jobs.evaluate?.running;
  const props = { disabled, onclick: () => startStudy(design, "evaluate") };
  return (
    !design.told.given.diamond &&
    h("button.small", props, icon("spark"), "Rank the kinds of control")
  );
}

function ranking(design, job) {
  const { ranking: rows, findings, page } = job.outcome;
  const outdated = isOutdated(design, job);
  const dismiss = () => {
    delete design.jobs.evaluate;
    redraw();
  };
  const apply = async ({ control, edits }) => {
    if (!(await design.change("set_keys", { edits }))) return;
    say(`${control} is applied. Undo takes it back.`);
  };
  const row = (each) =>
    h(
      "tr",
      h("th.words", `${each.rank}. ${each.control}`),
      h(
        "td",
        figure(each.control_delay, 1),
        h("span.faint", interval({ ci95: each.control_delay_ci95 })),
      ),
      h("td", losChip(each.los)),
      h("td", `${each.worst_movement} ${figure(each.worst_delay)} s `, losChip(each.worst_los)),
      h("td", figure(each.v_c, 2)),
      h(
        "td",
        each.edits.length
          ? h(
              "button.small",
              {
                disabled: outdated,
                "aria-label": `Apply ${each.control}`,
                onclick: () => apply(each),
              },
              "Apply",
            )
          : h("span.tag", "As now"),
      ),
    );
  const headings = ["", "Delay, s", "LOS", "Worst movement", "Highest v/c", ""];
  return [
    h("p", h("b", findings[0])),
    h(
      "table.figures",
      h(
        "thead",
        h(
          "tr",
          headings.map((words) => h(words ? "th" : "td", words)),
        ),
      ),
      h("tbody", rows.map(row)),
    ),
    h("p.hint", rows[0].assumed),
    outdated &&
      h("p.hint", "This ranks the design as it was. Undo to apply another, or rank again."),
    h(
      ".line",
      h(
        "a",
        { href: page, target: "_blank", rel: "noopener" },
        "Every movement, and what was assumed",
      ),
      h("button.small", { onclick: dismiss }, "Dismiss"),
    ),
  ];
}

export function evaluating(design) {
  const job = design.jobs.evaluate;
  const content = job?.running
    ? progress(job, "Trying each kind of control")
    : job?.outcome
      ? ranking(design, job)
      : failure(job);
  return content && h("section.study", { "aria-label": "Kinds of control" }, content);
}
