// Bringing in other programs' files, with a choice of node or hour and the import's notes.

import { Design } from "../core/design.js";
import { h } from "../core/dom.js";
import { show } from "../core/files.js";
import { ask, packed } from "../core/server.js";
import { attempt, redraw, say, set, state } from "../core/state.js";
import { cancelButton, openDialog } from "../parts/dialog.js";
import { figure, sentence, TURNS } from "../parts/words.js";
import { layAerial } from "../plan/aerial.js";

const KINDS = {
  count: "Turning-movement count",
  utdf: "Synchro export",
  texas: "TEXAS Model project",
  scenario: "texsim scenario",
};
const FLAGS =
  /--(site|directions|times|dates|hour|units|node|on-red)\b( (travel|leg|start|end|mdy|dmy|add|omit)\b)?/g;
/** The readers' messages name the command's flags, which here are choices in the dialog. */
const inOurWords = (message) =>
  message.replace(
    FLAGS,
    (_, name) => `the “${sentence(name.replace("on-", "right turns on "))}” choice`,
  );

export function chooseFiles(attributes, use) {
  const chooser = Object.assign(document.createElement("input"), { type: "file", ...attributes });
  chooser.onchange = () => attempt(() => use([...chooser.files]));
  chooser.click();
}

/** With a design, a count's volumes go into it. */
export function chooseImport(design = null) {
  chooseFiles({ multiple: !design }, (files) => importFiles(files, design));
}

export function watchDrops() {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    const [files, { design }] = [[...event.dataTransfer.files], state];
    const isAerial = design && files[0]?.type.startsWith("image/");
    attempt(() => (isAerial ? layAerial(design, files[0]) : importFiles(files, design)));
  });
}

/** Each option is its value and its words. */
function picker(label, value, options, onPick) {
  const onchange = ({ target }) => onPick(options[target.value][0]);
  const place = options.findIndex(([each]) => each === value);
  const entries = options.map(([, words], index) => h("option", { value: index }, words));
  return h("label.stacked", label, h("select", { value: Math.max(place, 0), onchange }, entries));
}

function nodeChoices({ nodes, node }, choices, pick) {
  const words = (each) =>
    each.problem
      ? `${each.node}: cannot be read`
      : `${each.node}: ${each.streets || "unnamed"} (${each.control}, ${figure(each.volume)} veh/h)`;
  const units = [
    [undefined, "As the file says"],
    ["us", "Feet and mph"],
    ["metric", "Metres and km/h"],
  ];
  return h(
    ".choices.uneven",
    picker(
      "Node",
      node,
      nodes.map((each) => [each.node, words(each)]),
      (chosen) => pick({ node: chosen }),
    ),
    picker("Units", choices.units, units, (chosen) => pick({ units: chosen })),
  );
}

function countChoices({ sites = [], site, hours, hour, count }, choices, pick) {
  const peakOf = ({ words }) => ["am", "pm"].find((half) => count[half]?.start === words);
  const hourWords = (each) =>
    `${each.words} (${figure(each.volume)} vehicles${peakOf(each) ? `, ${peakOf(each).toUpperCase()} peak` : ""})`;
  const reading = (name, label, options) => {
    const read = options.find(([value]) => value === count?.reading[name]);
    const usual = [undefined, read && !choices[name] ? `${read[1]} (as read)` : "As the file says"];
    return picker(label, choices[name], [usual, ...options], (value) =>
      pick({ [name]: value, hour: undefined }),
    );
  };
  return [
    h(
      ".choices",
      sites.length > 1 &&
        picker(
          "Site",
          site,
          sites.map((name) => [name, name]),
          (name) => pick({ site: name, hour: undefined }),
        ),
      hours &&
        picker(
          "Hour",
          hour,
          hours.map((each) => [each.start, hourWords(each)]),
          (start) => pick({ hour: start }),
        ),
    ),
    h(
      ".choices",
      reading("directions", "Directions", [
        ["travel", "North is northbound"],
        ["leg", "North is the north leg"],
      ]),
      reading("times", "Times", [
        ["start", "Start of interval"],
        ["end", "End of interval"],
      ]),
      reading("dates", "Dates", [
        ["mdy", "Month first"],
        ["dmy", "Day first"],
      ]),
      reading("on_red", "Right turns on red", [
        ["add", "Add to the rights"],
        ["omit", "Leave out"],
      ]),
    ),
  ];
}

function countTable({ movements, volume, phf }) {
  const names = Object.keys(movements);
  const approaches = [...new Set(names.map((name) => name.slice(0, 2)))];
  const turns = [...new Set(names.map((name) => name.slice(2)))];
  const row = (approach) =>
    h(
      "tr",
      h("th.words", approach),
      turns.map((turn) => h("td", figure(movements[approach + turn]))),
    );
  return h(
    "table.figures",
    h("caption", `${figure(volume)} vehicles in the hour; peak hour factor ${figure(phf, 2)}`),
    h(
      "thead",
      h(
        "tr",
        h("td"),
        turns.map((turn) => h("th", TURNS[turn] ?? turn)),
      ),
    ),
    h("tbody", approaches.map(row)),
  );
}

async function importFiles(chosen, design) {
  if (!chosen.length) return;
  const files = await packed(chosen);
  let [choices, answer] = [{}, null];
  const pick = (more) =>
    attempt(async () => {
      const asked = { ...choices, ...more };
      [choices, answer] = [asked, answer && { ...answer, waiting: true }];
      redraw();
      const told = await ask("import", { files, choices, into: design?.sent }).catch((error) => ({
        fault: error.message,
      }));
      if (asked === choices) answer = told;
    });
  const intoDesign = () => design && answer.kind === "count";
  const body = (close) =>
    !answer
      ? [h("p", "Reading the file…"), h("footer", cancelButton(close))]
      : [
          h("p.hint", KINDS[answer.kind]),
          answer.nodes && nodeChoices(answer, choices, pick),
          answer.kind === "count" &&
            answer.sites?.length > 0 &&
            countChoices(answer, choices, pick),
          answer.count && countTable(answer.count.peak),
          answer.fault && h("p.problem.error", { role: "alert" }, inOurWords(answer.fault)),
          answer.notes?.length > 0 && [
            h("h3", "Notes"),
            h(
              "ul.remarks",
              { tabindex: 0 },
              answer.notes.map((note) => h("li", inOurWords(note))),
            ),
          ],
          h(
            "footer",
            cancelButton(close),
            h(
              "button.main",
              { disabled: !answer.text || answer.waiting, onclick: () => close(true) },
              intoDesign() ? "Use these volumes" : "Open",
            ),
          ),
        ];
  pick({});
  if (!(await openDialog(`Import ${chosen.map(({ name }) => name).join(" and ")}`, body, true)))
    return;
  if (intoDesign()) {
    await design.replace({ text: answer.text });
    set({ section: "volumes" });
    say("The count's volumes are in.");
  } else await show(new Design({ text: answer.text }, null));
}
