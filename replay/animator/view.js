// Which part of the ground a canvas shows.

import { clamp, onRoad } from "./shapes.js";

const SCALES = [0.04, 30];
const FURTHEST_AT_FIRST = 165;

/** Points that take in some of every leg, and less of a side that has none, like the top of a T. */
function mustShow({ junctions, roads, reach }) {
  const far = Math.min(reach, FURTHEST_AT_FIRST);
  const around = ([x, y]) => [-0.6, 0.6].map((share) => [x + share * far, y + share * far]);
  const outAlong = ({ from, to, heading }) =>
    onRoad({ origin: junctions[from ?? to], heading }, to === null ? far : -far, 0);
  const legs = roads.filter(({ from, to }) => from === null || to === null);
  return [...junctions.flatMap(around), ...legs.map(outAlong)];
}

/** What all panes share, so that runs side by side are seen alike. `scale` is pixels a foot. */
export class Lookout {
  constructor() {
    this.x = this.y = 0;
    this.scale = 1;
    this.moved = false;
  }

  fit(scenes, width, height) {
    this.take(scenes.flatMap(mustShow), width, height);
  }

  /** Show all of some points, as large as they fit. */
  take(points, width, height) {
    const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
    const span = (values) => Math.max(...values) - Math.min(...values);
    this.x = (Math.min(...xs) + Math.max(...xs)) / 2;
    this.y = (Math.min(...ys) + Math.max(...ys)) / 2;
    this.scale = clamp(Math.min(width / span(xs), height / span(ys)), ...SCALES);
    this.moved = false;
  }

  /** Drag the ground by so many pixels. */
  pan(right, down) {
    this.x -= right / this.scale;
    this.y += down / this.scale;
    this.moved = true;
  }

  /** The ground stays put at the pixel that lies so far from the middle. */
  zoom(factor, right = 0, down = 0) {
    this.pan(-right, -down);
    this.scale = clamp(this.scale * factor, ...SCALES);
    this.pan(right, down);
  }
}

/** One picture's way from feet to pixels. */
export class View {
  constructor(x, y, scale, width, height, density) {
    Object.assign(this, { x, y, scale, width, height, density });
  }

  pixel([x, y]) {
    return [
      this.width / 2 + (x - this.x) * this.scale,
      this.height / 2 - (y - this.y) * this.scale,
    ];
  }

  point([left, top]) {
    return [
      this.x + (left - this.width / 2) / this.scale,
      this.y - (top - this.height / 2) / this.scale,
    ];
  }

  /** Whether any of a circle of `radius` ft is in sight; a negative one asks for a margin. */
  shows([x, y], radius) {
    const outside = (distance, side) => Math.abs(distance) - radius > side / 2 / this.scale;
    return !outside(x - this.x, this.width) && !outside(y - this.y, this.height);
  }

  /** Draw in feet from a point of the ground, with x along `heading` and y to its left. */
  inFeet(pen, point = [0, 0], heading = 0) {
    const [left, top] = this.pixel(point);
    const { density } = this;
    const cos = Math.cos(heading) * this.scale * density;
    const sin = Math.sin(heading) * this.scale * density;
    pen.setTransform(cos, -sin, -sin, -cos, left * density, top * density);
  }

  /** Draw in pixels: from the top left corner, or from a point of the ground. */
  inPixels(pen, point) {
    const [left, top] = point ? this.pixel(point) : [0, 0];
    pen.setTransform(this.density, 0, 0, this.density, left * this.density, top * this.density);
  }

  /** Pixels in the unit by which signs and signals are sized; to scale they would be specks. */
  get symbol() {
    return clamp(this.scale * 2.7, 3.5, 13);
  }
}
