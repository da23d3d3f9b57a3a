// The live ring-and-barrier diagram: a row for each ring, with what it is timing.

import { element, setText } from "./words.js";

const INTERVALS = ["rest", "leading walk", "green", "yellow", "red"];
const GREEN = 2;
const SVG = "http://www.w3.org/2000/svg";

function arrowsOf(phase) {
  const drawing = document.createElementNS(SVG, "svg");
  drawing.setAttribute("viewBox", "-1.2 -1.2 2.4 2.4");
  drawing.setAttribute("aria-hidden", "true");
  for (const { shaft, head, permitted } of phase.arrows) {
    for (const [tag, points] of Object.entries({ polyline: shaft, polygon: head })) {
      const shape = document.createElementNS(SVG, tag);
      shape.setAttribute("points", points.map(([x, y]) => `${x},${-y}`).join(" "));
      shape.classList.toggle("permitted", permitted);
      drawing.append(shape);
    }
  }
  return drawing;
}

/** A ring's interval and its running timers, in words. */
function timersOf(row, time) {
  if (!row?.[1]) return ["Resting in red", ""];
  const [, phase, interval, , since, earliest, gapEnd, limit] = row;
  const left = (name, end) => (end > time ? [`${name} ${(end - time).toFixed(1)}`] : []);
  const timers =
    interval !== GREEN || earliest === limit
      ? left("ends in", earliest)
      : [...left("min", earliest), ...left("gap", gapEnd), ...left("max", limit)];
  if (interval === GREEN && gapEnd >= 0 && gapEnd <= time) timers.push("gapped");
  return [`Φ${phase} ${INTERVALS[interval]} ${(time - since).toFixed(1)} s`, timers.join(" · ")];
}

export class RingPanel {
  constructor(replay) {
    this.replay = replay;
    this.node = element("div", "rings");
    this.node.setAttribute("role", "group");
    this.node.setAttribute("aria-label", "Ring and barrier diagram");
    this.rings = replay.scene.rings.map((groups) => {
      const boxes = new Map();
      for (const group of groups) {
        for (const phase of group) {
          const number = element("b", "", String(phase.number));
          boxes.set(phase.number, element("span", "phase", number, arrowsOf(phase), element("i")));
        }
        this.node.append(element("span", "group", ...group.map(({ number }) => boxes.get(number))));
      }
      const lines = [element("b"), element("span")];
      this.node.append(element("span", "timers", ...lines));
      return { boxes, lines };
    });
    const columns = (replay.scene.rings[0]?.length ?? 0) + 1;
    this.node.style.gridTemplateColumns = `repeat(${columns}, auto)`;
  }

  show(time) {
    for (const [index, { boxes, lines }] of this.rings.entries()) {
      const { row } = this.replay.state(`ring.${index}`, time);
      for (const [number, box] of boxes) {
        const state = row?.[1] === number ? INTERVALS[row[2]] : "rest";
        if (box.dataset.state !== state) box.dataset.state = state;
        const calls = this.replay.state(`call.${number}`, time).value;
        const waiting = row?.[3] === number ? "next" : ["", "call", "ped", "call+ped"][calls & 3];
        setText(box.lastChild, state === "rest" ? waiting : state.replace("leading ", ""));
      }
      for (const [k, words] of timersOf(row, time).entries()) setText(lines[k], words);
    }
  }
}
