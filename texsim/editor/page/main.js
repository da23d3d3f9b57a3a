// Starts the page, and draws it again whenever its state changes.

import { patch } from "./core/dom.js";
import { refreshFolder, resume, watchDisk } from "./core/files.js";
import { followDesign } from "./core/results.js";
import { ask } from "./core/server.js";
import { watchKeys } from "./core/shortcuts.js";
import { attempt, drawWith, redraw, state } from "./core/state.js";
import { dialog, toast } from "./parts/dialog.js";
import { home } from "./screens/home.js";
import { watchDrops } from "./screens/importing.js";
import { shell } from "./screens/shell.js";

const root = document.getElementById("editor");

function draw() {
  const { design } = state;
  followDesign(design);
  document.title = design ? `${design.unsaved ? "• " : ""}${design.name} – texsim` : "texsim";
  root.setAttribute("aria-busy", Boolean(design?.busy));
  patch(root, [state.start && (design ? shell(design) : home()), dialog(), toast()], !design?.busy);
}

await attempt(async () => {
  const start = await ask("start");
  state.fields = start.fields;
  state.folder = start.folder;
  await refreshFolder(start.folder);
  await attempt(() => resume(start.opening));
  state.start = start;
});
drawWith(draw);
watchKeys();
watchDrops();
watchDisk();
redraw();
