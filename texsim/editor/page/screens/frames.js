// The animation, the report and the comparison, each shown as its command would write it.

import { h } from "../core/dom.js";
import { isOutdated } from "../core/jobs.js";
import { failure, progress } from "../parts/figures.js";

export function framed(job, title, fileName, stale) {
  const { page } = job.outcome;
  return [
    h(
      "header.over-frame",
      h("h2", title),
      stale && h("span.problem.warning", "Stale: this is from before the last change."),
      h("a", { href: page, target: "_blank", rel: "noopener" }, "Open in a new tab"),
      h("a", { href: page, download: fileName }, "Download"),
    ),
    h("iframe", { key: page, src: page, title, allow: "fullscreen" }),
  ];
}

export function madePage(design, name) {
  const job = design.jobs[name];
  if (job?.outcome) {
    const stem =
      design.path
        ?.split("/")
        .pop()
        .replace(/\.toml$/i, "") ?? "intersection";
    return framed(
      job,
      name === "report" ? "Report" : "Animation",
      `${stem}-${name}.html`,
      isOutdated(design, job),
    );
  }
  const words = name === "report" ? "Simulating for the report" : "Recording a run";
  return h(
    ".centred",
    failure(job) ||
      (job?.running ? progress(job, words) : h("p.empty", `Choose ${name} above to make it.`)),
  );
}
