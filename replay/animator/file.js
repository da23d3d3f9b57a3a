// A replay file in memory. Python has checked it before putting it in the page.

import { decode } from "./frames.js";

const OPENING = 20;
const CHUNK_HEADER = 12;
const SPAN = 8;
const PARTS_KEPT = 6;

/** The place of the last item that starts at or before `time`, or -1. */
function lastAtOrBefore(items, time, startOf) {
  let low = -1;
  let high = items.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (startOf(items[middle]) <= time + 1e-6) low = middle;
    else high = middle;
  }
  return low;
}

function bytesOf(base64) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(base64);
  const characters = atob(base64);
  const bytes = new Uint8Array(characters.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = characters.charCodeAt(k);
  return bytes;
}

export class Replay {
  constructor(base64) {
    this.tracks = new Map();
    this.marks = [];
    this.pedestrians = [];
    this.parts = [];
    this.decoded = new Map();
    const bytes = bytesOf(base64);
    const words = new DataView(bytes.buffer);
    const text = new TextDecoder();
    for (let at = OPENING; ; ) {
      const tag = text.decode(bytes.subarray(at, at + 4));
      if (tag === "DONE") break;
      const start = at + CHUNK_HEADER;
      at = start + words.getUint32(at + 4, true);
      const contents = bytes.subarray(start, at);
      if (tag === "SCEN") this.scene = JSON.parse(text.decode(contents));
      if (tag === "LOGS") this.takeLog(JSON.parse(text.decode(contents)));
      if (tag === "FRMS") {
        const [first, count] = [0, 4].map((offset) => words.getUint32(start + offset, true));
        this.parts.push({ first, count, bytes: contents.subarray(SPAN) });
      }
    }
    this.interval = this.scene.interval;
    this.firstFrame = this.parts[0].first;
    this.lastFrame = this.parts.at(-1).first + this.parts.at(-1).count - 1;
    this.start = this.firstFrame * this.interval;
    this.end = this.lastFrame * this.interval;
  }

  takeLog({ tracks = {}, marks = [], pedestrians = [] }) {
    for (const [name, rows] of Object.entries(tracks)) {
      this.tracks.set(name, this.track(name).concat(rows));
    }
    this.marks = this.marks.concat(marks);
    this.pedestrians = this.pedestrians.concat(pedestrians);
  }

  /** The vehicles of a frame, by number; none outside the replay. */
  frame(number) {
    if (number < this.firstFrame || number > this.lastFrame) return new Map();
    const part = this.parts[lastAtOrBefore(this.parts, number, (each) => each.first)];
    const frames = this.decoded.get(part) ?? decode(part.bytes, part.count, this.scene.classes);
    // A Map keeps the order of insertion, so its first key is the one longest unused.
    this.decoded.delete(part);
    this.decoded.set(part, frames);
    if (this.decoded.size > PARTS_KEPT) this.decoded.delete(this.decoded.keys().next().value);
    return frames[number - part.first];
  }

  track(name) {
    return this.tracks.get(name) ?? [];
  }

  /** A track at a time: its row, its value, when that began, and the value before. */
  state(name, time) {
    const rows = this.track(name);
    const place = lastAtOrBefore(rows, time, (row) => row[0]);
    const row = rows[place];
    return {
      row,
      value: row?.[1] ?? 0,
      since: row?.[0] ?? Number.NEGATIVE_INFINITY,
      before: rows[place - 1]?.[1] ?? 0,
    };
  }
}
