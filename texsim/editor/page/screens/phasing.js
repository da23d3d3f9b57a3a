// Standard phasing in one step: say how each left turn runs, and get NEMA phases and timing.

import { h } from "../core/dom.js";
import { redraw, state } from "../core/state.js";
import { cancelButton, openDialog } from "../parts/dialog.js";
import { legTitle, sentence, TURNS } from "../parts/words.js";

export async function choosePhasing(design) {
  const { choices } = state.fields.Approach.left_turn;
  const legs = design.told.legs.filter(({ movements }) =>
    movements.some(({ turn }) => turn === design.told.across),
  );
  const across = `${TURNS[design.told.across].toLowerCase()} turn`;
  const now = ({ name }) => [name, design.told.signal.left_turns[name]];
  const chosen = Object.fromEntries(legs.map(now));
  const row = (leg) => {
    const choice = (kind) => {
      const onclick = () => {
        chosen[leg.name] = kind;
        redraw();
      };
      return h("button", { "aria-pressed": chosen[leg.name] === kind, onclick }, sentence(kind));
    };
    return h(
      ".line",
      h("b", legTitle(leg)),
      h(".segments", { role: "group", "aria-label": `${leg.name} ${across}` }, choices.map(choice)),
    );
  };
  const body = (close) => [
    h(
      "p",
      `Choose how each ${across} runs. The phases are replaced by standard NEMA ones, timed for the volumes.`,
    ),
    h(".phasing", legs.map(row)),
    h("footer", cancelButton(close), h("button.main", { onclick: () => close(true) }, "Apply")),
  ];
  if (await openDialog("Standard phasing", body, true))
    design.change("standard_phasing", { left_turns: chosen });
}
