// Questions that must be answered before going on, and passing notes.

import { h } from "../core/dom.js";
import { set, state } from "../core/state.js";
import { iconButton } from "./icons.js";

/** `body` is given the function that closes it with an answer. Escape answers null. */
export function openDialog(title, body, wide = false) {
  state.dialog?.close(null);
  const opener = document.activeElement;
  return new Promise((resolve) => {
    const close = (answer) => {
      set({ dialog: null });
      queueMicrotask(() => opener?.focus());
      resolve(answer);
    };
    set({ dialog: { title, body, wide, close } });
  });
}

export const cancelButton = (close) =>
  h("button", { type: "button", onclick: () => close(null) }, "Cancel");

/** Each choice is its label, its answer and its button's class. */
export function choose(title, words, choices) {
  const button = (close, [label, answer, kind]) =>
    h("button", { class: kind, onclick: () => close(answer) }, label);
  return openDialog(title, (close) => [
    h("p", words),
    h(
      "footer",
      cancelButton(close),
      choices.map((choice) => button(close, choice)),
    ),
  ]);
}

export function prompt(title, words, label, usual, verb) {
  const made = (field) => {
    field.value = usual;
    field.select();
  };
  return openDialog(title, (close) => {
    const onsubmit = (event) => {
      event.preventDefault();
      close(event.target.querySelector("input").value);
    };
    return h(
      "form",
      { onsubmit },
      h("p", words),
      h("label.stacked", label, h("input", { made, required: true, autofocus: true })),
      h("footer", cancelButton(close), h("button.main", verb)),
    );
  });
}

export function dialog() {
  if (!state.dialog) return null;
  const { title, body, wide, close } = state.dialog;
  const props = {
    key: state.dialog,
    class: wide && "wide",
    "aria-label": title,
    made: (node) => node.showModal(),
    oncancel: () => close(null),
  };
  return h("dialog", props, h("h2", title), body(close));
}

export function toast() {
  const { words, kind } = state.toast ?? {};
  const dismiss = iconButton("close", "Dismiss", () => set({ toast: null }));
  return h(".toasts", { role: "status" }, words && h(".toast", { class: kind }, words, dismiss));
}
