// The track as this page has changed it: the versions for undo and redo, and the saving of the
// current one. A change shows at once, and is saved as soon as the one before it has been.

import { ApiError, get, isOutage, pause, request, resultFile, trackPath } from "../shell/api.js";
import { completed } from "../track/result.js";
import { changedOptions, rebased } from "./changes.js";

/** @import { Version } from "./changes.js" */

const EDITS_VERSION = 1;
const CONFLICT = 409;
const WAIT_SECONDS = "20";
const OUTAGE_SECONDS = 2;

/** @type {(track: Track, signal?: AbortSignal) => Promise<Result>} */
const loadResult = async (track, signal) =>
  completed(await (await resultFile(track, "json", signal)).json());

/** @type {(track: Track, signal?: AbortSignal) => Promise<Version>} */
export async function loadVersion(track, signal) {
  const query = { run: track.runId ?? "" };
  const [result, { edits }] = await Promise.all([
    loadResult(track, signal),
    get(trackPath(track.id, "/edits"), { query, signal }),
  ]);
  const { edits: _, ...options } = result.options;
  return { edits, options, result };
}

/** The track once no request for it is under way. @type {(id: string) => Promise<Track>} */
async function settled(id) {
  for (;;) {
    try {
      const track = await get(trackPath(id), { query: { wait: WAIT_SECONDS } });
      if (track.state === "done" || track.state === "failed") return track;
      await pause(0.1);
    } catch (error) {
      if (!isOutage(error)) throw error;
      await pause(OUTAGE_SECONDS);
    }
  }
}

/**
 * Fires "change" when the current version is another, "run" when it is what the server holds as
 * `track`, and "state" as saving starts and ends.
 */
export class Draft extends EventTarget {
  /** @type {"saved" | "saving" | "conflict" | "unreachable"} */
  state = "saved";
  /** Why the last change was taken back. @type {unknown} */
  refusal;
  track;
  /** @type {Version[]} */
  #versions;
  #at = 0;
  #saved;

  /** @param {Track} track @param {Version} version */
  constructor(track, version) {
    super();
    this.track = track;
    this.#versions = [version];
    this.#saved = version;
  }

  get current() {
    return this.#versions[this.#at];
  }

  get canUndo() {
    return this.#at > 0;
  }

  get canRedo() {
    return this.#at + 1 < this.#versions.length;
  }

  /** @param {Version} version */
  change({ edits, options, result }) {
    this.#versions.splice(this.#at + 1, Infinity, { edits, options, result });
    this.#goTo(this.#at + 1);
  }

  undo() {
    if (this.canUndo) this.#goTo(this.#at - 1);
  }

  redo() {
    if (this.canRedo) this.#goTo(this.#at + 1);
  }

  /** Starts again from a run that was not made here. @param {Track} track @param {Version} version */
  adopt(track, version) {
    this.track = track;
    this.#versions = [version];
    this.#at = 0;
    this.#saved = version;
    this.#fire("change", "run");
    this.#enter("saved");
  }

  /** Ends a conflict. @param {boolean} keepMine whether what was not saved is laid over the other's run */
  async catchUp(keepMine) {
    const track = await settled(this.track.id);
    const theirs = await loadVersion(track);
    const both = rebased(this.#saved, this.current, theirs);
    this.adopt(track, theirs);
    if (keepMine) this.change(both);
  }

  /** Saves until the server has the current version. */
  async save() {
    if (this.state === "saving" || this.state === "conflict") return;
    this.refusal = undefined;
    this.#enter("saving");
    try {
      while (this.current !== this.#saved) await this.#send(this.current);
      this.#fire("change", "run");
      this.#enter("saved");
    } catch (error) {
      if (error instanceof ApiError && error.status === CONFLICT) return this.#enter("conflict");
      if (isOutage(error)) return this.#enter("unreachable");
      this.refusal = error;
      if (!this.#versions.includes(this.#saved)) this.#versions.splice(this.#at, 0, this.#saved);
      this.#at = this.#versions.indexOf(this.#saved);
      this.#fire("change", "run");
      this.#enter("saved");
    }
  }

  /** @param {Version} version */
  async #send(version) {
    const { id, runId } = this.track;
    const query = { ...changedOptions(this.#saved, version), run: runId ?? "" };
    const json = { version: EDITS_VERSION, edits: version.edits };
    const answer = await request(trackPath(id, "/edits"), { method: "PUT", query, json });
    const { requestId } = await answer.json();
    const track = await settled(id);
    if (track.requestId !== requestId) throw new ApiError(CONFLICT, "the track has changed");
    if (track.state === "failed") throw new Error(track.error ?? "no cause is known");
    version.result = await loadResult(track);
    this.track = track;
    this.#saved = version;
  }

  /** @param {number} index */
  #goTo(index) {
    this.#at = index;
    this.#fire("change");
    this.save();
  }

  /** @param {Draft["state"]} state */
  #enter(state) {
    this.state = state;
    this.#fire("state");
  }

  /** @param {string[]} types */
  #fire(...types) {
    for (const type of types) this.dispatchEvent(new Event(type));
  }
}
