// Results as the plan and the tables show them.

import { h } from "../core/dom.js";
import { figure, lengthUnit } from "./words.js";

/** The colour of each level of service, and of a letter on it. */
export const LOS_COLOURS = {
  A: ["#4cc98a", "#08301c"],
  B: ["#93d865", "#1b3609"],
  C: ["#e6df5a", "#3b3803"],
  D: ["#fbb540", "#452a00"],
  E: ["#f7833f", "#3d1500"],
  F: ["#dc2f3f", "#ffffff"],
};

export function losChip(los) {
  const [background, color] = LOS_COLOURS[los] ?? [];
  const props = { title: los && `Level of service ${los}`, style: { background, color } };
  return h("span.los", { ...props, class: !los && "none" }, los ?? "–");
}

export const queueOf = (place) => place?.back_of_queue_95?.mean;

/** A figure that is marked, with the reason, if it is past its limit. */
const judged = (words, isPast, why) => (isPast ? h("b.past", { title: why }, words) : words);

export function volumeToCapacity(place) {
  const ratio = place?.v_c?.mean;
  return judged(figure(ratio, 2), ratio > 1, "Demand exceeds capacity");
}

function queue(place) {
  const bay = place?.storage?.mean;
  return judged(
    figure(queueOf(place)),
    bay && queueOf(place) > bay,
    `Longer than its bay of ${figure(bay)}`,
  );
}

/** The columns after the level of service: heading, meaning, and the figure of a movement. */
export function columnsOf(design) {
  const unit = lengthUnit(design);
  return [
    ["Delay", "s", "Control delay, s a vehicle", (place) => figure(place?.control_delay.mean, 1)],
    ["v/c", "", "Demand over the capacity of its lane group", volumeToCapacity],
    ["Queue", unit, `95th-percentile back of queue, ${unit}`, queue],
  ].map(([name, unit, meaning, of]) => ({ name, unit, meaning, of }));
}

/** The half-width of a figure's 95% interval, once there are two runs. */
export const interval = (estimate, decimals = 1) =>
  estimate?.ci95 == null ? "" : ` ± ${figure(estimate.ci95, decimals)}`;

/** Once enough is done to judge by. */
function timeLeft({ progress, began }) {
  const spent = (performance.now() - began) / 1000;
  if (progress < 0.1 || spent < 5) return "";
  const left = (spent * (1 - progress)) / progress;
  return left < 55
    ? `about ${10 * Math.ceil(left / 10)} s left`
    : `about ${Math.round(left / 60)} min left`;
}

export function progress(job, label) {
  return h(
    ".progress",
    h("span", label),
    h("progress", {
      "aria-label": label,
      ...(job.progress ? { key: "begun", value: job.progress } : {}),
    }),
    h("span.percent", `${Math.round(100 * job.progress)}%`),
    h("span.faint", timeLeft(job)),
    h("button.small", { onclick: job.cancel }, "Cancel"),
  );
}

export const failure = (job) =>
  job?.failure && h("p.problem.error", { role: "alert" }, job.failure);

/** A study's table, as its command prints it. */
export function studyTable({ headings, rows, words }) {
  const kind = (column) => ({ class: words[column] && "words" });
  const heading = (text, column) => h("th", kind(column), text.replace("\n", ", "));
  return h(
    "table.figures",
    h("thead", h("tr", headings.map(heading))),
    h(
      "tbody",
      rows.map((row) =>
        h(
          "tr",
          row.map((cell, column) => h("td", kind(column), cell)),
        ),
      ),
    ),
  );
}
