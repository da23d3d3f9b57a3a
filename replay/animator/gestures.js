// Panning, zooming and choosing a vehicle, by mouse and by touch.

import { vehicleAt } from "./vehicles.js";

/** Pixels that a pointer may slip and still click, and by which a click may miss. */
const SLIP = 5;

function gripOf(pointers) {
  const [first, second = first] = [...pointers.values()];
  return {
    x: (first[0] + second[0]) / 2,
    y: (first[1] + second[1]) / 2,
    spread: Math.hypot(first[0] - second[0], first[1] - second[1]),
  };
}

function placeIn(surface, { clientX, clientY }) {
  const { left, top } = surface.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

/** `camera` has `pan` and `zoom`. A drag is never also a click on what lies under it. */
export function watchPanAndZoom(surface, camera, { wantsWheel, onTap, onHover }) {
  const pointers = new Map();
  let travelled = 0;
  const zoom = (factor, x, y) => {
    const { width, height } = surface.getBoundingClientRect();
    camera.zoom(factor, x - width / 2, y - height / 2);
  };

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    event.target.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeIn(surface, event));
    travelled = pointers.size > 1 ? Number.POSITIVE_INFINITY : 0;
  });
  surface.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) {
      onHover?.(event);
      return;
    }
    const before = gripOf(pointers);
    pointers.set(event.pointerId, placeIn(surface, event));
    const { x, y, spread } = gripOf(pointers);
    travelled += Math.hypot(x - before.x, y - before.y);
    if (travelled > SLIP) camera.pan(x - before.x, y - before.y);
    if (spread && before.spread) zoom(spread / before.spread, x, y);
  });
  surface.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travelled <= SLIP) onTap?.(event);
  });
  surface.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  const endClick = (event) => {
    if (travelled > SLIP) event.stopPropagation();
    travelled = 0;
  };
  surface.addEventListener("click", endClick, { capture: true });
  surface.addEventListener(
    "wheel",
    (event) => {
      if (!wantsWheel(event)) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      zoom(Math.exp(-pixels / 450), ...placeIn(surface, event));
    },
    { passive: false },
  );
}

/** In a report the wheel is for scrolling, until the picture has been clicked or Ctrl is held. */
export function watchGestures(pane, player, wholePage) {
  const { canvas } = pane;
  const under = (event) => {
    const point = pane.view.point(placeIn(canvas, event));
    return vehicleAt(pane.vehicles, pane.bodies, point, SLIP / pane.view.scale);
  };
  watchPanAndZoom(canvas, player, {
    wantsWheel: (event) => wholePage || event.ctrlKey || document.activeElement === canvas,
    onTap: (event) => player.follow(under(event)?.number ?? null),
    onHover: (event) => {
      canvas.style.cursor = under(event) ? "pointer" : "";
    },
  });
}
