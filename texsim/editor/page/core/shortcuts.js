// The keys that work everywhere.

import { isTyping } from "./dom.js";
import { save } from "./files.js";
import { attempt, set, state } from "./state.js";

/** Enter what is being typed, so that it is not left out. */
function enterTyping() {
  const field = document.activeElement;
  if (isTyping(field)) field.dispatchEvent(new Event("change", { bubbles: true }));
}

export function watchKeys() {
  document.addEventListener("keydown", (event) => {
    const { design } = state;
    if (!design || state.dialog) return;
    const key = event.key.toLowerCase();
    if (key === "escape" && !event.target.matches("input, textarea, select")) {
      set({ selection: null });
    }
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    if (key === "s") {
      enterTyping();
      attempt(() => save(design, event.shiftKey));
    } else if (isTyping(event.target) || !"zy".includes(key)) return;
    else if (key === "y" || event.shiftKey) design.redo();
    else design.undo();
    event.preventDefault();
  });
}
