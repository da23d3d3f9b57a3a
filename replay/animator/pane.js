// One run's picture, with its title, ring diagram and the card of the vehicle being followed.

import { drawDetectors, drawMarks, drawPedestrians } from "./activity.js";
import { Backdrop } from "./backdrop.js";
import { className, colouring } from "./colours.js";
import { Ground } from "./ground.js";
import { vehiclesAt } from "./motion.js";
import { RingPanel } from "./rings.js";
import { roadsidesOf } from "./roadside.js";
import { drawPedestrianSignals, drawSignalHeads, drawStopBars, signalsOf } from "./signals.js";
import { drawApproachNames, drawScaleAndNorth, drawSigns } from "./signs.js";
import { bodiesOf, drawFollowed, drawLabels, drawVehicles } from "./vehicles.js";
import { View } from "./view.js";
import { element, reasonOf, setText, unitsOf } from "./words.js";

const BLINKS_A_SECOND = 1.4;
const CARD_ROWS = ["Movement", "Speed", "Acceleration", "Delay so far"];

export class Pane {
  constructor(replay, label, aerial) {
    const { scene } = replay;
    this.replay = replay;
    this.label = label;
    this.units = unitsOf(scene);
    this.backdrop = new Backdrop(new Ground(scene, aerial));
    this.roadsides = roadsidesOf(scene);
    this.signals = signalsOf(replay, this.roadsides);
    this.bodies = bodiesOf(scene.classes);
    this.vehicles = [];
    this.canvas = element("canvas");
    this.canvas.tabIndex = 0;
    this.canvas.setAttribute("role", "application");
    this.canvas.setAttribute("aria-label", `${label}. Arrow keys pan; plus and minus zoom.`);
    this.note = element("span");
    this.rings = new RingPanel(replay);
    this.values = CARD_ROWS.map(() => element("dd"));
    const rows = CARD_ROWS.flatMap((name, k) => [element("dt", "", name), this.values[k]]);
    this.card = element("div", "card", element("b"), element("p"), element("dl", "", ...rows));
    const title = element("div", "title", element("b", "", label), this.note);
    this.node = element("div", "pane", this.canvas, title, this.rings.node, this.card);
  }

  /** Take the canvas's size from the page. */
  measure() {
    this.size = [this.node.clientWidth, this.node.clientHeight];
    this.density = window.devicePixelRatio || 1;
    [this.canvas.width, this.canvas.height] = this.size.map(
      (side) => Math.ceil(side * this.density) || 1,
    );
  }

  /** Work out where everything is. Returns the vehicle with that number, if it is here. */
  advance(time, followed) {
    this.time = time;
    this.vehicles = vehiclesAt(this.replay, time);
    this.followed = this.vehicles.find(({ number }) => number === followed);
    return this.followed;
  }

  draw({ lookout, layers, colourBy, tracking, steady, markKind }) {
    const { replay, time, vehicles, bodies, followed } = this;
    const { x, y } = tracking && followed ? followed.units[0] : lookout;
    // Centred on a whole pixel, the backdrop can be moved without blurring it.
    const fine = lookout.scale * this.density;
    const centre = [x, y].map((feet) => Math.round(feet * fine) / fine);
    const view = new View(...centre, lookout.scale, ...this.size, this.density);
    const pen = this.canvas.getContext("2d", { alpha: false });
    const blink = steady || (time * BLINKS_A_SECOND) % 1 < 0.55;
    this.view = view;
    this.backdrop.draw(pen, view, layers);
    pen.lineJoin = "round";
    if (layers.detectors) drawDetectors(pen, view, replay, time);
    if (layers.signals) drawStopBars(pen, view, replay, this.signals, time);
    const colours = colouring(colourBy, replay.scene, this.units);
    drawVehicles(pen, view, vehicles, bodies, { layers, colours, blink });
    if (layers.signals) {
      drawSigns(pen, view, replay.scene, this.roadsides);
      drawSignalHeads(pen, view, replay, this.signals, time, blink);
    }
    if (layers.walkSignals) drawPedestrianSignals(pen, view, replay, time, blink);
    if (layers.pedestrians) drawPedestrians(pen, view, replay, time);
    if (layers.names) drawApproachNames(pen, view, replay, time, this.units);
    if (followed) drawFollowed(pen, view, followed, this.minded(), bodies);
    drawLabels(pen, view, vehicles, layers);
    if (layers.marks) drawMarks(pen, view, replay, time, markKind);
    drawScaleAndNorth(pen, view, this.units);
    this.describe(layers);
  }

  minded() {
    const { reason, about } = this.followed;
    if (!this.replay.scene.reasons[reason]?.about_vehicle) return undefined;
    return this.vehicles.find(({ number }) => number === about);
  }

  describe(layers) {
    const { replay, time, followed, units } = this;
    const { scene } = replay;
    const within = replay.start <= time && time <= replay.end + 1e-6;
    setText(this.note, within ? (time < scene.warmup ? "warm-up" : "") : "not recorded");
    this.rings.node.hidden = !(layers.rings && scene.rings.length && within);
    if (!this.rings.node.hidden) this.rings.show(time);
    this.card.hidden = !followed;
    if (!followed) return;
    const [name, reason] = this.card.children;
    setText(name, `Vehicle ${followed.number} · ${className(scene.classes[followed.kind])}`);
    setText(reason, reasonOf(scene, followed));
    const values = [
      scene.movements[followed.movement].name,
      units.speed(followed.speed, 1),
      units.acceleration(followed.acceleration),
      `${followed.delay} s`,
    ];
    for (const [k, value] of values.entries()) setText(this.values[k], value);
  }
}
