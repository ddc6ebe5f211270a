// One track: its progress, the reason that it failed, or its results.

import { Draft, loadVersion } from "../editing/draft.js";
import { closeLetter } from "../operations/letters.js";
import { warmUp } from "../score/engraver.js";
import { get, offer, post, request, trackPath } from "../shell/api.js";
import { fill, h, setTitle } from "../shell/dom.js";
import { poll } from "../shell/poll.js";
import { ended, trackStages } from "../shell/stages.js";
import { action, ask, button, card, problem } from "../shell/widgets.js";
import { clock, count, label, titleOf, withSigns } from "../shell/words.js";
import { ResultView } from "./result-view.js";

/** @type {(track: Track, result?: Result) => HTMLElement[]} */
function heading(track, result) {
  const facts = [
    track.options.artist,
    track.name !== titleOf(track) && track.name,
    track.seconds !== null && clock(track.seconds),
    (track.options.instrument ?? "any") !== "any" && label(track.options.instrument),
    ...(result
      ? [
          count(result.notes.length, "note"),
          result.tempo && `${result.tempo} bpm`,
          result.timeSignature,
          withSigns(result.key),
        ]
      : []),
    track.options.isrc && `ISRC ${track.options.isrc}`,
    ...Object.entries(track.meta ?? {}).map(([name, value]) => `${name}: ${value}`),
  ];
  return [
    h("h1", { class: "name", dir: "auto" }, titleOf(track)),
    h(
      "ul",
      { class: "facts", id: "facts" },
      ...facts.map((fact) => (fact ? h("li", { class: "name", dir: "auto" }, fact) : null)),
    ),
  ];
}

/** @param {Warning[]} warnings */
const warningList = (warnings) =>
  warnings.length > 0 &&
  h(
    "ul",
    { class: "notice warnings", "aria-label": "Warnings" },
    ...warnings.map(({ code, message }) => h("li", {}, h("b", {}, `${label(code)}. `), message)),
  );

class TrackView {
  #heading = h("div", { role: "status" });
  #standing = h("div", { id: "standing" });
  #warnings = h("div", { id: "warnings" });
  #results = h("div");
  #report = h("div");
  #outage = h("div");
  /** @type {Track | undefined} */
  #track;
  /** @type {{draft: Draft, view: ResultView} | undefined} */
  #shown;
  #id;
  #signal;

  /** @param {HTMLElement} root @param {AbortSignal} signal @param {string} id */
  constructor(root, signal, id) {
    this.#id = id;
    this.#signal = signal;
    const remove = button(
      "Delete",
      action(this.#report, () => this.#delete()),
      { class: "quiet", id: "delete" },
    );
    root.append(
      h("header", { class: "track-head" }, this.#heading, remove),
      this.#outage,
      this.#report,
      this.#standing,
      this.#warnings,
      this.#results,
    );
    signal.addEventListener("abort", () => this.#shown?.view.close());
  }

  /** Keeps the view up to date until the track's latest request ends. @param {string} [outdated] a request that is not the latest */
  async watch(outdated) {
    const signal = this.#signal;
    let wait = outdated === undefined ? "0" : "2";
    await poll({ seconds: 0.1, signal, report: this.#outage }, async () => {
      /** @type {Track} */
      const track = await get(trackPath(this.#id), { query: { wait }, signal });
      wait = "1";
      if (track.requestId === outdated) return false;
      await this.#show(track);
      return ended(track);
    });
  }

  /** @param {Track} track */
  async #show(track) {
    if (!this.#shown) this.#describe(track);
    if (track.runId && track.runId !== this.#shown?.draft.track.runId) await this.#showRun(track);
    this.#describe(track);
  }

  /** @param {Track} track */
  #describe(track) {
    const result = this.#shown?.draft.current.result;
    this.#track = track;
    setTitle(titleOf(track));
    fill(this.#heading, ...heading(track, result));
    fill(this.#warnings, warningList(result?.warnings ?? []));
    fill(
      this.#standing,
      track.state === "failed"
        ? this.#failure(track)
        : !ended(track) &&
            card(
              track.state === "queued" ? "Waiting for its turn" : "Transcribing",
              trackStages(track),
            ),
    );
  }

  /** @param {Track} track */
  async #showRun(track) {
    const [version, offered] = await Promise.all([loadVersion(track, this.#signal), offer()]);
    this.#signal.throwIfAborted();
    const old = this.#shown?.draft;
    // Someone may have submitted another recording under the same id.
    if (old?.track.name === track.name && old.current.result.duration === version.result.duration) {
      // Changes that are not saved yet meet the new run as a conflict, and are not dropped here.
      if (old.state === "saved") old.adopt(track, version);
      return;
    }
    this.#shown?.view.close();
    const draft = new Draft(track, version);
    draft.addEventListener("run", () => this.#describe(draft.track), { signal: this.#signal });
    const view = new ResultView(draft, offered, (options) => this.#revise(options));
    this.#results.replaceChildren(view.element);
    this.#shown = { draft, view };
  }

  /** @param {Track} track */
  #failure(track) {
    const retry = button(
      "Try again",
      action(this.#report, () => this.#retry()),
    );
    return card(
      track.runId
        ? "The latest run failed, so an earlier one is shown"
        : "This recording could not be transcribed",
      problem(track.error ?? "no cause is known"),
      h("p", { class: "row" }, retry, h("a", { href: "#/" }, "Choose another recording")),
    );
  }

  /** @param {Options} query */
  async #revise(query) {
    const outdated = this.#track?.requestId;
    await post(trackPath(this.#id, "/runs"), { query });
    await this.watch(outdated);
  }

  async #retry() {
    /** @type {{deadLetters: Letter[]}} */
    const { deadLetters } = await get("dead-letters", { query: { track: this.#id } });
    const letter = deadLetters.find(({ retryable }) => retryable);
    if (!letter) throw new Error("this failure has been dismissed; upload the recording again");
    const outdated = this.#track?.requestId;
    await closeLetter(letter, "retry");
    fill(this.#standing, card("Waiting for its turn"));
    await this.watch(outdated);
  }

  async #delete() {
    const warning = h("p", {}, "The recording and all of its results will be deleted for good.");
    if (!(await ask("Delete this track?", "Delete", warning))) return;
    await request(trackPath(this.#id), { method: "DELETE" });
    location.hash = "#/tracks";
  }
}

/** @type {(root: HTMLElement, signal: AbortSignal, id: string) => Promise<void>} */
export function showTrack(root, signal, id) {
  warmUp();
  return new TrackView(root, signal, id).watch();
}
