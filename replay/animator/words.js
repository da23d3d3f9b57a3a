// Times, lengths and speeds as people read and write them.

export function clockTime(seconds, decimals = 1) {
  const ticks = Math.round(seconds * 10 ** decimals) / 10 ** decimals;
  const [hours, minutes] = [Math.floor(ticks / 3600), Math.floor(ticks / 60) % 60];
  const rest = (ticks % 60).toFixed(decimals).padStart(decimals ? 3 + decimals : 2, "0");
  return `${hours ? `${hours}:${String(minutes).padStart(2, "0")}` : minutes}:${rest}`;
}

/** Seconds from "754", "12:34" or "1:02:03.5"; NaN from anything else. */
export function parseTime(text) {
  const tidy = text.trim().replace(",", ".");
  if (!/^(\d+:){0,2}\d+(\.\d*)?$/.test(tidy)) return Number.NaN;
  return tidy.split(":").reduce((sum, part) => 60 * sum + Number(part), 0);
}

export function unitsOf(scene) {
  const metric = scene.units === "metric";
  const perFoot = metric ? 0.3048 : 1;
  const perSpeed = metric ? 0.3048 * 3.6 : 3600 / 5280;
  const [lengthName, speedName] = metric ? ["m", "km/h"] : ["ft", "mph"];
  return {
    metric,
    perFoot,
    perSpeed,
    lengthName,
    speedName,
    speed: (value, decimals = 0) => `${(value * perSpeed).toFixed(decimals)} ${speedName}`,
    acceleration: (value) => `${(value * perFoot).toFixed(1).replace("-", "−")} ${lengthName}/s²`,
  };
}

/** Why a driver is doing what they do. */
export function reasonOf(scene, { reason, about }) {
  const words = scene.reasons[reason]?.words ?? "driving";
  return words.replace(/\[(.*?)\]/g, about ? "$1" : "").replace("{}", about);
}

/** An element with a class and children, of which strings stay text. */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** Leaves the page alone when nothing has changed, which spares layout and screen readers. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}
