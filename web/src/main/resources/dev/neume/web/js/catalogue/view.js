// Every track, a page at a time. The server searches, so the page never holds more than it shows.

import { get } from "../shell/api.js";
import { fill, h, setTitle } from "../shell/dom.js";
import { Pager } from "../shell/pager.js";
import { poll } from "../shell/poll.js";
import { stateBadge } from "../shell/stages.js";
import { empty, problem, select, table, trackLink, waiting } from "../shell/widgets.js";
import { capital, clock, label, sentence, titleOf, when } from "../shell/words.js";

const PAGE_SIZE = 25;
const TYPING_MILLIS = 200;
const STATES = ["queued", "running", "done", "failed"];
const COLUMNS = [
  ["Track", "main"],
  ["State"],
  ["Instrument"],
  ["Length", "number"],
  ["Added", "number"],
];

/** @param {Track} track */
function row(track) {
  const title = titleOf(track);
  const detail =
    track.state === "failed" ? sentence(track.error) : track.name !== title && track.name;
  return [
    h("div", {}, trackLink(track.id, title), h("small", { class: "muted name" }, detail)),
    stateBadge(track),
    label(track.options.instrument ?? "any"),
    track.seconds === null ? "" : clock(track.seconds),
    when(track.createdAt),
  ];
}

/** @type {View} */
export async function showCatalogue(root, signal, query) {
  setTitle("Catalogue");
  const search = h("input", {
    type: "search",
    name: "q",
    maxlength: 200,
    value: query.get("q") ?? "",
    placeholder: "Search names, titles and ids",
    "aria-label": "Search",
  });
  const states = [["", "Every state"], ...STATES.map((state) => [state, capital(state)])];
  const state = select("state", states, query.get("state") ?? "");
  state.ariaLabel = "State";
  const results = h("div", { id: "tracks" }, waiting("Loading…"));
  const outage = h("div");
  const pager = new Pager(PAGE_SIZE, () => reload().then(() => scrollTo(0, 0)));
  let latest = 0;

  async function load() {
    const ticket = ++latest;
    const filter = { q: search.value.trim(), state: state.value };
    const page = await get("tracks", { query: { ...filter, ...pager.query }, signal });
    if (ticket !== latest) return;
    const nothing = filter.q || filter.state ? "No track matches." : "There are no tracks yet.";
    fill(results, page.tracks.length ? table(COLUMNS, page.tracks.map(row)) : empty(nothing));
    pager.update(page.tracks.length, page.next, page.total);
  }

  const reload = () => load().catch((error) => fill(results, problem(error)));

  function filter() {
    if (signal.aborted) return;
    const chosen = [search, state].filter((c) => c.value).map((c) => [c.name, c.value]);
    history.replaceState(
      null,
      "",
      `#/tracks${chosen.length ? "?" : ""}${new URLSearchParams(chosen)}`,
    );
    pager.rewind();
    reload();
  }

  let typing = 0;
  search.oninput = () => {
    clearTimeout(typing);
    typing = setTimeout(filter, TYPING_MILLIS);
  };
  state.onchange = filter;
  root.append(
    h(
      "header",
      { class: "row spread" },
      h("h1", {}, "Catalogue"),
      h("search", { class: "row" }, search, state),
    ),
    outage,
    h("section", { class: "card" }, results, pager.element),
  );
  await poll({ seconds: 5, signal, report: outage }, load);
}
