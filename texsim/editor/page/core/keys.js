// Reading a scenario's keys. A key is a list of names, and of positions counted from 0.

export const fold = (name) =>
  String(name)
    .trim()
    .toLowerCase()
    .replace(/[\s-]+/g, "_");

/** Names match in any case, as they do in the file. */
export function at(keys, key) {
  let value = keys;
  for (const part of key) {
    if (value === null || typeof value !== "object") return undefined;
    const name = Object.hasOwn(value, part)
      ? part
      : Object.keys(value).find((each) => fold(each) === fold(part));
    value = name === undefined ? undefined : value[name];
  }
  return value;
}

export const isUnder = (key, outer) =>
  outer.length <= key.length && outer.every((part, depth) => fold(part) === fold(key[depth]));

export const problemsUnder = (design, key) =>
  design.told.problems.filter((problem) => isUnder(problem.key, key));

export const problemsAt = (design, key) =>
  problemsUnder(design, key).filter((problem) => problem.key.length === key.length);

/** "error", "warning" or null: the worst of some problems. */
export const worst = (problems) =>
  problems.some(({ level }) => level === "error") ? "error" : problems.length ? "warning" : null;

/** A value as TOML writes it on one line. */
export function written(value) {
  if (Array.isArray(value)) return `[${value.map(written).join(", ")}]`;
  if (typeof value === "number") return String(Number(value.toPrecision(10)));
  if (typeof value !== "object") return JSON.stringify(value);
  const name = (key) => (/^[\w-]+$/.test(key) ? key : JSON.stringify(key));
  const pairs = Object.entries(value).map(([key, item]) => `${name(key)} = ${written(item)}`);
  return pairs.length ? `{ ${pairs.join(", ")} }` : "{}";
}

/** A number as people type it: "1,200", "1 200" or "3,5". NaN for anything else. */
export function numberIn(text) {
  const tidy = text.trim().replace("−", "-");
  if (/^-?[1-9]\d{0,2}([,\s']\d{3})+(\.\d+)?$/.test(tidy))
    return Number(tidy.replace(/[,\s']/g, ""));
  return /^[-+]?(\d+[.,]?\d*|[.,]\d+)$/.test(tidy) ? Number(tidy.replace(",", ".")) : Number.NaN;
}
