// The scrub bar, and the marks on it that jump to events.

import { LEAD_IN } from "./activity.js";
import { clockTime, element, setText } from "./words.js";

const KINDS = {
  crash: ["×", "Crashes"],
  conflict: ["▲", "Conflicts"],
  ssam: ["▼", "SSAM conflicts"],
  "spill-back": ["■", "Spill-backs"],
  "max-out": ["◆", "Max-outs"],
  emergency: ["★", "Emergency vehicles"],
};
/** Marks of one kind that are closer than this share of the bar would hide each other. */
const CROWDED = 0.004;

const kindOf = ({ kind }) => (Object.hasOwn(KINDS, kind) ? KINDS[kind] : ["●", kind]);

export class Timeline {
  constructor(control, player) {
    this.control = control;
    this.player = player;
    this.marks = player.panes
      .flatMap(({ replay, label }) =>
        replay.marks.map((mark) => ({ ...mark, where: player.panes[1] ? ` (${label})` : "" })),
      )
      .sort((one, two) => one.time - two.time);
    this.current = null;
    this.connectBar();
    control("events").hidden = !this.marks.length;
    for (const kind of new Set(this.marks.map((mark) => mark.kind))) {
      const count = this.marks.filter((mark) => mark.kind === kind).length;
      control("kind").append(new Option(`${kindOf({ kind }).join(" ")} (${count})`, kind));
    }
    control("kind").addEventListener("change", () => {
      player.markKind = control("kind").value;
      this.layOut();
      player.redraw();
    });
    this.layOut();
  }

  connectBar() {
    const { player } = this;
    const bar = Object.assign(this.control("scrub"), { min: player.start, max: player.end });
    const warmup = this.shareOf(player.panes[0].replay.scene.warmup);
    bar.style.setProperty("--warmup", `${100 * Math.min(Math.max(warmup, 0), 1)}%`);
    bar.addEventListener("input", () => player.seek(Number(bar.value)));
    bar.addEventListener("keydown", (event) => {
      const seconds = { ArrowLeft: -5, ArrowDown: -5, ArrowRight: 5, ArrowUp: 5 }[event.key];
      if (!seconds) return;
      event.preventDefault();
      player.seek(player.time + seconds);
    });
    player.watchers.push(() => {
      bar.value = player.time;
      bar.setAttribute("aria-valuetext", clockTime(player.time, 0));
      if (this.current && Math.abs(player.time - this.current.time) > 2 * LEAD_IN) this.tell(null);
    });
  }

  shareOf(time) {
    return (time - this.player.start) / (this.player.end - this.player.start || 1);
  }

  chosen() {
    return this.marks.filter(({ kind }) => !this.player.markKind || kind === this.player.markKind);
  }

  layOut() {
    const latest = new Map();
    const buttons = [];
    for (const mark of this.chosen()) {
      const share = this.shareOf(mark.time);
      if (share - (latest.get(mark.kind) ?? -1) < CROWDED) continue;
      latest.set(mark.kind, share);
      const button = element("button", "", kindOf(mark)[0]);
      // The keyboard reaches them all through Previous and Next, without hundreds of tab stops.
      Object.assign(button, { type: "button", tabIndex: -1, title: describe(mark) });
      button.setAttribute("aria-label", describe(mark));
      button.dataset.kind = mark.kind;
      button.style.left = `${100 * share}%`;
      button.addEventListener("click", () => this.jump(mark));
      buttons.push(button);
    }
    this.control("marks").replaceChildren(...buttons);
  }

  /** To the next mark in a direction: from the last one jumped to, while that is in sight. */
  skip(direction) {
    const marks = direction > 0 ? this.chosen() : this.chosen().reverse();
    const place = marks.indexOf(this.current);
    const ahead = ({ time }) => direction * (time - this.player.time) > 0;
    const mark = place >= 0 ? marks[place + 1] : marks.find(ahead);
    if (mark) this.jump(mark);
  }

  /** Shortly before it, so that it can be seen to happen. */
  jump(mark) {
    const { player } = this;
    const { view } = player.panes[0];
    if (mark.point && !view.shows(mark.point, -40 / view.scale)) {
      Object.assign(player.lookout, { x: mark.point[0], y: mark.point[1], moved: true });
    }
    player.tracking = false;
    player.layers.marks = true;
    player.seek(mark.time - LEAD_IN);
    this.tell(mark);
  }

  tell(mark) {
    this.current = mark;
    setText(this.control("status"), mark ? describe(mark) : "");
  }
}

const describe = ({ time, words, where }) => `${clockTime(time)} ${words}${where}`;
