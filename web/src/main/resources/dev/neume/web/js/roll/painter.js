// Draws the part of the piano roll that is in view, so that its cost does not grow with the track.

import { between, soundingIndex } from "../playback/timeline.js";
import { colour } from "../shell/theme.js";
import { clock } from "../shell/words.js";
import { ornamentsOf } from "./ornaments.js";

/**
 * @typedef {object} Window
 * @property {number} start the time at the left edge
 * @property {number} scale pixels a second
 * @property {number} width
 * @property {number} height
 */

/** Pixels for the bar numbers above the notes, and for onsets, accents and times below. */
const TOP = 22;
const BOTTOM = 36;

const MIN_SEMITONES = 20;
const BAR_NUMBER_PIXELS = 36;
const TIME_LABEL_PIXELS = 70;
const COLOURS = ["note", "accent", "onset", "ornament", "line", "edge", "muted", "surface"];

export class Painter {
  /** @type {Record<string, string>} */
  #colours = {};
  /** @type {Window} */
  #window = { start: 0, scale: 1, width: 0, height: 0 };
  #font = `11px ${getComputedStyle(document.body).fontFamily}`;
  #pen;
  #result;
  #notes;
  #ornaments;
  #lowest;
  #highest;

  /** @param {HTMLCanvasElement} canvas @param {Result} result */
  constructor(canvas, result) {
    this.#pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.#result = result;
    this.#notes = soundingIndex(result.notes);
    const ornaments = ornamentsOf(result.segments ?? []);
    this.#ornaments = soundingIndex(ornaments);
    this.hasOrnaments = ornaments.length > 0;
    const pitches = result.notes.length ? [...new Set(result.notes.map((n) => n.pitch))] : [60];
    const [low, high] = [Math.min(...pitches), Math.max(...pitches)];
    const margin = Math.max(1, Math.ceil((MIN_SEMITONES - (high - low)) / 2));
    this.#lowest = low - margin;
    this.#highest = high + margin + (this.hasOrnaments ? 2 : 0);
    this.readColours();
  }

  readColours() {
    this.#colours = Object.fromEntries(COLOURS.map((name) => [name, colour(name)]));
  }

  /** @param {Window} window @param {Set<string>} layers @param {number} now */
  paint(window, layers, now) {
    this.#window = window;
    const { start, scale, width, height } = window;
    const pen = this.#pen;
    const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
    if (pen.canvas.width !== across || pen.canvas.height !== down) {
      Object.assign(pen.canvas, { width: across, height: down });
    }
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    pen.font = this.#font;
    const [from, to] = [start - TIME_LABEL_PIXELS / scale, start + width / scale];
    this.#octaves();
    this.#times(from, to);
    if (layers.has("beats")) this.#beats(from, to);
    if (layers.has("onsets")) this.#onsets(from, to);
    if (layers.has("accents")) this.#accents(from, to);
    if (layers.has("notes")) this.#noteBars(from, to, now);
    if (layers.has("ornaments")) this.#brackets(from, to);
    this.#box("accent", this.#x(now) - 1, 0, 2, height);
  }

  /** The note under a point of the canvas. @param {number} x @param {number} y */
  noteAt(x, y) {
    const time = this.#window.start + x / this.#window.scale;
    const reach = Math.max(3, this.#row / 2);
    return this.#notes(time, time).find(
      (n) => Math.abs(this.#y(n.pitch) + this.#row / 2 - y) <= reach,
    );
  }

  get #floor() {
    return this.#window.height - BOTTOM;
  }

  get #row() {
    return (this.#floor - TOP) / (this.#highest - this.#lowest + 1);
  }

  /** @param {number} time */
  #x(time) {
    return Math.round((time - this.#window.start) * this.#window.scale);
  }

  /** The top of a pitch's row. @param {number} pitch */
  #y(pitch) {
    return TOP + (this.#highest - pitch) * this.#row;
  }

  /** @param {string} ink @param {[x: number, y: number, width: number, height: number]} box */
  #box(ink, ...box) {
    this.#pen.fillStyle = this.#colours[ink];
    this.#pen.fillRect(...box);
  }

  /** @param {string} ink @param {string} text @param {number} x @param {number} y */
  #text(ink, text, x, y) {
    this.#pen.fillStyle = this.#colours[ink];
    this.#pen.fillText(text, x, y);
  }

  #octaves() {
    const { width } = this.#window;
    for (let pitch = Math.ceil(this.#lowest / 12) * 12; pitch <= this.#highest; pitch += 12) {
      const y = Math.round(this.#y(pitch - 1));
      this.#box("line", 0, y, width, 1);
      this.#text("muted", `C${pitch / 12 - 1}`, 5, y - 3);
    }
    for (const y of [TOP - 1, this.#floor]) this.#box("line", 0, y, width, 1);
  }

  /** @param {number} from @param {number} to */
  #times(from, to) {
    const step = [1, 2, 5, 10].find((s) => s * this.#window.scale >= TIME_LABEL_PIXELS) ?? 30;
    for (let time = Math.max(0, Math.ceil(from / step)) * step; time < to; time += step) {
      this.#text("muted", clock(time), this.#x(time) + 4, this.#window.height - 4);
      this.#box("edge", this.#x(time), this.#window.height - 12, 1, 12);
    }
  }

  /** @param {number} from @param {number} to */
  #beats(from, to) {
    const { beats, bars } = this.#result;
    for (const { time } of between(beats, from, to)) {
      this.#box("line", this.#x(time), TOP, 1, this.#floor - TOP);
    }
    const barPixels = (this.#result.duration / bars.length) * this.#window.scale;
    const every = 2 ** Math.max(0, Math.ceil(Math.log2(BAR_NUMBER_PIXELS / barPixels)));
    for (const { time, number } of between(bars, from, to)) {
      this.#box("edge", this.#x(time), 0, 1, this.#floor);
      if (number > 0 && (number - 1) % every === 0)
        this.#text("muted", String(number), this.#x(time) + 5, 15);
    }
  }

  /** @param {number} from @param {number} to */
  #onsets(from, to) {
    for (const { time } of between(this.#result.onsets, from, to)) {
      this.#box("onset", this.#x(time) - 1, this.#floor + 1, 2, 8);
    }
  }

  /** @param {number} from @param {number} to */
  #accents(from, to) {
    const pen = this.#pen;
    pen.fillStyle = this.#colours.accent;
    for (const { time } of between(this.#result.accents, from, to)) {
      pen.fill(new Path2D(`M${this.#x(time)} ${this.#floor + 11}l5 8h-10z`));
    }
  }

  /** @param {number} from @param {number} to @param {number} now */
  #noteBars(from, to, now) {
    const pen = this.#pen;
    for (const { onset, offset, pitch, velocity } of this.#notes(from, to)) {
      const width = Math.max(2, this.#x(offset) - this.#x(onset) - 1);
      pen.fillStyle = this.#colours[onset <= now && now < offset ? "accent" : "note"];
      pen.globalAlpha = 0.55 + (0.45 * velocity) / 127;
      pen.beginPath();
      pen.roundRect(this.#x(onset), this.#y(pitch), width, Math.max(3, this.#row - 0.5), 2);
      pen.fill();
    }
    pen.globalAlpha = 1;
  }

  /** Each ornament is shaded, and named if there is room. @param {number} from @param {number} to */
  #brackets(from, to) {
    let free = -Infinity;
    for (const { onset, offset, type } of this.#ornaments(from, to)) {
      const x = this.#x(onset);
      const width = Math.max(3, this.#x(offset) - x);
      this.#pen.globalAlpha = 0.14;
      this.#box("ornament", x, TOP, width, this.#floor - TOP);
      this.#pen.globalAlpha = 1;
      this.#box("ornament", x, TOP, width, 3);
      if (x < free) continue;
      this.#text("ornament", type, x, TOP + 15);
      free = x + this.#pen.measureText(type).width + 4;
    }
  }
}
