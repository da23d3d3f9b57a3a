// What the buttons, fields and keys do.

import { connectLayers } from "./layers.js";
import { savePicture } from "./picture.js";
import { Timeline } from "./timeline.js";
import { clockTime, parseTime, setText } from "./words.js";

const KEYS = {
  " ": "play",
  b: "reverse",
  ",": "back",
  ".": "forward",
  "[": "slower",
  "]": "faster",
  p: "previous",
  n: "next",
  "+": "closer",
  "=": "closer",
  "-": "further",
  0: "fit",
  v: "another",
  Escape: "release",
  s: "save",
  f: "fullScreen",
};
const PANS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const PAN_PIXELS = 60;
const ZOOM = 1.4;

/** The next vehicle in sight, by number. */
function another(player) {
  const { vehicles, view } = player.panes[0];
  const numbers = vehicles
    .filter(({ units: [{ x, y }] }) => view.shows([x, y], 0))
    .map(({ number }) => number)
    .sort((one, two) => one - two);
  player.follow(numbers.find((number) => number > player.followed) ?? numbers[0] ?? null);
}

function actionsOf(root, control, player) {
  const timeline = new Timeline(control, player);
  return {
    play: () => player.play(player.direction ? 0 : 1),
    reverse: () => player.play(player.direction < 0 ? 0 : -1),
    back: () => player.step(-1),
    forward: () => player.step(1),
    slower: () => player.setSpeed(player.speed / 2),
    faster: () => player.setSpeed(player.speed * 2),
    previous: () => timeline.skip(-1),
    next: () => timeline.skip(1),
    closer: () => player.zoom(ZOOM),
    further: () => player.zoom(1 / ZOOM),
    fit: () => player.fit(),
    another: () => another(player),
    release: () => player.follow(null),
    save: () => savePicture(player, control("stage")),
    fullScreen: () =>
      document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen?.(),
    panel: () => {
      control("settings").hidden = !control("settings").hidden;
      control("panel").setAttribute("aria-expanded", !control("settings").hidden);
    },
  };
}

/** A field shows the player's value, except from when someone turns to it until they enter one. */
function connectField(field, player, shown, take) {
  let typing = false;
  let attended = false;
  for (const type of ["focus", "pointerdown"]) {
    field.addEventListener(type, () => {
      attended = true;
    });
  }
  field.addEventListener("input", () => {
    typing = true;
  });
  const settle = (event) => {
    if (typing && event.type !== "blur") take(field.value);
    typing = attended = false;
    player.redraw();
  };
  field.addEventListener("change", settle);
  field.addEventListener("blur", settle);
  field.addEventListener("keydown", (event) => event.key === "Enter" && settle(event));
  player.watchers.push(() => {
    const held = typing || (player.direction && attended);
    if (!held && field.value !== shown()) field.value = shown();
  });
}

function connectFields(control, player) {
  const tell = (words) => setText(control("status"), words);
  const jump = (text) => {
    const time = parseTime(text);
    tell(Number.isNaN(time) ? "Write a time as 12:30, or in seconds." : "");
    if (time >= 0) player.seek(time);
  };
  const follow = (text) => {
    const number = Number(text) || null;
    const here = player.panes.some(({ vehicles }) => vehicles.some((v) => v.number === number));
    tell(here || !number ? "" : `Vehicle ${number} is not on the road at this time.`);
    player.follow(number);
  };
  const setSpeed = (text) => player.setSpeed(Number(text.replace(",", ".")));
  connectField(control("time"), player, () => clockTime(player.time), jump);
  connectField(control("speed"), player, () => String(player.speed), setSpeed);
  connectField(control("vehicle"), player, () => String(player.followed ?? ""), follow);
  control("loop").addEventListener("change", () => {
    player.loop = control("loop").checked;
  });
  control("time").style.width = `${clockTime(player.end).length + 1}ch`;
  setText(control("end"), `/ ${clockTime(player.end, 0)}`);
}

function connectKeys(scope, player, actions) {
  scope.addEventListener("keydown", (event) => {
    const { key, target } = event;
    const typed = target.matches("select, input:not([type=range], [type=checkbox])");
    const pressed = key === " " && target.matches("button, summary, [type=checkbox]");
    if (typed || pressed || event.ctrlKey || event.metaKey || event.altKey) return;
    const action = actions[KEYS[key] ?? KEYS[key.toLowerCase()]];
    const pan = target.matches("canvas, body") && PANS[key];
    if (pan) player.pan(pan[0] * PAN_PIXELS, pan[1] * PAN_PIXELS);
    else if (action) action();
    else return;
    event.preventDefault();
  });
}

export function connectControls(root, player, wholePage) {
  const control = (name) => root.querySelector(`[data-control="${name}"]`);
  const actions = actionsOf(root, control, player);
  for (const [name, action] of Object.entries(actions)) {
    control(name)?.addEventListener("click", action);
  }
  connectLayers(control, player);
  connectFields(control, player);
  connectKeys(wholePage ? document : root, player, actions);
  if (wholePage && root.clientWidth > 900) actions.panel();
  player.watchers.push(() => {
    control("play").setAttribute("aria-label", player.direction ? "Pause" : "Play");
    control("reverse").setAttribute("aria-pressed", player.direction < 0);
  });
}
