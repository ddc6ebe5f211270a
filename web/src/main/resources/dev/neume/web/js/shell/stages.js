// A track's progress, stage by stage.

import { h } from "./dom.js";
import { badge } from "./widgets.js";

const STAGES = ["Upload", "Decode", "Listen", "Write the score"];

/** Progress is reported in steps of 2% or more, so it seldom reaches 1. */
const ALL_HEARD = 0.97;

/** @param {Track} track */
export const ended = (track) => track.state === "done" || track.state === "failed";

/** @param {number} share */
const percent = (share) => `${Math.floor(share * 100)}%`;

/** @type {(current: number, share?: number) => HTMLElement} */
function stages(current, share) {
  const stage = (/** @type {string} */ name, /** @type {number} */ i) => {
    const value = i < current ? 1 : i > current ? 0 : share || undefined;
    return h(
      "li",
      { "aria-current": i === current && "step" },
      h("progress", { value, "aria-label": name }),
      i === current && share ? `${name} ${percent(share)}` : name,
    );
  };
  return h("ol", { class: "stages" }, ...STAGES.map(stage));
}

/** @param {number} share how much of the file has been sent */
export const uploadStages = (share) => stages(0, share);

/** @param {Track} track one that has not ended */
export function trackStages({ state, progress }) {
  if (state === "queued") return stages(1);
  return progress < ALL_HEARD ? stages(2, progress) : stages(3);
}

/** @param {Track} track */
export const stateBadge = ({ state, progress }) =>
  badge(state, state === "running" && progress ? `Running ${percent(progress)}` : undefined);
