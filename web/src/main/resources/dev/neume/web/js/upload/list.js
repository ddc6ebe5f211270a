// The uploads of this tab, each with its progress or the reason that it failed.

import { fill, h } from "../shell/dom.js";
import { trackStages, uploadStages } from "../shell/stages.js";
import { badge, button, problem, trackLink } from "../shell/widgets.js";
import { clock, number } from "../shell/words.js";
import { changes, finished, forgetFinished, uploads } from "./queue.js";

/** @import { Upload } from "./queue.js" */

/** @param {Upload} upload */
function standing({ error, track, id, sent }) {
  const cause = error ?? (track?.state === "failed" && (track.error ?? "no cause is known"));
  if (cause) return h("div", { class: "row" }, badge("failed"), problem(cause));
  if (track?.state === "done") {
    const length = h("span", { class: "muted" }, clock(track.seconds ?? 0));
    return h("div", { class: "row" }, badge("done"), length);
  }
  if (track) return trackStages(track);
  if (id) return badge("queued");
  return sent === undefined ? badge("queued", "Waiting to upload") : uploadStages(sent);
}

/** @param {AbortSignal} signal */
export function uploadList(signal) {
  /** @type {Map<Upload, HTMLElement>} */
  const rows = new Map();
  const list = h("ul", { class: "uploads" });
  const summary = h("span", { class: "muted", role: "status" });
  const clear = button("Clear finished", () => (forgetFinished(), showAll()), { class: "quiet" });
  const head = h("div", { class: "row" }, h("h2", {}, "Your uploads"), summary, clear);
  const section = h("section", { class: "card", id: "uploads" }, head, list);

  /** @param {Upload} upload */
  function show(upload) {
    const row = rows.get(upload) ?? list.appendChild(h("li"));
    rows.set(upload, row);
    const { id, file } = upload;
    const name = id
      ? trackLink(id, file.name)
      : h("span", { class: "name", dir: "auto" }, file.name);
    fill(row, name, standing(upload));
    section.hidden = false;
    fill(
      summary,
      `${number(uploads.filter(finished).length)} of ${number(uploads.length)} finished`,
    );
  }

  function showAll() {
    rows.clear();
    list.replaceChildren();
    section.hidden = true;
    uploads.forEach(show);
  }

  changes.addEventListener("change", (e) => show(/** @type {CustomEvent} */ (e).detail), {
    signal,
  });
  showAll();
  return section;
}
