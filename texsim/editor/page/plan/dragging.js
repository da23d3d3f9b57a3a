// Following a pointer from where it went down until it comes up.

import { redraw } from "../core/state.js";

/** Pixels that a pointer may slip and still only click. */
const SLIP = 3;

/** `move` is given each event and the design's gesture. The whole drag is one step to undo. */
export function drag(design, down, move, end) {
  if (down.button !== 0) return;
  down.stopPropagation();
  const stop = new AbortController();
  const listen = (type, listener) => addEventListener(type, listener, { signal: stop.signal });
  let gesture = null;
  listen("pointermove", (event) => {
    const far = Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > SLIP;
    if (far) gesture ??= design.gesture();
    if (gesture) move(event, gesture);
    redraw();
  });
  for (const type of ["pointerup", "pointercancel"]) {
    listen(type, () => {
      stop.abort();
      if (gesture) end?.(gesture);
      gesture?.end();
    });
  }
}

const STEPS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

/** The attributes of a handle that arrow keys move too. `nudge` gets ±1, or with Shift ±5. */
export function slider(label, value, words, nudge) {
  const onkeydown = (event) => {
    if (!STEPS[event.key]) return;
    event.preventDefault();
    nudge(STEPS[event.key] * (event.shiftKey ? 5 : 1), event.key);
  };
  const aria = { "aria-label": label, "aria-valuenow": value, "aria-valuetext": words };
  return { role: "slider", tabindex: 0, ...aria, onkeydown };
}
