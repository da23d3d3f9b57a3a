// Each approach's card, beside its lanes: its volumes, or how each of its movements fares.

import { stopStation } from "../animator/roadside.js";
import { clamp, onRoad, pathOf, roadWidth } from "../animator/shapes.js";
import { h } from "../core/dom.js";
import { problemsUnder, worst } from "../core/keys.js";
import { state } from "../core/state.js";
import { columnsOf, losChip } from "../parts/figures.js";
import { icon, turnIcon } from "../parts/icons.js";
import { volumeInput } from "../parts/volume.js";
import { figure } from "../parts/words.js";
import { camera, inbound } from "./camera.js";
import { isSelected, select } from "./targets.js";

/** Pixels. The style sheet gives a card these sizes. */
const [HEAD, ROW, COLUMN, EDGE] = [28, 21, 38, 8];
/** Pixels between a card and a curved curb, in which a sign may stand. */
const VERGE = 26;
const ACROSS_A_CARD = [-1, 1, 0, -0.7, 0.7];
const STEPS = Array.from({ length: 16 }, (_, k) => 20 * k);
/** Back along the road and out from it: the places to try for a card, the nearest first. */
const SHIFTS = STEPS.flatMap((back) => STEPS.map((out) => [back, out])).sort(
  (one, other) => Math.hypot(...one) - Math.hypot(...other),
);

const arrow = (design, leg, turn, label) =>
  h(
    "th",
    { scope: "row", title: label, "aria-label": label },
    "ULTR".includes(turn) && turnIcon(design, turn, leg.bearing),
  );

function volumeRows(design, leg) {
  return leg.flows.map((flow) =>
    h(
      "tr",
      arrow(design, leg, flow.turn, flow.name ?? flow.label),
      h("td.route", flow.label),
      h("td", volumeInput(design, leg, flow, " on the plan")),
      h(
        "td",
        losChip((design.results?.routes[flow.name] ?? design.results?.movements[flow.name])?.los),
      ),
    ),
  );
}

/** Where two exits lie to one side, an arrow does not say which is meant. */
const namesExits = ({ movements }) =>
  new Set(movements.map(({ turn }) => turn)).size < movements.length;

function resultRows(design, leg, columns) {
  const heading = ({ name, meaning }) => h("th", { scope: "col", title: meaning }, name);
  const row = ({ name, turn, exit }) => {
    const place = design.results?.movements[name];
    return h(
      "tr",
      arrow(design, leg, turn, name),
      namesExits(leg) && h("td.route", exit),
      h("td", losChip(place?.los)),
      columns.map(({ of }) => h("td", of(place))),
    );
  };
  const head = h(
    "tr.headings",
    h("td"),
    namesExits(leg) && h("td"),
    h("th", { scope: "col" }, "LOS"),
    columns.map(heading),
  );
  return [head, ...leg.movements.map(row)];
}

const overlap = (one, other) =>
  Math.abs(one.x - other.x) < (one.width + other.width) / 2 + 4 &&
  Math.abs(one.y - other.y) < (one.height + other.height) / 2 + 4;

const pavements = new WeakMap();

function coversPavement(scene, view, { x, y, width, height }) {
  if (!pavements.has(scene)) pavements.set(scene, pathOf(scene.pavement, true));
  const pen = camera.canvas.getContext("2d");
  pen.resetTransform();
  const isPaved = (right, down) => {
    const point = view.point([x + right * (width / 2 + VERGE), y + down * (height / 2 + VERGE)]);
    return pen.isPointInPath(pavements.get(scene), ...point, "evenodd");
  };
  return ACROSS_A_CARD.some((right) => ACROSS_A_CARD.some((down) => isPaved(right, down)));
}

/** On the curb side, behind the stop line and any sign, and clear of the cards before it. */
function placeOf(scene, view, road, leg, width, height, taken) {
  const heading = road.axis ? ((90 - leg.bearing) * Math.PI) / 180 : road.heading;
  const fromLine = { origin: onRoad(road, stopStation(road), 0), heading, side: road.side };
  const [across, along] = [Math.sin(heading), Math.cos(heading)].map(Math.abs);
  const signed = road.lanes.some(({ control }) => /stop|yield/.test(control));
  const clear = signed ? 6 * view.symbol : 18;
  const spot = (back, out) => {
    const [x, y] = view.pixel(
      onRoad(
        fromLine,
        -(back + (along * width + across * height) / 2) / view.scale,
        roadWidth(road) + 4 + (out + (across * width + along * height) / 2) / view.scale,
      ),
    );
    const inside = (middle, size, side) => clamp(middle, size / 2 + EDGE, side - size / 2 - EDGE);
    return { x: inside(x, width, view.width), y: inside(y, height, view.height), width, height };
  };
  const spotAt = ([back, out]) => spot(back + clear, out + 10);
  const isFree = (shift) => !taken.some((other) => overlap(spotAt(shift), other));
  // Only a curve or a slip lane brings pavement to where the card would be.
  const bends = road.axis || road.lanes.at(-1).branch;
  const isClear = (shift) => isFree(shift) && !coversPavement(scene, view, spotAt(shift));
  return spotAt((bends && SHIFTS.find(isClear)) || (SHIFTS.find(isFree) ?? SHIFTS[0]));
}

export function cards(design, view) {
  const entering = state.section === "volumes";
  const columns = columnsOf(design);
  const taken = [];
  return inbound(design.told.scene).map((road) => {
    const leg = design.leg(road.name);
    if (!leg || leg.bypass || (entering && leg.internal)) return null;
    if (!view.shows(onRoad(road, stopStation(road), 0), 150 / view.scale)) return null;
    const rows = entering ? volumeRows(design, leg) : resultRows(design, leg, columns);
    const width = entering ? 150 : 62 + COLUMN * (columns.length + namesExits(leg));
    const height = HEAD + 6 + rows.length * (entering ? 27 : ROW);
    const place = placeOf(design.told.scene, view, road, leg, width, height, taken);
    taken.push(place);
    const selection = { kind: "leg", approach: leg.name };
    const level = worst(problemsUnder(design, ["approaches", leg.name]));
    const whole = design.results?.approaches[leg.name];
    const total = leg.flows.reduce((sum, { volume }) => sum + volume, 0);
    const delay = whole?.control_delay.mean;
    const style = {
      left: `${place.x - width / 2}px`,
      top: `${place.y - place.height / 2}px`,
      width: `${width}px`,
    };
    return h(
      "section.card",
      {
        style,
        class: [level, isSelected(selection) && "chosen"],
        "aria-label": `${leg.name} figures`,
      },
      h(
        "button",
        { "aria-label": `Leg ${leg.name}`, onclick: () => select(selection) },
        h("b", leg.name),
        level && h("span.mark", { class: level }, icon(level)),
        entering
          ? h("span.total", `${figure(total)} veh/h`)
          : h(
              "span.total.result",
              delay != null && `${figure(delay, 1)} s`,
              whole?.los && losChip(whole.los),
            ),
      ),
      h("table", { class: entering ? "entering" : "result" }, rows),
    );
  });
}
