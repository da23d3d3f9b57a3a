// Saving what the panes show as a PNG.

import { colouring } from "./colours.js";
import { FONT, INK } from "./shapes.js";
import { clockTime, element } from "./words.js";

const CAPTION = 30;
const [LEGEND_ROW, LEGEND_COLUMN] = [22, 150];

/** Each entry of the colours' legend with its place, in rows across the picture's width. */
function legendOf(player, width) {
  const [{ replay, units }] = player.panes;
  const columns = Math.max(1, Math.floor(width / LEGEND_COLUMN));
  return colouring(player.colourBy, replay.scene, units).legend.map(([colour, words], k) => ({
    colour,
    words,
    left: 8 + LEGEND_COLUMN * (k % columns),
    bottom: LEGEND_ROW * (Math.floor(k / columns) + 1),
  }));
}

function drawLegend(pen, legend, top) {
  pen.font = `12px ${FONT}`;
  pen.strokeStyle = INK;
  for (const { colour, words, left, bottom } of legend) {
    pen.fillStyle = colour;
    pen.fillRect(left, top + bottom - 17, 20, 12);
    pen.strokeRect(left, top + bottom - 17, 20, 12);
    pen.fillStyle = INK;
    pen.fillText(words, left + 26, top + bottom - 7, LEGEND_COLUMN - 32);
  }
}

export function savePicture(player, stage) {
  player.draw();
  const { density } = player.panes[0];
  const whole = stage.getBoundingClientRect();
  const rows = [...new Set(player.panes.map(({ node }) => node.offsetTop))];
  const picture = element("canvas");
  picture.width = whole.width * density;
  const legend = legendOf(player, whole.width);
  const height = whole.height + CAPTION * rows.length;
  picture.height = (height + (legend.at(-1)?.bottom ?? 0)) * density;
  const pen = picture.getContext("2d");
  pen.scale(density, density);
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, picture.width, picture.height);
  pen.fillStyle = INK;
  pen.font = `600 14px ${FONT}`;
  for (const { node, canvas, size, label } of player.panes) {
    const place = node.getBoundingClientRect();
    const left = place.left - whole.left;
    const top = place.top - whole.top + CAPTION * (rows.indexOf(node.offsetTop) + 1);
    pen.fillText(`${label} at ${clockTime(player.time)}`, left + 8, top - 10, size[0] - 16);
    pen.drawImage(canvas, left, top, ...size);
  }
  drawLegend(pen, legend, height);
  const link = element("a");
  link.download = `texsim-${clockTime(player.time).replaceAll(/[:.]/g, "-")}.png`;
  link.href = picture.toDataURL("image/png");
  link.click();
}
