// Everything that lies still: grass or an aerial image, pavement, paint, and the user's lines.

import { axisOf, disc, fill, INK, onRoad, pathOf, regular, stroke, write } from "./shapes.js";

const GRASS = "#d5e0c3";
const VERGE = "#55722a14";
const ASPHALT = "#50555d";
const CONCRETE = "#e6e4dc";
const APRON = "#b98f78";
const CURB_FACE = "#a9aaa4";
const PAINT = "#f4f5f2";
const YELLOW = "#f3c531";
const MARKING_COLOURS = { "centre line": YELLOW, rail: "#c3c7cc" };
const BUILDING = "#cdb99a";
const SIDEWALK = 17;
export const TURN_COLOURS = { U: "#d3a6ff", L: "#ffb35c", T: "#7cc4ff", R: "#6fe0b0" };
const CONFLICT_SYMBOLS = { crossing: [20, "#e5383b"], merge: [4, "#fff"] };

export class Ground {
  constructor(scene, aerial) {
    this.scene = scene;
    this.aerial = aerial;
    this.pavement = pathOf(scene.pavement, true);
    this.islands = pathOf(scene.islands, true);
    this.curbs = pathOf(scene.curbs);
    // One path for each kind of line, since a stroke costs far more than a point.
    const groups = new Map();
    for (const { kind, width, points } of scene.paint) {
      const key = `${kind} ${width}`;
      if (!groups.has(key)) groups.set(key, { kind, width, lines: [] });
      groups.get(key).lines.push(points);
    }
    this.paint = [...groups.values()].map((group) => ({ ...group, path: pathOf(group.lines) }));
  }

  draw(pen, view, layers) {
    const pixel = 1 / view.scale;
    const overPhoto = layers.aerial && this.aerial;
    pen.lineJoin = "round";
    view.inPixels(pen);
    pen.fillStyle = GRASS;
    pen.fillRect(0, 0, view.width, view.height);
    if (overPhoto) this.drawAerial(pen, view);
    else if (this.scene.freeway) this.drawFreeway(pen, view);
    view.inFeet(pen);
    if (overPhoto) fill(pen, this.pavement, `${ASPHALT}66`);
    else this.drawStreet(pen, pixel);
    for (const { kind, width, path } of this.paint) {
      const colour = MARKING_COLOURS[kind] ?? PAINT;
      pen.fillStyle = colour;
      if (width) stroke(pen, path, colour, Math.max(width, 0.7 * pixel));
      else pen.fill(path);
    }
    if (!overPhoto) fill(pen, pathOf(this.scene.unmodelled, true), `${GRASS}55`);
    this.drawCrosswalks(pen, view);
    view.inFeet(pen);
    if (layers.lines) this.drawLines(pen, pixel);
    if (layers.obstructions) this.drawObstructions(pen, view);
    if (layers.paths) this.drawPaths(pen, view);
  }

  drawAerial(pen, view) {
    const { centre, width, rotation } = this.scene.aerial;
    const height = (width * this.aerial.height) / this.aerial.width;
    view.inFeet(pen, centre, -rotation);
    pen.scale(1, -1);
    pen.drawImage(this.aerial, -width / 2, -height / 2, width, height);
  }

  /** Pale, since it has no traffic. */
  drawFreeway(pen, view) {
    const { origin, heading, length } = axisOf(this.scene.freeway);
    const half = this.scene.freeway.width / 2;
    const along = (offsets) => pathOf(offsets.map((y) => [0, length].map((x) => [x, y])));
    const lanes = Math.max(1, Math.floor((half - 8) / 12));
    const lines = Array.from({ length: lanes - 1 }, (_, k) => 4 + ((half - 8) * (k + 1)) / lanes);
    view.inFeet(pen, origin, heading);
    stroke(pen, along([0]), "#b9bdbd", 2 * half);
    stroke(pen, along([0]), CONCRETE, 3);
    stroke(pen, along([4, -4, half - 4, 4 - half]), "#e8eae8", 0.6);
    stroke(pen, along(lines.flatMap((y) => [y, -y])), "#e8eae8", 0.6, [10, 30]);
    // Any smaller, and the words would lie across the frontage roads.
    if (half * view.scale < 25) return;
    view.inPixels(pen, onRoad({ origin, heading }, length / 2 + 130, 0));
    write(pen, "Freeway, not simulated", 0, 0, 11, "#56606c", "#e9ebe8");
  }

  drawStreet(pen, pixel) {
    stroke(pen, this.curbs, VERGE, 2 * SIDEWALK);
    if (this.scene.crosswalks.length) {
      stroke(pen, this.curbs, CURB_FACE, SIDEWALK + pixel);
      stroke(pen, this.curbs, CONCRETE, SIDEWALK);
    }
    stroke(pen, this.curbs, CURB_FACE, 3.4 + pixel);
    stroke(pen, this.curbs, CONCRETE, 3.4);
    fill(pen, this.pavement, ASPHALT);
    fill(pen, pathOf(this.scene.reserved, true), "#7d4b47");
    const aprons = pathOf(this.scene.aprons ?? [], true);
    stroke(pen, aprons, YELLOW, 2.2);
    stroke(pen, aprons, ASPHALT, 1.2);
    fill(pen, aprons, APRON);
    fill(pen, pathOf(this.scene.outer_aprons ?? [], true), APRON);
    stroke(pen, this.islands, YELLOW, 1.8);
    stroke(pen, this.islands, ASPHALT, 0.8);
    fill(pen, this.islands, "#b4c99a");
    pen.save();
    pen.clip(this.islands);
    stroke(pen, this.islands, CONCRETE, 2.6);
    pen.restore();
  }

  drawCrosswalks(pen, view) {
    pen.fillStyle = `${PAINT}d9`;
    for (const crosswalk of this.scene.crosswalks) {
      const { origin, heading, length } = axisOf(crosswalk);
      view.inFeet(pen, origin, heading);
      const bars = Math.max(1, Math.round(length / 4));
      for (let k = 0; k < bars; k++) {
        const middle = ((k + 0.5) * length) / bars;
        pen.fillRect(middle - 1, -crosswalk.width / 2, 2, crosswalk.width);
      }
    }
  }

  drawLines(pen, pixel) {
    const lines = pathOf(this.scene.lines ?? []);
    stroke(pen, lines, "#fff", 4 * pixel);
    stroke(pen, lines, "#7a2fb8", 2 * pixel);
  }

  drawObstructions(pen, view) {
    for (const { name, outline } of this.scene.obstructions) {
      view.inFeet(pen);
      const shape = outline.length > 1 ? pathOf([outline], true) : disc(...outline[0], 4);
      fill(pen, shape, BUILDING);
      stroke(pen, shape, "#7c6a4d", outline.length === 2 ? 3 : 1.5 / view.scale);
      const mean = (axis) => outline.reduce((sum, point) => sum + point[axis], 0) / outline.length;
      view.inPixels(pen, [mean(0), mean(1)]);
      write(pen, name, 0, outline.length > 2 ? 0 : -16, 12, INK, "#fffc");
    }
  }

  drawPaths(pen, view) {
    view.inFeet(pen);
    for (const { turn, points } of this.scene.paths) {
      stroke(pen, pathOf([points]), TURN_COLOURS[turn], 1.5 / view.scale);
    }
    for (const { kind, point } of this.scene.conflicts) {
      const [sides, colour] = CONFLICT_SYMBOLS[kind] ?? [3, YELLOW];
      const symbol = regular(sides, view.symbol * (0.4 + 0.9 / sides));
      view.inPixels(pen, point);
      fill(pen, symbol, colour);
      stroke(pen, symbol, INK, 1);
    }
  }
}
