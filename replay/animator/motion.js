// Where things are between frames.

const mix = (from, to, share) => from + (to - from) * share;

/** A cubic that leaves each frame along the unit's heading, at a pace set by the two speeds. */
function between(from, to, share, firstPace) {
  const chord = Math.hypot(to.x - from.x, to.y - from.y);
  const rest = 1 - share;
  const along = share * share * (3 - 2 * share);
  const leaving = chord * firstPace * share * rest * rest;
  const arriving = chord * (2 - firstPace) * share * share * rest;
  const turn = to.heading - from.heading;
  const offset = (part) => leaving * part(from.heading) - arriving * part(to.heading);
  return {
    x: mix(from.x, to.x, along) + offset(Math.cos),
    y: mix(from.y, to.y, along) + offset(Math.sin),
    heading: from.heading + Math.atan2(Math.sin(turn), Math.cos(turn)) * share,
  };
}

function blended(from, to, share) {
  if (from === to) return from;
  const speeds = from.speed + to.speed;
  const firstPace = speeds > 0 ? (2 * from.speed) / speeds : 1;
  return {
    ...from,
    units: from.units.map((unit, k) => between(unit, to.units[k], share, firstPace)),
    speed: mix(from.speed, to.speed, share),
    acceleration: mix(from.acceleration, to.acceleration, share),
  };
}

/** One that is in only one of two frames is at the end of a street, and fades as it rolls on. */
function fading(vehicle, seconds, opacity) {
  const distance = vehicle.speed * seconds;
  const units = vehicle.units.map(({ x, y, heading }) => ({
    x: x + distance * Math.cos(heading),
    y: y + distance * Math.sin(heading),
    heading,
  }));
  return { ...vehicle, units, opacity };
}

export function vehiclesAt(replay, time) {
  const place = time / replay.interval;
  const number = Math.floor(place + 1e-6);
  const share = place - number;
  const earlier = replay.frame(number);
  if (share < 1e-6) return [...earlier.values()];
  const later = replay.frame(number + 1);
  const vehicles = [];
  for (const from of earlier.values()) {
    const to = later.get(from.number);
    vehicles.push(to ? blended(from, to, share) : fading(from, share * replay.interval, 1 - share));
  }
  for (const to of later.values()) {
    if (!earlier.has(to.number)) vehicles.push(fading(to, (share - 1) * replay.interval, share));
  }
  return vehicles;
}

export function pedestriansAt(replay, time) {
  const found = new Map();
  for (const [start, end, crosswalk, number, first, last] of replay.pedestrians) {
    if (start <= time && time <= end) {
      const along = mix(first, last, end > start ? (time - start) / (end - start) : 0);
      found.set(`${crosswalk}.${number}`, { crosswalk, number, along, walking: first !== last });
    }
  }
  return [...found.values()];
}
