// The ground, drawn once with a margin, and then only shifted while the view pans or follows.

import { View } from "./view.js";

/** Device pixels. */
const MARGIN = 192;

export class Backdrop {
  constructor(ground) {
    this.ground = ground;
    this.canvas = document.createElement("canvas");
    this.key = "";
    this.view = null;
  }

  draw(pen, view, layers) {
    const { scale, width, height, density } = view;
    const { aerial, lines, obstructions, paths } = layers;
    const key = [scale, width, height, density, aerial, lines, obstructions, paths].join();
    if (key !== this.key || this.shift(view).some((pixels) => Math.abs(pixels) > MARGIN)) {
      const sides = [width, height].map((side) => side + (2 * MARGIN) / density);
      this.key = key;
      this.view = new View(view.x, view.y, scale, ...sides, density);
      [this.canvas.width, this.canvas.height] = sides.map((side) => Math.ceil(side * density));
      this.ground.draw(this.canvas.getContext("2d", { alpha: false }), this.view, layers);
    }
    pen.resetTransform();
    pen.drawImage(this.canvas, ...this.shift(view).map((pixels) => pixels - MARGIN));
  }

  shift({ x, y, scale, density }) {
    return [this.view.x - x, y - this.view.y].map((feet) => Math.round(feet * scale * density));
  }
}
