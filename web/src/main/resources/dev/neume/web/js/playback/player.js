// Plays the original, the transcription or both, and keeps the time that the views follow.

import { Synthesiser } from "./synthesiser.js";
import { soundingIndex } from "./timeline.js";

/** @typedef {"original" | "transcription" | "both"} Source */

const TICK_MILLIS = 50;

/** Notes are scheduled this far ahead, so that a busy page does not make them late. */
const AHEAD_SECONDS = 0.4;

/** The player's own clock is smooth. It is set by the original's once they differ by this much. */
const DRIFT_SECONDS = 0.025;

/** Fires "time" on every frame and seek, and "state" when anything else changes. */
export class Player extends EventTarget {
  playing = false;
  rate = 1;
  /** @type {Source} */
  source = "transcription";
  /** Undefined while it loads. @type {HTMLAudioElement | null | undefined} */
  original;

  /** @type {Synthesiser | undefined} */
  #synthesiser;
  /** The time in the track at the instant `#since`. */
  #from = 0;
  #since = 0;
  /** Notes that start before this time have been scheduled. Null until sound has begun. @type {number | null} */
  #scheduled = null;
  #timer = 0;
  #frame = 0;
  #notes;
  #instrument;

  /** @param {Result} result @param {AbortSignal} signal */
  constructor(result, signal) {
    super();
    this.duration = result.duration;
    this.#notes = soundingIndex(result.notes);
    this.#instrument = result.options.instrument;
    signal.addEventListener("abort", () => {
      this.pause();
      this.#synthesiser?.close();
    });
  }

  /** Plays another result of the same recording from here on. @param {Result} result */
  useResult(result) {
    if (result.options.instrument !== this.#instrument) {
      this.pause();
      this.#synthesiser?.close();
      this.#synthesiser = undefined;
    }
    this.#instrument = result.options.instrument;
    this.#notes = soundingIndex(result.notes);
  }

  get time() {
    const running = this.playing && this.#scheduled !== null;
    const elapsed = running ? ((performance.now() - this.#since) / 1000) * this.rate : 0;
    return Math.min(this.duration, this.#from + elapsed);
  }

  play() {
    this.#synthesiser ??= new Synthesiser(this.#instrument);
    this.#restart(this.time < this.duration ? this.time : 0, () => (this.playing = true));
  }

  pause() {
    this.#restart(this.time, () => (this.playing = false));
  }

  toggle() {
    if (this.playing) this.pause();
    else this.play();
  }

  /** @param {number} time */
  seek(time) {
    this.#restart(Math.max(0, Math.min(this.duration, time)), () => {});
  }

  /** @param {Partial<Pick<Player, "source" | "rate" | "original">>} settings */
  set(settings) {
    this.#restart(this.time, () => Object.assign(this, settings));
  }

  /** The original, if it is being listened to. */
  get #audible() {
    return this.source === "transcription" ? null : this.original;
  }

  /** @param {number} time @param {() => unknown} change */
  #restart(time, change) {
    clearInterval(this.#timer);
    cancelAnimationFrame(this.#frame);
    this.#synthesiser?.hush();
    this.original?.pause();
    change();
    this.#from = time;
    this.#scheduled = null;
    if (this.playing) {
      this.#startOriginal(time);
      this.#timer = setInterval(() => this.#tick(), TICK_MILLIS);
    }
    this.dispatchEvent(new Event("state"));
    this.#animate();
  }

  /** @param {number} time */
  #startOriginal(time) {
    const audio = this.#audible;
    if (!audio || time >= audio.duration) return;
    audio.currentTime = time;
    audio.playbackRate = this.rate;
    audio.play().catch((error) => {
      // An abort only means that the user paused or moved on before it began.
      if (error.name !== "AbortError") this.pause();
    });
  }

  #animate() {
    this.dispatchEvent(new Event("time"));
    if (this.playing) this.#frame = requestAnimationFrame(() => this.#animate());
  }

  #tick() {
    const audio = this.#audible;
    if (audio?.error) return this.set({ original: null, source: "transcription" });
    if (audio?.ended) return this.#restart(this.duration, () => (this.playing = false));
    // Media keys and unplugged headphones pause the element behind the page's back.
    if (audio?.paused || this.time >= this.duration) return this.pause();
    const starting = this.#scheduled === null;
    if (audio && starting && (audio.seeking || audio.currentTime <= this.#from + 0.001)) return;
    if (starting || (audio && Math.abs(audio.currentTime - this.time) > DRIFT_SECONDS)) {
      this.#from = audio?.currentTime ?? this.#from;
      this.#since = performance.now();
    }
    const done = this.#scheduled ?? -Infinity;
    this.#scheduled = done;
    const now = this.time;
    this.#scheduled = Math.max(done, now + AHEAD_SECONDS);
    if (this.source === "original") return;
    for (const note of this.#notes(now, this.#scheduled).filter((n) => n.onset >= done)) {
      const start = Math.max(now, note.onset);
      this.#synthesiser?.sound(note, (start - now) / this.rate, (note.offset - start) / this.rate);
    }
  }
}
