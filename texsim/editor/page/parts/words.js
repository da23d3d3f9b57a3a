// Keys, turns and figures in an engineer's words.

const LABELS = {
  bay: "Bay length",
  ends_after: "Lane ends after",
  heavy: "Heavy vehicles",
  mix: "Vehicle mix",
  median: "Median width",
  length: "Length",
  red: "Red clearance",
  warmup: "Warm-up",
  speed_85: "85th-percentile speed",
  ped_clearance: "Pedestrian clearance",
  ped_recall: "Pedestrian recall",
  left_turn: "Left-turn phasing",
  plans: "Timing plans",
  preempts: "Pre-empts",
  behavior: "Driver behaviour",
  apron: "Truck apron",
  run: "Simulation",
  connected: "Connected vehicles",
  phf: "Peak hour factor",
  ttc: "Time to collision",
  pet: "Post-encroachment time",
};
const DIRECTIONS = {
  NB: "Northbound",
  SB: "Southbound",
  EB: "Eastbound",
  WB: "Westbound",
  NE: "North-eastbound",
  NW: "North-westbound",
  SE: "South-eastbound",
  SW: "South-westbound",
};
export const TURNS = { U: "U-turn", L: "Left", T: "Through", R: "Right" };

export const sentence = (words) => words.charAt(0).toUpperCase() + words.slice(1);

export const labelOf = (key) =>
  Object.hasOwn(LABELS, key)
    ? LABELS[key]
    : sentence(
        key
          .replaceAll("_", " ")
          .replace(/\bu turn/, "U-turn")
          .replace(/^ghr/, "GHR"),
      );

export function legTitle({ name, internal, lanes }) {
  const known = /^([NSEW][BEW])[IX]?$/.exec(name)?.[1];
  if (!DIRECTIONS[known]) return name;
  return DIRECTIONS[known] + (internal ? ", internal" : lanes.length ? "" : ", exit only");
}

export const lengthUnit = (design) => (design.units === "metric" ? "m" : "ft");
export const feetIn = (design) => (design.units === "metric" ? 1 / 0.3048 : 1);

/** By the number of decimals. Making one costs far more than using it. */
const FORMATS = [0, 1, 2].map(
  (digits) =>
    new Intl.NumberFormat("en-US", {
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
    }),
);
export const figure = (value, decimals = 0) =>
  value == null ? "–" : FORMATS[decimals].format(value);

export const counted = (count, thing) => `${count} ${thing}${count === 1 ? "" : "s"}`;

export function when(seconds) {
  const date = new Date(seconds * 1000);
  const today = date.toDateString() === new Date().toDateString();
  return date.toLocaleString([], today ? { timeStyle: "short" } : { dateStyle: "medium" });
}
