// The one clock and the settings that all panes share. Controls change it; it draws when due.

import { clamp } from "./shapes.js";
import { Lookout } from "./view.js";

export const SPEEDS = [0.01, 1000];
/** s: a tab that was hidden for longer takes up where it left off. */
const LONGEST_TICK = 0.25;

export class Player {
  constructor(panes) {
    this.panes = panes;
    this.start = Math.min(...panes.map(({ replay }) => replay.start));
    this.end = Math.max(...panes.map(({ replay }) => replay.end));
    const { warmup } = panes[0].replay.scene;
    this.time = warmup > this.start && warmup < this.end ? warmup : this.start;
    /** 1 forwards, -1 backwards and 0 paused. */
    this.direction = 0;
    this.speed = 1;
    this.loop = false;
    this.lookout = new Lookout();
    this.layers = {};
    this.colourBy = "paint";
    this.markKind = "";
    this.followed = null;
    this.tracking = false;
    /** Called after each picture, for the controls to show the state. */
    this.watchers = [];
    this.due = false;
    this.lastTick = null;
  }

  /** Blinking lamps are held lit when there is no seeing them blink. */
  get steady() {
    return !this.direction || this.speed > 4;
  }

  play(direction) {
    if (direction > 0 && this.time >= this.end) this.time = this.start;
    if (direction < 0 && this.time <= this.start) this.time = this.end;
    this.direction = direction;
    this.lastTick = null;
    this.redraw();
  }

  seek(time) {
    this.time = clamp(time, this.start, this.end);
    this.redraw();
  }

  /** Pause on the next recorded frame in a direction. */
  step(direction) {
    const { interval } = this.panes[0].replay;
    const place = (direction * this.time) / interval;
    this.direction = 0;
    this.seek(direction * (Math.floor(place + 1e-6) + 1) * interval);
  }

  setSpeed(speed) {
    if (speed > 0) this.speed = Number(clamp(speed, ...SPEEDS).toPrecision(4));
    this.redraw();
  }

  follow(number) {
    this.followed = number;
    this.tracking = number !== null;
    this.redraw();
  }

  pan(right, down) {
    this.tracking = false;
    this.lookout.pan(right, down);
    this.redraw();
  }

  zoom(factor, right, down) {
    this.lookout.zoom(factor, right, down);
    this.redraw();
  }

  fit() {
    this.tracking = false;
    const scenes = this.panes.map(({ replay }) => replay.scene);
    this.lookout.fit(scenes, ...this.panes[0].size);
    this.redraw();
  }

  resize() {
    for (const pane of this.panes) pane.measure();
    if (!this.lookout.moved && !this.tracking) this.fit();
    this.draw();
  }

  redraw() {
    if (this.due) return;
    this.due = true;
    requestAnimationFrame((now) => {
      this.due = false;
      if (this.direction) this.tick(now / 1000);
      this.draw();
      if (this.direction) this.redraw();
    });
  }

  tick(now) {
    const passed = Math.min(now - (this.lastTick ?? now), LONGEST_TICK);
    this.lastTick = now;
    const time = this.time + this.direction * this.speed * passed;
    this.time = clamp(time, this.start, this.end);
    if (time === this.time) return;
    if (this.loop) this.time = this.direction > 0 ? this.start : this.end;
    else this.direction = 0;
  }

  draw() {
    const found = this.panes.map((pane) => pane.advance(this.time, this.followed)).find(Boolean);
    // The view then stays where it is when the vehicle leaves, or the user takes over.
    if (found && this.tracking) {
      Object.assign(this.lookout, { x: found.units[0].x, y: found.units[0].y, moved: true });
    }
    for (const pane of this.panes) pane.draw(this);
    for (const watcher of this.watchers) watcher();
  }
}
