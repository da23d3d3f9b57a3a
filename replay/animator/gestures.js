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

/** In a report the wheel is for scrolling, until the picture has been clicked or Ctrl is held. */
export function watchGestures(pane, player, wholePage) {
  const { canvas } = pane;
  const pointers = new Map();
  let travelled = 0;
  const placeOf = ({ clientX, clientY }) => {
    const { left, top } = canvas.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const zoom = (factor, x, y) => player.zoom(factor, x - pane.size[0] / 2, y - pane.size[1] / 2);
  const under = (event) =>
    vehicleAt(pane.vehicles, pane.bodies, pane.view.point(placeOf(event)), SLIP / pane.view.scale);

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
    travelled = pointers.size > 1 ? Number.POSITIVE_INFINITY : 0;
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) {
      canvas.style.cursor = under(event) ? "pointer" : "";
      return;
    }
    const before = gripOf(pointers);
    pointers.set(event.pointerId, placeOf(event));
    const { x, y, spread } = gripOf(pointers);
    travelled += Math.hypot(x - before.x, y - before.y);
    if (travelled > SLIP) player.pan(x - before.x, y - before.y);
    if (spread && before.spread) zoom(spread / before.spread, x, y);
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travelled <= SLIP) {
      player.follow(under(event)?.number ?? null);
    }
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener(
    "wheel",
    (event) => {
      if (!(wholePage || event.ctrlKey || document.activeElement === canvas)) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      zoom(Math.exp(-pixels / 450), ...placeOf(event));
    },
    { passive: false },
  );
}
