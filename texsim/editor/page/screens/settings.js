// Every key that has no place of its own, and the file's text itself.

import { h } from "../core/dom.js";
import { problemsUnder } from "../core/keys.js";
import { say, state } from "../core/state.js";
import { field } from "../parts/fields.js";
import { folded, form, group } from "../parts/forms.js";
import { panelHead } from "../parts/panel.js";
import { feetIn } from "../parts/words.js";
import { familyOf } from "./alternatives.js";

const LINK = ["base", "without"];
const ELSEWHERE = [
  "format",
  "approaches",
  "signal",
  "diamond",
  "roundabout",
  "drive_on",
  ...LINK,
  "obstructions",
  "run",
  "demand",
];
/** ms of quiet before typing is taken. */
const PAUSE = 250;

/** Every length and speed is converted, in one step that can be undone. */
async function convert(design, units) {
  if (units === design.units) return;
  if (familyOf(design).length > 1) {
    say("A design and its alternatives share their units, so these cannot be changed.", "error");
    return;
  }
  const [step, feet] = [{ lasting: true }, feetIn(design)];
  if (!(await design.change("set_units", { units }, step)) || !design.aerial) return;
  const scaled = (length) => Number(((length * feet) / feetIn(design)).toFixed(2));
  const { width, centre } = design.aerial;
  design.replace(
    { aerial: { ...design.aerial, width: scaled(width), centre: centre.map(scaled) } },
    step,
  );
}

export function settings(design) {
  const tables = Object.keys(state.fields.Scenario).filter(
    (name) => state.fields.Scenario[name].table,
  );
  return [
    panelHead("Settings", "An empty field has its default, which is shown in grey."),
    group(
      null,
      form(design, "Scenario", [], { except: [...ELSEWHERE, ...tables, "units"] }),
      field(design, "Scenario", ["units"], {
        onEdit: ({ value }) => convert(design, value ?? "us"),
      }),
    ),
    group("Simulation", form(design, "Run", ["run"])),
    group("Drivers, vehicles and studies"),
    form(design, "Scenario", [], { only: tables, except: ELSEWHERE }),
    folded("base", "Based on another design", () => form(design, "Scenario", [], { only: LINK }), {
      problems: LINK.flatMap((name) => problemsUnder(design, [name])),
      note: design.told.given.base ?? "",
    }),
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
