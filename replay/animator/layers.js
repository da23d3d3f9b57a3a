// The switch for each layer, and the choice of colours.

import { colouring } from "./colours.js";
import { element } from "./words.js";

const always = () => true;
const some = (key) => (scene) => scene[key]?.length > 0;
const hasWalkSignals = (scene) => scene.crosswalks.some(({ phase }) => phase);

/** Its name, its label, whether it starts on, and whether a scene can have it. */
const LAYERS = [
  ["numbers", "Vehicle numbers", false, always],
  ["blinkers", "Turn signals", true, always],
  ["brakes", "Brake lights", true, always],
  ["signals", "Signals and signs", true, always],
  ["rings", "Ring and barrier diagram", true, some("rings")],
  ["detectors", "Detectors", true, some("detectors")],
  ["pedestrians", "Pedestrians", true, some("crosswalks")],
  ["walkSignals", "Pedestrian signals and calls", true, hasWalkSignals],
  ["names", "Approach names", true, always],
  ["paths", "Paths and conflict points", false, always],
  ["marks", "Places of marked events", false, always],
  ["obstructions", "Sight obstructions", true, some("obstructions")],
  ["aerial", "Aerial image", true, (scene) => Boolean(scene.aerial)],
  ["lines", "Your lines and arcs", true, some("lines")],
  ["crashes", "Crashed (red), blocked (orange)", true, always],
  ["lightBars", "Emergency light bars", true, always],
  ["emergency", "Reacting to an emergency vehicle (E)", true, always],
  ["messages", "Reacting to a message (M)", true, always],
];

export function connectLayers(control, player) {
  const scenes = player.panes.map(({ replay }) => replay.scene);
  for (const [name, label, on, applies] of LAYERS) {
    if (!scenes.some(applies)) continue;
    const box = Object.assign(element("input"), { type: "checkbox" });
    player.layers[name] = on;
    box.addEventListener("change", () => {
      player.layers[name] = box.checked;
      player.redraw();
    });
    player.watchers.push(() => {
      box.checked = player.layers[name];
    });
    control("layers").append(element("label", "", box, label));
  }
  const recolour = () => {
    player.colourBy = control("colour").value;
    const { legend } = colouring(player.colourBy, scenes[0], player.panes[0].units);
    const entries = legend.map(([colour, words]) => {
      const swatch = element("i");
      swatch.style.background = colour;
      return element("li", "", swatch, words);
    });
    control("legend").replaceChildren(...entries);
    player.redraw();
  };
  control("colour").addEventListener("change", recolour);
  recolour();
}
