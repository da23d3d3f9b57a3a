// Which part of the ground the plan shows.

import { stopStation } from "../animator/roadside.js";
import { clamp, onRoad } from "../animator/shapes.js";
import { Lookout, View } from "../animator/view.js";
import { redraw, state } from "../core/state.js";

/** ft behind a stop line that are always shown, and the most that a long bay adds to that. */
const NEAREST = 170;
const FURTHEST = 320;
const BEYOND_A_BAY = 35;
/** ft by which what must be shown may stray out of sight before the view follows. */
const SLACK = 25;

export const inbound = (scene) => scene.roads.filter(({ to }) => to !== null);

/** Some of every leg, and where they are being edited, the ends of the bays. */
function mustShow(scene, withBays) {
  const around = ([x, y]) => [-0.6, 0.6].map((side) => [x + side * NEAREST, y + side * NEAREST]);
  const outAlong = (road) => {
    const bays = road.lanes.map(({ closed, end }) => (closed && withBays ? end - closed[1] : 0));
    const back = clamp(Math.max(...bays) + BEYOND_A_BAY, NEAREST, FURTHEST);
    return onRoad(road, stopStation(road) - back, 0);
  };
  const outer = inbound(scene).filter(({ from }) => from === null);
  return [...scene.junctions.flatMap(around), ...outer.map(outAlong)];
}

class Camera {
  lookout = new Lookout();
  size = [0, 0];

  watch(surface) {
    this.surface = surface;
    this.observer?.disconnect();
    this.observer = new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width) this.size = [contentRect.width, contentRect.height];
      redraw();
    });
    this.observer.observe(surface.parentNode);
  }

  /** Until the user moves it, it keeps the site in sight, though never in the midst of a drag. */
  viewOf(design) {
    const { lookout, size } = this;
    const { scene } = design.told;
    if (!size[0]) return null;
    const site = `${design.draft.id} ${scene.junctions.length} ${design.told.legs.length} ${!scene.circle}`;
    const frame = `${size[0]} ${innerHeight} ${state.section === "layout"}`;
    const points = mustShow(scene, state.section === "layout");
    const seen = new View(lookout.x, lookout.y, lookout.scale, ...size, 1);
    const outgrown = !design.dragging && points.some((point) => !seen.shows(point, SLACK));
    if (site !== this.site || ((frame !== this.frame || outgrown) && !lookout.moved)) {
      lookout.take(points, ...size);
    }
    Object.assign(this, { site, frame });
    this.view = new View(lookout.x, lookout.y, lookout.scale, ...size, devicePixelRatio);
    return this.view;
  }

  /** The point of the ground under a pointer. */
  pointOf({ clientX, clientY }) {
    const { left, top } = this.surface.getBoundingClientRect();
    return this.view.point([clientX - left, clientY - top]);
  }

  pan(right, down) {
    this.lookout.pan(right, down);
    redraw();
  }

  zoom(factor, right, down) {
    this.lookout.zoom(factor, right, down);
    redraw();
  }

  fit() {
    this.site = null;
    redraw();
  }
}

export const camera = new Camera();
