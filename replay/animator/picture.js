// Saving what the panes show as a PNG.

import { FONT, INK } from "./shapes.js";
import { clockTime, element } from "./words.js";

const CAPTION = 30;

export function savePicture(player, stage) {
  player.draw();
  const { density } = player.panes[0];
  const whole = stage.getBoundingClientRect();
  const rows = [...new Set(player.panes.map(({ node }) => node.offsetTop))];
  const picture = element("canvas");
  picture.width = whole.width * density;
  picture.height = (whole.height + CAPTION * rows.length) * density;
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
  const link = element("a");
  link.download = `texsim-${clockTime(player.time).replaceAll(/[:.]/g, "-")}.png`;
  link.href = picture.toDataURL("image/png");
  link.click();
}
