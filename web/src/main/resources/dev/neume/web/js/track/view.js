// One track: its progress, the reason that it failed, or its results.

import { closeLetter } from "../operations/letters.js";
import { warmUp } from "../score/engraver.js";
import { get, offer, post, request, resultFile, trackPath } from "../shell/api.js";
import { fill, h, setTitle } from "../shell/dom.js";
import { poll } from "../shell/poll.js";
import { ended, trackStages } from "../shell/stages.js";
import { action, ask, button, card, problem } from "../shell/widgets.js";
import { clock, count, label, titleOf, withSigns } from "../shell/words.js";
import { Workbench } from "./workbench.js";

const NEWEST_FORMAT = 1;

/** @type {(track: Track, result?: Result) => HTMLElement[]} */
function heading(track, result) {
  const facts = [
    track.name !== titleOf(track) && track.name,
    track.seconds !== null && clock(track.seconds),
    label(track.options.instrument ?? "any"),
    ...(result
      ? [
          count(result.notes.length, "note"),
          result.tempo && `${result.tempo} bpm`,
          result.timeSignature,
          withSigns(result.key),
        ]
      : []),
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

class TrackView {
  #heading = h("div", { role: "status" });
  #standing = h("div", { id: "standing" });
  #results = h("div");
  #report = h("div");
  #outage = h("div");
  /** @type {Track | undefined} */
  #track;
  /** @type {{runId: string, name: string, result: Result, workbench: Workbench} | undefined} */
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
      this.#results,
    );
    signal.addEventListener("abort", () => this.#shown?.workbench.close());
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
    this.#track = track;
    setTitle(titleOf(track));
    if (!this.#shown) fill(this.#heading, ...heading(track));
    if (track.runId && track.runId !== this.#shown?.runId) await this.#showRun(track, track.runId);
    fill(this.#heading, ...heading(track, this.#shown?.result));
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

  /** @param {Track} track @param {string} runId */
  async #showRun(track, runId) {
    /** @type {Result} */
    const result = await (await resultFile(track, "json", this.#signal)).json();
    if (result.formatVersion > NEWEST_FORMAT) {
      throw new Error("a newer Neume wrote this result; upgrade this server to see it");
    }
    const offered = await offer();
    this.#signal.throwIfAborted();
    let workbench = this.#shown?.workbench;
    // Someone may have submitted another recording under the same id.
    if (
      !workbench ||
      this.#shown?.name !== track.name ||
      this.#shown.result.duration !== result.duration
    ) {
      workbench?.close();
      workbench = new Workbench(track, result, offered, (options) => this.#revise(options));
      this.#results.replaceChildren(workbench.element);
    }
    workbench.show(track, result);
    this.#shown = { runId, name: track.name, result, workbench };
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
