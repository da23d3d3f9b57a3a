// Decodes a chunk of frames. `replay/frames.py` does the same in Python.

const [MOVED, TURNED, PACE, FLAGS, REASON, MOVEMENT, DELAY, GONE] = [1, 2, 4, 8, 16, 32, 64, 128];
const PER_FOOT = 20;
const PER_TURN = 4096;
const PER_SPEED = 10;
const PER_ACCELERATION = 10;

export const Flag = {
  LEFT_SIGNAL: 1,
  RIGHT_SIGNAL: 2,
  BRAKING: 4,
  CRASHED: 8,
  BLOCKED_BY_CRASH: 16,
  LIGHT_BAR: 32,
  HEEDS_EMERGENCY: 64,
  HEEDS_MESSAGE: 128,
};

class Numbers {
  constructor(bytes) {
    this.bytes = bytes;
    this.at = 0;
  }

  byte() {
    if (this.at >= this.bytes.length) throw new Error("The replay is damaged.");
    return this.bytes[this.at++];
  }

  unsigned() {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
  }

  signed() {
    const value = this.unsigned();
    return value % 2 ? -(value + 1) / 2 : value / 2;
  }
}

/** A vehicle's values so far, in the file's whole numbers. */
class Running {
  constructor(number, kind, units) {
    this.number = number;
    this.kind = kind;
    this.poses = Array.from({ length: units }, () => ({ x: 0, y: 0, dx: 0, dy: 0, heading: 0 }));
    this.speed = this.acceleration = this.flags = this.reason = this.about = 0;
    this.movement = this.delay = 0;
    this.vehicle = null;
  }

  update(mask, numbers) {
    for (const pose of this.poses) {
      if (mask & MOVED) {
        pose.dx += numbers.signed();
        pose.dy += numbers.signed();
        pose.x += pose.dx;
        pose.y += pose.dy;
      }
      if (!(mask & MOVED && this.vehicle)) pose.dx = pose.dy = 0;
    }
    if (this.vehicle && !mask) return;
    if (mask & TURNED) for (const pose of this.poses) pose.heading += numbers.signed();
    if (mask & PACE) {
      this.speed += numbers.signed();
      this.acceleration += numbers.signed();
    }
    if (mask & FLAGS) this.flags = numbers.unsigned();
    if (mask & REASON) {
      this.reason = numbers.unsigned();
      this.about = numbers.unsigned();
    }
    if (mask & MOVEMENT) this.movement = numbers.unsigned();
    if (mask & DELAY) this.delay += numbers.signed();
    this.vehicle = {
      number: this.number,
      kind: this.kind,
      movement: this.movement,
      units: this.poses.map((pose) => ({
        x: pose.x / PER_FOOT,
        y: pose.y / PER_FOOT,
        heading: (pose.heading * 2 * Math.PI) / PER_TURN,
      })),
      speed: this.speed / PER_SPEED,
      acceleration: this.acceleration / PER_ACCELERATION,
      flags: this.flags,
      reason: this.reason,
      about: this.about,
      delay: this.delay,
      opacity: 1,
    };
  }
}

/** For each frame, its vehicles by number. */
export function decode(bytes, count, classes) {
  const numbers = new Numbers(bytes);
  const frames = [];
  let present = [];
  while (frames.length < count) {
    present = present.filter((running) => {
      const mask = numbers.byte();
      if (!(mask & GONE)) running.update(mask, numbers);
      return !(mask & GONE);
    });
    for (let arrivals = numbers.unsigned(); arrivals > 0; arrivals--) {
      const number = numbers.unsigned();
      const kind = numbers.unsigned();
      const running = new Running(number, kind, classes[kind].units.length);
      running.update(numbers.byte(), numbers);
      present.push(running);
    }
    const frame = new Map();
    for (const running of present) frame.set(running.number, running.vehicle);
    frames.push(frame);
  }
  return frames;
}
