// The platform at work.

import { get } from "../shell/api.js";
import { fill, h, setTitle } from "../shell/dom.js";
import { poll } from "../shell/poll.js";
import { action, select, waiting } from "../shell/widgets.js";
import { backfillPanel } from "./backfills.js";
import { letterPanel } from "./letters.js";
import { loadPanels } from "./load.js";

const SPANS = [
  ["5", "Last 5 minutes"],
  ["15", "Last 15 minutes"],
  ["60", "Last hour"],
];

/** @type {View} */
export async function showOperations(root, signal) {
  setTitle("Operations");
  const span = select("minutes", SPANS);
  span.ariaLabel = "Time shown";
  const [load, outage] = [h("div", { class: "view" }, waiting("Loading…")), h("div")];
  const panels = [letterPanel(signal), backfillPanel(signal)];

  async function refreshLoad() {
    const minutes = span.value;
    fill(load, ...loadPanels(await get("status", { query: { minutes }, signal }), Number(minutes)));
  }

  span.onchange = action(outage, refreshLoad);
  root.append(
    h("header", { class: "row spread" }, h("h1", {}, "Operations"), span),
    outage,
    load,
    ...panels.map((panel) => panel.element),
  );
  await poll({ seconds: 5, signal, report: outage }, async () => {
    await Promise.all([refreshLoad(), ...panels.map((panel) => panel.refresh())]);
  });
}
