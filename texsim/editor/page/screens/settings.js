// Every key that has no place of its own, and the file's text itself.

import { h } from "../core/dom.js";
import { state } from "../core/state.js";
import { form, group } from "../parts/forms.js";
import { panelHead } from "../parts/panel.js";

const ELSEWHERE = [
  "format",
  "approaches",
  "signal",
  "diamond",
  "roundabout",
  "obstructions",
  "run",
  "demand",
];
/** ms of quiet before typing is taken. */
const PAUSE = 250;

export function settings(design) {
  const tables = Object.keys(state.fields.Scenario).filter(
    (name) => state.fields.Scenario[name].table,
  );
  return [
    panelHead("Settings", "An empty field has its default, which is shown in grey."),
    group(null, form(design, "Scenario", [], { except: [...ELSEWHERE, ...tables] })),
    group("Simulation", form(design, "Run", ["run"])),
    group("Drivers, vehicles and studies"),
    form(design, "Scenario", [], { only: tables, except: ELSEWHERE }),
  ];
}

let timer = 0;

export function source(design) {
  const take = ({ target }) => {
    clearTimeout(timer);
    design.replace({ text: target.value }, "typing");
  };
  const oninput = ({ target }) => {
    clearTimeout(timer);
    timer = setTimeout(take, PAUSE, { target });
  };
  const lines = design.text.split("\n").length;
  const wrong = design.errors.map(({ fault }) => Number(/^line (\d+)/.exec(fault)?.[1]));
  const numbers = Array.from(
    { length: lines },
    (_, k) => `${k + 1}${wrong.includes(k + 1) ? " ▸" : "  "}`,
  );
  const onscroll = ({ target }) => {
    target.previousSibling.scrollTop = target.scrollTop;
  };
  const text = {
    value: design.text,
    oninput,
    onchange: take,
    onscroll,
    spellcheck: "false",
    wrap: "off",
  };
  return [
    panelHead(
      "Scenario file",
      "This text is the design, and is what texsim run reads. The plan follows as you type.",
    ),
    h(
      ".source",
      h("pre", { "aria-hidden": true }, numbers.join("\n")),
      h("textarea", { ...text, "aria-label": "Scenario file, as TOML" }),
    ),
  ];
}
