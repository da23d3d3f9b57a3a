// The results so far: the line above the plan, and the table of every movement.

import { h } from "../core/dom.js";
import { isStale } from "../core/results.js";
import { columnsOf, interval, losChip, volumeToCapacity } from "../parts/figures.js";
import { group } from "../parts/forms.js";
import { icon, turnIcon } from "../parts/icons.js";
import { panelHead } from "../parts/panel.js";
import { counted, figure, legTitle } from "../parts/words.js";

function standing(design) {
  const { results, errors, failure } = design;
  const lead = results ? "Stale: " : "";
  if (errors.length) return `${lead}waiting for the errors to be mended`;
  if (isStale(design)) return failure ? `${lead}${failure}` : `${lead}simulating…`;
  return results.runs < results.of
    ? `Run ${results.runs} of ${results.of}`
    : counted(results.runs, "run");
}

/** The movement with the longest delay. */
function worstOf({ movements }) {
  const delayed = Object.entries(movements).filter(([, place]) => place.control_delay.mean != null);
  return delayed.sort(([, one], [, other]) => other.control_delay.mean - one.control_delay.mean)[0];
}

export function summary(design) {
  const { results } = design;
  const stale = isStale(design);
  const whole = results?.intersection;
  const [name, worst] = (results && worstOf(results)) ?? [];
  const stat = (label, ...value) => h(".stat.result", h("small", label), h("b", value));
  const earlier = !stale && design.earlier?.intersection.control_delay;
  const done = stale ? 0 : results.runs;
  const pips = Array.from({ length: results?.of ?? 0 }, (_, run) =>
    h("i", { class: run < done && "done" }),
  );
  const words = standing(design);
  return h(
    "section.summary-bar",
    { class: stale && "stale", "aria-label": "Intersection results" },
    h(".result.large", losChip(whole?.los)),
    stat(
      "Control delay",
      `${figure(whole?.control_delay.mean, 1)} s`,
      h("span", interval(whole?.control_delay)),
    ),
    earlier &&
      h(
        ".stat.before.result",
        h("small", "Before the change"),
        h("b", `${figure(earlier.mean, 1)} s`, h("span", interval(earlier))),
      ),
    stat("Highest v/c", volumeToCapacity(whole)),
    worst &&
      h(
        ".worst",
        stat(
          "Worst movement",
          `${name} ${figure(worst.control_delay.mean)} s `,
          worst.los && losChip(worst.los),
        ),
      ),
    h(
      ".standing",
      h("span", { "data-standing": true }, words[0].toUpperCase() + words.slice(1)),
      h(".pips", pips),
    ),
  );
}

export function results(design) {
  const found = design.results;
  const columns = columnsOf(design).slice(1);
  const cells = (place) => [
    h("td", figure(place?.volume.mean)),
    h("td", figure(place?.control_delay.mean, 1), h("span.faint", interval(place?.control_delay))),
    h("td", losChip(place?.los)),
    columns.map(({ of }) => h("td", of(place))),
  ];
  const rows = (leg) =>
    h(
      "tbody",
      h("tr.total", h("th.words", legTitle(leg)), cells(found.approaches[leg.name])),
      leg.movements.map(({ name, turn }) =>
        h(
          "tr",
          h("th.words", turnIcon(design, turn, leg.bearing), name),
          cells(found.movements[name]),
        ),
      ),
    );
  const heading = (name, unit, meaning) =>
    h("th", { scope: "col", title: meaning }, name, h("small", unit));
  const head = h(
    "tr",
    h("td"),
    heading("Served", "veh/h"),
    heading("Delay", "s"),
    heading("LOS"),
    columns.map((c) => heading(c.name, c.unit, c.meaning)),
  );
  return [
    panelHead(
      "Results",
      "Means of the runs so far, with the 95% interval of delay. Queues are the 95th percentile. Red marks a v/c over 1, or a queue longer than its bay.",
    ),
    !found
      ? h("p.empty", "There are no results yet.")
      : h(
          "div",
          { class: isStale(design) && "stale" },
          isStale(design) &&
            group(
              null,
              h(
                "p.problem.warning",
                icon("warning"),
                "Stale: these are from before the last change.",
              ),
            ),
          group(
            null,
            h(
              "table.figures.result",
              h("thead", head),
              design.told.legs.filter(({ movements }) => movements.length).map(rows),
            ),
          ),
          found.warnings.length > 0 &&
            group(
              "What the runs showed",
              found.warnings.map((words) => h("p.problem.warning.result", icon("warning"), words)),
            ),
        ),
  ];
}
