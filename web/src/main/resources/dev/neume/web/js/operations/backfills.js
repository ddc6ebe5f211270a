// Lists, starts and cancels backfills.

import { get, offer, post } from "../shell/api.js";
import { fill, h } from "../shell/dom.js";
import { hearingFields } from "../shell/hearing.js";
import { action, ask, badge, button, empty, field, select, table } from "../shell/widgets.js";
import { clock, count, number, optionList, when } from "../shell/words.js";

const SHOWN = 10;
const COLUMNS = [
  ["Backfill", "main"],
  ["State"],
  ["Progress"],
  ["Started", "number"],
  ["", "number"],
];
const STARTS = [
  ["audio", "Audio: do everything again"],
  ["features", "Features: listen again"],
  ["tokens", "Tokens: only write the scores again"],
];

/** Asks what to run, shows what that would cost, and starts it if the user agrees. */
async function startBackfill() {
  const answer = await ask(
    "New backfill",
    "Estimate",
    field("Start from", select("from", STARTS)),
    h(
      "div",
      { class: "pair" },
      field("Added from (UTC)", h("input", { type: "date", name: "since" })),
      field("Added before (UTC)", h("input", { type: "date", name: "until" })),
    ),
    ...hearingFields(await offer(), {}, "As each track has it"),
    field(
      "Most tracks a minute",
      h("input", { type: "number", name: "rate", min: 1, placeholder: "No limit" }),
    ),
    h(
      "label",
      { class: "row" },
      h("input", { type: "checkbox", name: "force" }),
      "Also run tracks that are up to date",
    ),
  );
  if (!answer) return;
  const given = Object.fromEntries(Object.entries(answer).filter(([, value]) => value));
  const { from, since, until, rate, force, ...options } = given;
  const json = {
    from,
    since,
    until,
    options,
    all: since || until ? undefined : true,
    force: Boolean(force),
    rate: Number(rate) || undefined,
  };
  const estimate = await (await post("backfills", { json: { ...json, dryRun: true } })).json();
  if (!estimate.tracks) throw new Error("no finished track was added in that time");
  const skipped =
    force || !estimate.upToDate ? "" : ` Up to date, and so skipped: ${number(estimate.upToDate)}.`;
  const cost = `${count(estimate.tracks, "track")} with ${clock(estimate.seconds)} of audio will run behind live work.`;
  if (await ask("Start this backfill?", "Start", h("p", {}, cost + skipped))) {
    await post("backfills", { json });
  }
}

/** @param {AbortSignal} signal */
export function backfillPanel(signal) {
  const [list, report] = [h("div"), h("div")];

  /** @param {Backfill} backfill */
  function row({ id, from, options, state, total, submitted, done, skipped, failed, createdAt }) {
    const cancel = action(report, () =>
      post(`backfills/${encodeURIComponent(id)}/cancel`).then(refresh),
    );
    const outcome = `${number(done)} done, ${number(skipped)} skipped, ${number(failed)} failed of ${number(total)}`;
    return [
      h(
        "div",
        {},
        h("b", {}, `From ${from}`),
        h("small", { class: "muted" }, optionList(options) || id),
      ),
      badge(state),
      h(
        "div",
        {},
        h("progress", { max: total || 1, value: done + skipped + failed, "aria-label": "Ended" }),
        h("small", { class: "muted" }, outcome),
      ),
      when(createdAt),
      state === "running" && submitted < total && button("Cancel", cancel, { "data-key": id }),
    ];
  }

  async function refresh() {
    const { backfills } = await get("backfills", { query: { limit: String(SHOWN) }, signal });
    const none = "None yet. A backfill runs finished tracks again, say with a new model.";
    fill(list, backfills.length ? table(COLUMNS, backfills.map(row)) : empty(none));
  }

  const start = button(
    "New backfill",
    action(report, () => startBackfill().then(refresh)),
  );
  const head = h("div", { class: "row spread" }, h("h2", {}, "Backfills"), start);
  return { element: h("section", { class: "card", id: "backfills" }, head, report, list), refresh };
}
