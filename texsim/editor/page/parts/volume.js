// The field for one movement's hourly volume, in the grid and on the plan.

import { h } from "../core/dom.js";
import { fold, numberIn, problemsUnder, worst } from "../core/keys.js";
import { attempt, Refusal, say } from "../core/state.js";
import { volumesIn } from "./paste.js";
import { counted } from "./words.js";

const MOST_VOLUME = 20000;

function enter(design, leg, flow, text) {
  const volume = text.trim() ? numberIn(text) : 0;
  if (!(volume >= 0 && volume <= MOST_VOLUME)) {
    throw new Refusal(`“${text}” is not a volume. Give vehicles an hour, from 0 to 20,000.`);
  }
  return design.change("set_volumes", { volumes: { [leg.name]: { [flow.word]: volume } } });
}

async function paste(design, leg, flow, text) {
  const volumes = volumesIn(text, design.told.legs, leg, flow);
  const count = Object.values(volumes).flatMap(Object.keys).length;
  if (await design.change("set_volumes", { volumes })) say(`Pasted ${counted(count, "volume")}.`);
}

export function volumeInput(design, leg, flow, where = "") {
  const key = ["approaches", leg.name, "volume", flow.word];
  const onpaste = (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\n;]/.test(text.trim())) return;
    event.preventDefault();
    event.target.typing = false;
    attempt(() => paste(design, leg, flow, text));
  };
  return h("input.number", {
    key: key.join("."),
    value: flow.volume || (flow.name ? 0 : ""),
    placeholder: flow.name || (design.told.given.roundabout && flow.turn === "U") ? "" : "no lane",
    inputmode: "decimal",
    autocomplete: "off",
    "data-key": JSON.stringify(key.map(fold)),
    "aria-label": `${leg.name} ${flow.label} volume${where}`,
    "aria-invalid": worst(problemsUnder(design, key)) === "error",
    onfocus: ({ target }) => target.select(),
    onchange: ({ target }) => attempt(() => enter(design, leg, flow, target.value)),
    onpaste,
  });
}
