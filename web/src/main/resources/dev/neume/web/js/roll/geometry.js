// Where things lie in the piano roll. From the top: bar numbers and beats, chords, notes, drums,
// and then onsets, accents and times.

import { DRUMS } from "../music/terms.js";
import { between, nearest, soundingIndex } from "../playback/timeline.js";

/** Heights in pixels. */
export const RULER = 22;
export const DRUM_ROW = 9;
const CHORD_LANE = 22;
const BOTTOM = 36;

const MIN_SEMITONES = 20;
const STROKE_PIXELS = 5;

export class RollGeometry {
  /** `start` is the time at the left edge, and `scale` pixels a second. */
  window = { start: 0, scale: 1, width: 0, height: 0 };
  #result;
  #lowest;
  #highest;

  /** @param {Result} result */
  constructor(result) {
    this.#result = result;
    this.notes = soundingIndex(result.notes);
    const pitches = result.notes.length ? [...new Set(result.notes.map((n) => n.pitch))] : [60];
    const [low, high] = [Math.min(...pitches), Math.max(...pitches)];
    const margin = Math.max(2, Math.ceil((MIN_SEMITONES - (high - low)) / 2));
    this.#lowest = low - margin;
    this.#highest = high + margin + (result.segments?.length ? 1 : 0);
    /** The top of the notes. */
    this.ceiling = RULER + (result.chords.some(({ label }) => label !== "N") ? CHORD_LANE : 0);
  }

  /** The bottom of the drums. */
  get floor() {
    return this.window.height - BOTTOM;
  }

  get kitTop() {
    return this.floor - (this.#result.drums.length ? DRUMS.length * DRUM_ROW + 2 : 0);
  }

  /** The pitch of each C in view. */
  get octaves() {
    const first = Math.ceil(this.#lowest / 12);
    return Array.from(
      { length: Math.floor((this.#highest - 2) / 12) - first + 1 },
      (_, i) => 12 * (first + i),
    );
  }

  get row() {
    return (this.kitTop - this.ceiling) / (this.#highest - this.#lowest + 1);
  }

  /** @param {number} time */
  x(time) {
    return Math.round((time - this.window.start) * this.window.scale);
  }

  /** The top of a pitch's row. @param {number} pitch */
  y(pitch) {
    return this.ceiling + (this.#highest - pitch) * this.row;
  }

  /** @param {number} x */
  timeAt(x) {
    return this.window.start + x / this.window.scale;
  }

  /** @param {number} y */
  pitchAt(y) {
    const pitch = this.#highest - Math.floor((y - this.ceiling) / this.row);
    return y >= this.ceiling && y < this.kitTop && pitch >= 0 && pitch < 128 ? pitch : undefined;
  }

  /** @type {(y: number) => string | undefined} */
  drumAt(y) {
    return y < this.floor ? DRUMS[Math.floor((y - this.kitTop - 1) / DRUM_ROW)] : undefined;
  }

  /** @param {number} from @param {number} to */
  chords(from, to) {
    const shown = this.ceiling > RULER ? this.#result.chords : [];
    return shown.filter(({ time, endTime }) => time <= to && endTime > from);
  }

  /** @type {(item: Item) => [x: number, y: number, width: number, height: number]} */
  boxOf(item) {
    const x = this.x(item.time);
    if (item.kind === "beat") return [x - 3, 3, 7, RULER - 5];
    if (item.kind === "chord")
      return [x + 1, RULER + 1, this.x(item.endTime) - x - 2, CHORD_LANE - 3];
    if (item.kind === "drum") {
      return [
        x - 2,
        this.kitTop + 2 + DRUMS.indexOf(item.drum) * DRUM_ROW,
        STROKE_PIXELS,
        DRUM_ROW - 2,
      ];
    }
    return [
      x,
      this.y(item.pitch),
      Math.max(2, this.x(item.offset) - x - 1),
      Math.max(3, this.row - 0.5),
    ];
  }

  /** The item within `reach` pixels of a point. @param {number} x @param {number} y @param {number} reach @param {(part: string) => boolean} audible */
  itemAt(x, y, reach, audible) {
    const [from, to] = [
      this.timeAt(x - reach - STROKE_PIXELS),
      this.timeAt(x + reach + STROKE_PIXELS),
    ];
    const { beats, drums } = this.#result;
    /** @type {Item[]} */
    const played = [
      ...this.notes(from, to).filter(({ part }) => audible(part)),
      ...(audible("drums") ? between(drums, from, to) : []),
    ];
    const near =
      y < RULER ? between(beats, from, to) : y < this.ceiling ? this.chords(from, to) : played;
    return nearest(near, (item) => {
      const [left, top, width, height] = this.boxOf(item);
      const away = Math.hypot(
        Math.max(0, left - x, x - left - width),
        Math.max(0, top - y, y - top - height),
      );
      // Of two that overlap, the shorter could not be reached anywhere else.
      return away <= reach ? away + width / 10_000 : Infinity;
    });
  }
}
