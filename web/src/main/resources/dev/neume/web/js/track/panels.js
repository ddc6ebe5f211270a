// The tabs beside the score: the LilyPond source, the PDF and the history.

import { get, resultFile, trackPath } from "../shell/api.js";
import { h } from "../shell/dom.js";
import { action, badge, button, empty, table } from "../shell/widgets.js";
import { label, optionList, sentence, when } from "../shell/words.js";

/** The browser lays out only the blocks in sight, which keeps a long source quick. */
const LINES_A_BLOCK = 100;

export const NO_LILYPOND =
  "PDFs need LilyPond on the server. Install it there (on Debian, apt install lilypond) and start Neume again.";

/** @type {(track: Track, signal: AbortSignal) => Promise<HTMLElement>} */
export async function sourcePanel(track, signal) {
  const text = await (await resultFile(track, "ly", signal)).text();
  const lines = text.split(/^/m);
  const source = h("pre", {
    class: "source",
    tabindex: 0,
    role: "group",
    "aria-label": "LilyPond source",
  });
  for (let i = 0; i < lines.length; i += LINES_A_BLOCK) {
    source.append(h("code", {}, lines.slice(i, i + LINES_A_BLOCK).join("")));
  }
  const report = h("div", { role: "status", class: "muted" });
  const copy = action(report, () =>
    navigator.clipboard.writeText(text).then(() => report.append("Copied")),
  );
  // Browsers offer the clipboard only over HTTPS or on localhost.
  const tools = h(
    "div",
    { class: "row copy", hidden: !navigator.clipboard },
    report,
    button("Copy", copy),
  );
  return h("div", { class: "listing" }, tools, source);
}

/** @type {(track: Track, offer: Offer, signal: AbortSignal) => Promise<HTMLElement>} */
export async function pdfPanel(track, offer, signal) {
  if (!offer.formats.includes("pdf")) return empty(NO_LILYPOND);
  if (!navigator.pdfViewerEnabled)
    return empty("This browser cannot show a PDF within a page. Download it instead.");
  const url = URL.createObjectURL(await (await resultFile(track, "pdf", signal)).blob());
  signal.addEventListener("abort", () => URL.revokeObjectURL(url));
  return h("iframe", {
    class: "pdf",
    title: "The score as a PDF",
    src: `${url}#navpanes=0&view=FitH`,
  });
}

/** @type {(track: Track, signal: AbortSignal) => Promise<HTMLElement>} */
export async function historyPanel(track, signal) {
  /** @type {{events: HistoryEntry[]}} */
  const { events } = await get(trackPath(track.id, "/history"), { signal });
  /** @type {Options} */
  let before = {};
  const rows = events.map(({ at, kind, lane, options, detail }) => {
    let remark = detail && sentence(detail);
    if (kind === "accepted") {
      const changed = Object.keys({ ...before, ...options }).filter(
        (name) => before[name] !== options[name],
      );
      remark = optionList(Object.fromEntries(changed.map((name) => [name, options[name]])));
      before = options;
    }
    return [badge(kind), label(lane), h("span", { class: "name muted" }, remark), when(at)];
  });
  return h(
    "div",
    { class: "history" },
    table([["Event"], ["Lane"], ["Detail", "main"], ["Time", "number"]], rows),
  );
}
