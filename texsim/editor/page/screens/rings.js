// The ring-and-barrier diagram, to scale in time. Splits and the order of phases can be dragged.

import { h } from "../core/dom.js";
import { problemsUnder, worst } from "../core/keys.js";
import { set, state } from "../core/state.js";
import { drag, slider } from "../plan/dragging.js";
import { isSelected } from "../plan/targets.js";

const tenths = (seconds) => Math.round(seconds * 10) / 10;
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** The seconds across the diagram, which are held while a barrier is dragged. */
let heldSpan = null;

/** A phase's share of the cycle, the key that sets it, and how far that may be lowered. */
function timeOf(signal, planIndex, number) {
  const phase = signal.phases[number];
  const plan = signal.plans[planIndex];
  const actuated = signal.type !== "pretimed";
  const lost = phase.yellow + phase.red + phase.leading_walk;
  const own = actuated ? (plan?.max_2.includes(number) ? "max_green_2" : "max_green") : "green";
  const table = ["splits", "greens"].find((name) => plan?.[name]?.[number] !== undefined);
  const key = table
    ? ["signal", "plans", planIndex, table, `${number}`]
    : ["signal", "phases", `${number}`, own];
  const value = (table ? plan[table][number] : phase[own]) ?? 10;
  const green = table === "splits" ? value - lost : value;
  const walking = actuated ? 0 : phase.walk + phase.ped_clearance - phase.leading_walk;
  const spare = Math.max(0, green - Math.max(actuated ? phase.min_green : 2, walking, 1));
  return { number, phase, key, value, green, spare, split: green + lost };
}

function timesOf(signal, planIndex) {
  const known = (number) => signal.phases[number];
  return signal.rings.map((ring) =>
    ring.map((group) => group.filter(known).map((number) => timeOf(signal, planIndex, number))),
  );
}

/** Move the end of a phase: against the next in its group, or else with the barrier. */
function shifted(signal, planIndex, [ring, group, place], seconds) {
  const rings = timesOf(signal, planIndex);
  const next = rings[ring][group][place + 1];
  const across = (index, end) => rings.map((each) => each[index]?.at(end)).filter(Boolean);
  const keepsCycle = signal.plans[planIndex]?.cycle && group + 1 < rings[0].length;
  const longer = next ? [rings[ring][group][place]] : across(group, -1);
  const shorter = next ? [next] : keepsCycle ? across(group + 1, 0) : [];
  const spare = (times) => Math.floor(Math.min(...times.map((time) => time.spare)));
  const by = Math.min(Math.max(seconds, -spare(longer)), spare(shorter));
  const edit =
    (sign) =>
    ({ key, value }) => ({ key, value: tenths(value + sign * by) });
  // Standard greens follow from one another, so all are held while one is moved.
  const held = signal.standard ? rings.flat(2).map(edit(0)) : [];
  const edits = [...held, ...longer.map(edit(1)), ...shorter.map(edit(-1))];
  const cycle = signal.plans[planIndex]?.cycle;
  if (cycle && !shorter.length)
    edits.push(edit(1)({ key: ["signal", "plans", planIndex, "cycle"], value: cycle }));
  return { edits };
}

function reordered(signal, [ring, group, place], to) {
  const value = structuredClone(signal.rings);
  const phases = value[ring][group];
  phases.splice(Math.min(Math.max(to, 0), phases.length - 1), 0, ...phases.splice(place, 1));
  return { edits: [{ key: ["signal", "rings"], value }] };
}

export function phaseArrows(design, phase) {
  const arrows = design.told.scene?.arrows ?? {};
  const sure = [...phase.protected, ...phase.overlapped.protected];
  const names = new Set([...sure, ...phase.permitted, ...phase.overlapped.permitted]);
  const points = (line) => line.map(([x, y]) => `${x},${-y}`).join(" ");
  const arrow = (name) =>
    arrows[name] &&
    h(
      "g",
      { class: !sure.includes(name) && "permitted" },
      h("polyline", { points: points(arrows[name].shaft) }),
      h("polygon", { points: points(arrows[name].head) }),
    );
  return h(
    "svg.arrows",
    { viewBox: "-1.25 -1.25 2.5 2.5", "aria-hidden": true },
    [...names].map(arrow),
  );
}

function edge(design, planIndex, where, time, span) {
  const { signal } = design.told;
  const label = `End of phase ${time.number}`;
  const onpointerdown = (down) => {
    const perSecond = down.currentTarget.closest(".ring-diagram").clientWidth / span;
    const move = (event, gesture) => {
      heldSpan = span;
      gesture.move(
        "set_keys",
        shifted(signal, planIndex, where, Math.round((event.clientX - down.clientX) / perSecond)),
      );
    };
    drag(design, down, move);
  };
  const nudge = (steps) =>
    design.change("set_keys", () => shifted(design.told.signal, planIndex, where, steps), label);
  const props = slider(label, tenths(time.split), `split ${tenths(time.split)} s`, nudge);
  return h(".edge", { ...props, onpointerdown, title: "Drag to change the split" });
}

function block(design, planIndex, where, time, span) {
  const { signal } = design.told;
  const { number, phase } = time;
  const movable = signal.type !== "texas_diamond";
  const selection = { kind: "phase", index: `${number}` };
  const onpointerdown = (down) => {
    const boxes = [...down.currentTarget.closest(".ring").children].map((each) =>
      each.getBoundingClientRect(),
    );
    if (!movable || boxes.length < 2) return;
    drag(design, down, (event, gesture) => {
      const to = boxes.findLastIndex(({ left }) => event.clientX >= left);
      gesture.move("set_keys", reordered(signal, where, to));
    });
  };
  const onkeydown = async (event) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!by || !movable) return;
    await design.change("set_keys", reordered(signal, where, where[2] + by));
    requestAnimationFrame(() => document.querySelector(`[aria-label="Phase ${number}"]`)?.focus());
  };
  const share = (seconds) => ({ style: { "flex-grow": seconds } });
  const props = {
    onpointerdown,
    onkeydown,
    onclick: () => set({ selection: isSelected(selection) ? null : selection }),
  };
  return h(
    ".phase",
    {
      style: { "flex-grow": time.split },
      class: worst(problemsUnder(design, ["signal", "phases", `${number}`])),
    },
    h(
      "button",
      {
        ...props,
        "aria-label": `Phase ${number}`,
        "aria-pressed": isSelected(selection),
        title: `Phase ${number}: ${tenths(time.green)} s of green`,
      },
      h("span.what", h("b", `Φ${number}`), h("span", `${tenths(time.split)} s`)),
      phaseArrows(design, phase),
      h(
        "span.intervals",
        h("i.red", share(phase.leading_walk)),
        h("i.green", share(time.green)),
        h("i.yellow", share(phase.yellow)),
        h("i.red", share(phase.red)),
      ),
    ),
    movable && edge(design, planIndex, where, time, span),
  );
}

/** The position of the timing plan that is shown; -1 if there are none. */
export const shownPlan = (signal) => Math.min(state.planIndex ?? 0, signal.plans.length - 1);

export function ringDiagram(design) {
  const { signal } = design.told;
  const planIndex = shownPlan(signal);
  const rings = timesOf(signal, planIndex);
  const lengthOf = (group = []) => sum(group.map(({ split }) => split));
  const groups = (rings[0] ?? []).map((_, group) =>
    Math.max(...rings.map((ring) => lengthOf(ring[group]))),
  );
  const cycle = sum(groups);
  if (!design.dragging) heldSpan = null;
  const span = heldSpan ?? cycle;
  const row = (group, ring) => {
    const times = rings[ring][group] ?? [];
    const style = { width: `${(100 * lengthOf(times)) / groups[group]}%` };
    return h(
      ".ring",
      { style },
      times.map((time, place) => block(design, planIndex, [ring, group, place], time, span)),
    );
  };
  const barrier = (seconds, group) =>
    h(
      ".barrier",
      { style: { width: `${(100 * seconds) / span}%` } },
      rings.map((_, ring) => row(group, ring)),
      h("small", `${tenths(sum(groups.slice(0, group + 1)))} s`),
    );
  const isFixed = signal.type === "pretimed" || signal.plans[planIndex]?.cycle;
  const plan = (_, index) =>
    h(
      "button",
      { "aria-pressed": index === planIndex, onclick: () => set({ planIndex: index }) },
      `Plan ${index + 1}`,
    );
  return [
    h(
      ".line",
      h("h3", "Rings and barriers"),
      signal.plans.length > 1 && h(".segments", signal.plans.map(plan)),
      signal.type !== "texas_diamond" &&
        h("b.cycle", `${isFixed ? "Cycle" : "Longest cycle"} ${tenths(cycle)} s`),
    ),
    h(
      ".ring-diagram",
      { role: "group", "aria-label": "Ring and barrier diagram" },
      groups.map(barrier),
    ),
  ];
}
