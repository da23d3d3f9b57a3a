// The steps to undo and redo, kept in the browser while the page is away.

import { state } from "./state.js";

/** Characters in all. Unsaved work needs the rest of the browser's room. */
const MOST_KEPT = 1_500_000;
const MOST_DESIGNS = 5;

const shelf = () => `texsim history in ${state.folder}`;
const identity = ({ sent }) => JSON.stringify(sent);

function kept() {
  try {
    return [...JSON.parse(localStorage.getItem(shelf()))];
  } catch {
    return [];
  }
}

/** The latest of some steps that fit in so many characters. */
function latest(steps, room) {
  let size = 0;
  const tooMany = ({ text }) => {
    size += text.length;
    return size > room;
  };
  return steps.slice(steps.findLastIndex(tooMany) + 1);
}

export function keepHistory() {
  const room = MOST_KEPT / MOST_DESIGNS / 3;
  const own = [...new Set([state.design, ...state.designs])]
    .filter((design) => design && design.past.length + design.future.length > 0)
    .map((design) => ({
      of: identity(design),
      past: latest(design.past, 2 * room),
      future: latest(design.future, room),
    }))
    .filter(({ of }) => of.length < room);
  const others = kept().filter((other) => own.every(({ of }) => of !== other?.of));
  try {
    localStorage.setItem(shelf(), JSON.stringify([...own, ...others].slice(0, MOST_DESIGNS)));
  } catch {
    // With no room, the work itself is still kept, as a draft.
  }
}

/** Only a design that is just as it was left takes its steps back. */
export function restoreHistory(design) {
  const found = kept().find((each) => each?.of === identity(design));
  if (found) Object.assign(design, { past: found.past, future: found.future });
}
