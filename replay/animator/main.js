// Finds the replays in the page, and sets them playing.

import { connectControls } from "./controls.js";
import { Replay } from "./file.js";
import { watchGestures } from "./gestures.js";
import { Pane } from "./pane.js";
import { Player } from "./player.js";

const root = document.querySelector(".animator");
const notice = root.querySelector(".notice");

async function aerialOf({ aerial }) {
  if (!aerial?.image.startsWith("data:image/")) return null;
  const image = new Image();
  image.src = aerial.image;
  await image.decode();
  return image;
}

async function start() {
  const wholePage = root.classList.contains("whole-page");
  const stage = root.querySelector(".stage");
  const panes = [];
  for (const source of root.querySelectorAll('script[type="application/x-texsim-replay"]')) {
    const replay = new Replay(source.textContent);
    panes.push(new Pane(replay, source.dataset.label, await aerialOf(replay.scene)));
  }
  stage.append(...panes.map((pane) => pane.node));
  stage.dataset.panes = panes.length;
  const made = new Player(panes);
  connectControls(root, made, wholePage);
  for (const pane of panes) watchGestures(pane, made, wholePage);
  made.resize();
  new ResizeObserver(() => made.resize()).observe(stage);
  if (wholePage && !matchMedia("(prefers-reduced-motion: reduce)").matches) made.play(1);
  notice.hidden = true;
  return made;
}

export const player = await start().catch((error) => {
  notice.textContent = `The replay cannot be shown (${error.message}). Write this page again.`;
  throw error;
});
