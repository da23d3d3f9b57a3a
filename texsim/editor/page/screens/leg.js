// The panels of a leg and of one of its lanes.

import { h } from "../core/dom.js";
import { at, fold, problemsAt, problemsUnder, worst } from "../core/keys.js";
import { set, state } from "../core/state.js";
import { field } from "../parts/fields.js";
import { addButton, form, group, moreSettings, removeButton } from "../parts/forms.js";
import { iconButton, turnIcon } from "../parts/icons.js";
import { listRow, panelHead } from "../parts/panel.js";
import { problemNotes } from "../parts/problems.js";
import { legTitle, lengthUnit, sentence, TURNS } from "../parts/words.js";
import { choosePhasing } from "./phasing.js";

const MOST_LANES = 8;
const SHAPE = ["speed_limit", "lane_width", "median", "curb_radius", "length"];
const CONTROL = ["control", "left_turn", "turn_on_red"];
const LANE = ["bay", "width", "control"];

function turnToggles(design, leg, lane) {
  const toggle = ({ word, turn, exit }) => {
    const name = word === turn ? TURNS[turn] : `To ${exit}`;
    const props = {
      title: name,
      "aria-label": `${name} from lane ${lane + 1}`,
      "aria-pressed": leg.lanes[lane].exits.includes(exit),
      onclick: () => design.change("toggle_turn", { approach: leg.name, lane, exit }),
    };
    return h("button", props, turnIcon(design, turn), word !== turn && h("small", exit));
  };
  return h(
    ".turns",
    { role: "group", "aria-label": `Turns from lane ${lane + 1}` },
    leg.turns.map(toggle),
  );
}

async function removeLane(design, approach, lane) {
  if (await design.change("remove_lane", { approach, lane }))
    set({ selection: { kind: "leg", approach } });
}

function lanes(design, leg) {
  const approach = leg.name;
  const key = ["approaches", approach, "lanes"];
  const row = ({ bay }, index) => [
    h(
      ".lane",
      { class: worst(problemsUnder(design, [...key, index])) },
      h("b", index + 1),
      turnToggles(design, leg, index),
      h(
        "button.link",
        {
          "aria-label": `Settings of lane ${index + 1}`,
          onclick: () => set({ selection: { kind: "lane", approach, index } }),
        },
        bay ? `${Math.round(bay)} ${lengthUnit(design)} bay` : "Full length",
      ),
      iconButton("remove", `Remove lane ${index + 1}`, () => removeLane(design, approach, index)),
    ),
    problemNotes(problemsUnder(design, [...key, index])),
  ];
  const add = ([turn, label]) =>
    leg.turns.some((each) => each.turn === turn) &&
    addButton(label, () => design.change("add_lane", { approach, turn }), {
      disabled: leg.lanes.length >= MOST_LANES,
      "aria-label": `Add a ${label.toLowerCase()} lane`,
    });
  return group(
    "Lanes, from the median to the curb",
    h(".lane-list", leg.lanes.map(row)),
    problemNotes(problemsAt(design, key)),
    h(".buttons", Object.entries({ L: "Left-turn", T: "Through", R: "Right-turn" }).map(add)),
    slipLane(design, leg),
  );
}

function slipLane(design, leg) {
  const { across, given } = design.told;
  const [approach, last] = [leg.name, leg.lanes.length - 1];
  const curbside = across === "L" ? "R" : "L";
  const turns = leg.turns.filter(({ exit }) => leg.lanes[last]?.exits.includes(exit));
  const isPossible = !leg.internal && turns.filter(({ turn }) => turn === curbside).length === 1;
  if (!leg.slip_lane && !isPossible) return null;
  const name = given.roundabout ? "Bypass" : "Slip lane";
  const change = (wanted, control) => design.change("set_slip_lane", { approach, wanted, control });
  const onchange = ({ target }) => change(target.checked);
  return [
    h(
      "label.tick",
      h("input", {
        type: "checkbox",
        checked: Boolean(leg.slip_lane),
        onchange,
        "aria-label": name,
      }),
      `${name} behind an island, for the ${TURNS[curbside].toLowerCase()} turn`,
    ),
    leg.slip_lane &&
      field(design, "Lane", ["approaches", approach, "lanes", last, "control"], {
        label: `${name} control`,
        implied: design.told.filled.approaches[approach].control === "none" ? "none" : "yield",
        onEdit: ({ value }) => change(true, value),
      }),
  ];
}

function curve(design, key) {
  if (!at(design.told.given, key)) {
    const usual = { radius: design.units === "metric" ? 150 : 500, angle: 30 };
    return h(
      ".buttons",
      addButton("Curve", () => design.set(key, usual)),
    );
  }
  const labels = { radius: "Curve radius", angle: "Curve angle", distance: "Straight after it" };
  return [
    Object.entries(labels).map(([name, label]) =>
      field(design, "Curve", [...key, name], { label }),
    ),
    problemNotes(problemsAt(design, key)),
    h(
      ".buttons",
      removeButton("Straighten", () => design.set(key, null)),
    ),
  ];
}

async function addDetector(design, approach, lane) {
  const { given, filled, scene } = design.told;
  const taken = [
    ...Object.keys(filled.signal.detectors),
    ...(scene?.zones ?? []).map(({ number }) => number),
  ];
  const index = String(1 + Math.max(0, ...taken.map(Number)));
  const [setback, length] = design.units === "metric" ? [30, 2] : [100, 6];
  const table = { approach, ...(lane === undefined ? {} : { lanes: [lane + 1] }), setback, length };
  const edits = [{ key: ["signal", "detectors", index], value: table }];
  // Listing the first detector would otherwise take the usual zones away.
  if (filled.signal.stop_line_zones && !given.signal.stop_line_zones) {
    edits.unshift({ key: ["signal", "stop_line_zones"], value: true });
  }
  if (await design.change("set_keys", { edits })) set({ selection: { kind: "detector", index } });
}

function onTheLeg(design, approach, lane) {
  const { given, signal } = design.told;
  const own = (tables, place) =>
    Object.entries(tables ?? {})
      .filter(([name, table]) => fold(table[place] ?? name) === fold(approach))
      .map(([name]) => name);
  const crosswalks = lane === undefined ? own(given.crosswalks, "leg") : [];
  const row = (kind, key, label) => (index) =>
    listRow({ kind, index }, worst(problemsUnder(design, [...key, index])), `${label} ${index}`);
  const addCrosswalk = async () => {
    if (await design.change("add_crosswalk", { approach }))
      set({ selection: { kind: "crosswalk", index: approach } });
  };
  return [
    h(
      ".rows",
      crosswalks.map(row("crosswalk", ["crosswalks"], "Crosswalk")),
      own(given.signal?.detectors, "approach").map(
        row("detector", ["signal", "detectors"], "Detector"),
      ),
    ),
    h(
      ".buttons",
      lane === undefined && !crosswalks.length && addButton("Crosswalk", addCrosswalk),
      signal && addButton("Detector", () => addDetector(design, approach, lane)),
    ),
  ];
}

function exitLanes(design, leg, key) {
  const given = at(design.told.given, key);
  const onchange = ({ target }) =>
    design.set(key, target.value === "" ? null : Number(target.value));
  const count = Array.isArray(given) ? given.length : given;
  const options = Array.from({ length: MOST_LANES + 1 }, (_, k) => h("option", { value: k }, k));
  const help = `exit_lanes\n${state.fields.Approach.exit_lanes.help}`;
  const select = h(
    "select",
    {
      value: count ?? "",
      class: count === undefined && "usual",
      onchange,
      "aria-label": "Exit lanes",
    },
    h("option", { value: "" }, count === undefined ? `${leg.exit_lanes} (as needed)` : "As needed"),
    options,
  );
  return h(
    ".field",
    h("label", { "data-help": help }, h("span", "Exit lanes"), h("span.entry", select)),
    problemNotes(problemsAt(design, key)),
  );
}

/** Phases that were written out one by one are replaced only through the dialog, which says so. */
function leftTurn(design, leg, key) {
  const { signal, given } = design.told;
  if (given.diamond || !leg.movements.some(({ turn }) => turn === design.told.across)) return null;
  const label = `${TURNS[design.told.across]}-turn phasing`;
  if (!signal.standard) {
    const change = h(
      "button.link",
      { onclick: () => choosePhasing(design) },
      `${sentence(signal.left_turns[leg.name])}…`,
    );
    return [
      h(".line", h("span", label), change),
      problemNotes(problemsAt(design, [...key, "left_turn"])),
    ];
  }
  const onEdit = ({ value }) =>
    design.change("standard_phasing", { left_turns: { [leg.name]: value ?? "permitted" } });
  return field(design, "Approach", [...key, "left_turn"], { onEdit, label });
}

export function legPanel(design, { approach }) {
  const leg = design.leg(approach);
  if (!leg) return null;
  const key = ["approaches", approach];
  const turn = (edit) =>
    typeof edit.value === "number"
      ? design.change("set_bearing", { approach, bearing: edit.value })
      : design.change("set_keys", { edits: [{ key: [...key, "bearing"], ...edit }] });
  const remove = async () =>
    (await design.change("remove_leg", { approach })) && set({ selection: null });
  const elsewhere = [
    ...Object.keys(state.fields.Period),
    "added",
    "periods",
    "lanes",
    "bearing",
    "curve",
    ...SHAPE,
    ...CONTROL,
  ];
  return [
    panelHead(legTitle(leg), null, ["Layout", null]),
    problemNotes(problemsAt(design, key)),
    lanes(design, leg),
    group(
      "Geometry",
      !leg.internal && [
        field(design, "Approach", [...key, "bearing"], { onEdit: turn }),
        exitLanes(design, leg, [...key, "exit_lanes"]),
      ],
      form(design, "Approach", key, { only: leg.internal ? SHAPE.slice(0, 2) : SHAPE }),
      !leg.internal && curve(design, [...key, "curve"]),
    ),
    group(
      "Control",
      !design.told.given.roundabout && field(design, "Approach", [...key, "control"]),
      design.told.signal && [
        leftTurn(design, leg, key),
        field(design, "Approach", [...key, "turn_on_red"]),
      ],
      onTheLeg(design, approach),
    ),
    moreSettings(design, "Approach", key, elsewhere),
    !design.told.given.diamond && group(null, removeButton("Remove this leg", remove)),
  ];
}

export function lanePanel(design, { approach, index }) {
  const leg = design.leg(approach);
  if (!leg?.lanes[index]) return legPanel(design, { approach });
  const key = ["approaches", approach, "lanes", index];
  const { lane_width: width, control } = design.told.filled.approaches[approach];
  const inherited = { width, control };
  // A slip lane's control is set beside its island, and every entry to a roundabout yields.
  const isSet = design.told.given.roundabout || (leg.slip_lane && index === leg.lanes.length - 1);
  const own = LANE.filter((name) => name !== "control" || !isSet);
  return [
    panelHead(`${legTitle(leg)}, lane ${index + 1}`, null, [
      `Leg ${approach}`,
      { kind: "leg", approach },
    ]),
    group(
      "This lane",
      h(".field", h(".line", h("span", "Turns"), turnToggles(design, leg, index))),
      problemNotes([...problemsAt(design, key), ...problemsUnder(design, [...key, "turns"])]),
      own.map((name) => field(design, "Lane", [...key, name], { inherited: inherited[name] })),
      onTheLeg(design, approach, index),
    ),
    moreSettings(design, "Lane", key, ["turns", "island", ...LANE]),
    group(
      null,
      removeButton("Remove this lane", () => removeLane(design, approach, index)),
    ),
    h(".beside", lanes(design, leg)),
  ];
}
