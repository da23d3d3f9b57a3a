// Reading volumes from cells that were copied in a spreadsheet.

import { numberIn } from "../core/keys.js";
import { Refusal } from "../core/state.js";

const TURN_WORDS = { LEFT: "L", THRU: "T", THROUGH: "T", RIGHT: "R", UTURN: "U" };
const SINGLE_TURNS = ["U", "L", "T", "R"];

const isBlank = (cell) => /^(|-+|–|n\/?a)$/i.test(cell);
const isFigure = (cell) => !Number.isNaN(numberIn(cell));
/** "Northbound Left" and "NB-L" are both "NBL". */
const tidy = (cell) =>
  cell
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(/(NORTH|SOUTH|EAST|WEST)BOUND/, (word) => `${word[0]}B`)
    .replace(/LEFT|THROUGH|THRU|RIGHT|UTURN/, (word) => TURN_WORDS[word]);

/** The grid's columns: the single turns in order, then any routes or destinations. */
export function columnLabels(legs) {
  const flows = legs.flatMap((leg) => leg.flows);
  const rank = ({ turn }) => SINGLE_TURNS.indexOf(turn);
  return [
    ...new Set(flows.sort((one, other) => rank(one) - rank(other)).map(({ label }) => label)),
  ];
}

/** Each figure with the words above it and to its left, for cells that have headings. */
function headed(rows) {
  const top = rows.filter((row) => !row.some(isFigure));
  // A heading that spans several columns is in the first of them.
  const spread = (row, column) => row.slice(0, column + 1).findLast(Boolean) ?? "";
  const above = (column) =>
    top.map((row, k) => (k < top.length - 1 ? spread(row, column) : (row[column] ?? "")));
  return rows.flatMap((row) => {
    const left = row.filter((cell) => !isFigure(cell) && !isBlank(cell));
    const named = (cell, column) => ({ cell, words: [...left, ...above(column)].map(tidy) });
    return row.map(named).filter(({ cell }) => isFigure(cell));
  });
}

function byName(rows, places) {
  const found = [];
  for (const { cell, words } of headed(rows)) {
    if (words.some((word) => /TOTAL|SUM/.test(word))) continue;
    const fits = ({ leg, flow }) =>
      words.includes(tidy(leg.name + flow.label)) ||
      (words.includes(tidy(leg.name)) && words.includes(tidy(flow.label)));
    const place = places.find(fits);
    if (found.some(([each]) => each === place)) {
      throw new Refusal(
        `${place.leg.name}${place.flow.label} is there twice. Paste one hour's volumes, or import the count.`,
      );
    }
    if (place) found.push([place, cell]);
    else if (numberIn(cell)) {
      throw new Refusal(
        `No movement here matches the ${cell} under “${words.filter(Boolean).join(" ")}”. Nothing was pasted.`,
      );
    }
  }
  return found;
}

/** A block fills the grid from the cell that has focus. One long row runs on through the legs. */
function byPosition(rows, places, legs, leg, flow) {
  const labels = columnLabels(legs);
  const [top, left] = [legs.indexOf(leg), labels.indexOf(flow.label)];
  const start = places.findIndex((place) => place.flow === flow);
  const runsOn = rows.length === 1 && rows[0].length > labels.length;
  const placeOf = (row, column) =>
    runsOn
      ? places[start + column]
      : places.find(
          (each) => each.leg === legs[top + row] && each.flow.label === labels[left + column],
        );
  const cells = rows.flatMap((row, k) => row.map((cell, column) => [placeOf(k, column), cell]));
  const stray = cells.find(([place, cell]) => !place && numberIn(cell));
  if (stray) throw new Refusal(`The ${stray[1]} falls outside the grid. Nothing was pasted.`);
  return cells.filter(([place, cell]) => place && isFigure(cell));
}

/** By approach and word. Cells with headings go where those say, and others by position. */
export function volumesIn(text, allLegs, leg, flow) {
  const lines = text.split(/\r\n|\r|\n/).filter((line) => line.trim());
  const rows = lines.map((line) => line.split(/[\t;]/).map((cell) => cell.trim()));
  const legs = allLegs.filter(({ flows }) => flows.length);
  const places = legs.flatMap((each) => each.flows.map((own) => ({ leg: each, flow: own })));
  const plain = rows.flat().every((cell) => isFigure(cell) || isBlank(cell));
  const volumes = {};
  for (const [place, cell] of plain
    ? byPosition(rows, places, legs, leg, flow)
    : byName(rows, places)) {
    volumes[place.leg.name] = { ...volumes[place.leg.name], [place.flow.word]: numberIn(cell) };
  }
  if (!Object.keys(volumes).length) throw new Refusal("There are no volumes in what was pasted.");
  return volumes;
}
