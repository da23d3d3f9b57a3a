// The little geometry and canvas work that every layer needs.

export const INK = "#1d232b";
export const FONT = 'system-ui, "Segoe UI", Helvetica, Arial, sans-serif';

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

function stepped([x, y], heading, ahead, right) {
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  return [x + ahead * cos + right * sin, y + ahead * sin - right * cos];
}

/** The point and heading at a station of a curve, which runs straight on from each end. */
function onCurve(places, at, right) {
  const { station, point, heading, widening } = places.reduce((best, place) =>
    Math.abs(place.station - at) < Math.abs(best.station - at) ? place : best,
  );
  return [stepped(point, heading, at - station, right * widening), heading];
}

/** The point at a station of a road, so far from its axis toward the curb. */
export function onRoad({ origin, heading, axis, side = 1 }, station, aside) {
  if (axis) return onCurve(axis, station, side * aside)[0];
  return stepped(origin, heading, station, side * aside);
}

/** The point and heading at a station of a lane, so far from its centreline toward the curb. */
export function onLane(road, { branch, offset }, station, aside) {
  const side = road.side ?? 1;
  if (branch && station > branch[0].station) return onCurve(branch, station, side * aside);
  if (road.axis) return onCurve(road.axis, station, side * (offset + aside));
  return [onRoad(road, station, offset + aside), road.heading];
}

export const roadWidth = (road) => road.lanes.at(-1).offset + road.lanes.at(-1).width / 2;

/** A crosswalk as a road of sorts, whose stations run from its first end to its second. */
export function axisOf({ ends: [first, second] }) {
  const [dx, dy] = [second[0] - first[0], second[1] - first[1]];
  return { origin: first, heading: Math.atan2(dy, dx), length: Math.hypot(dx, dy) };
}

export function pathOf(lines, closed = false) {
  const path = new Path2D();
  for (const line of lines) {
    for (const [k, [x, y]] of line.entries()) path[k ? "lineTo" : "moveTo"](x, y);
    if (closed) path.closePath();
  }
  return path;
}

export function disc(x, y, radius) {
  const path = new Path2D();
  path.arc(x, y, radius, 0, 2 * Math.PI);
  return path;
}

export function rounded(x, y, width, height, radii) {
  const path = new Path2D();
  path.roundRect(x, y, width, height, radii);
  return path;
}

/** A regular polygon about the origin, with a level side at the top of the screen. */
export function regular(sides, radius) {
  const angles = Array.from({ length: sides }, (_, k) => (2 * Math.PI * (k + 0.5)) / sides);
  return pathOf([angles.map((a) => [radius * Math.sin(a), -radius * Math.cos(a)])], true);
}

export function fill(pen, path, colour) {
  pen.fillStyle = colour;
  pen.fill(path, "evenodd");
}

export function stroke(pen, path, colour, width, dashes = []) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  if (dashes.length) pen.setLineDash(dashes);
  pen.stroke(path);
  if (dashes.length) pen.setLineDash([]);
}

/** Words centred on a point, with an outline if they must stand out from whatever lies below. */
export function write(pen, words, x, y, size, colour, outline) {
  pen.font = `600 ${size}px ${FONT}`;
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  if (outline) {
    pen.strokeStyle = outline;
    pen.lineWidth = 3;
    pen.strokeText(words, x, y);
  }
  pen.fillStyle = colour;
  pen.fillText(words, x, y);
}
