// Draws the part of the piano roll that is in view, so that its cost does not grow with the track.

import { symbolOf } from "../music/chords.js";
import { DRUMS, PARTS } from "../music/terms.js";
import { between, soundingIndex } from "../playback/timeline.js";
import { colour } from "../shell/theme.js";
import { clock, label } from "../shell/words.js";
import { DRUM_ROW, RULER } from "./geometry.js";
import { ornamentsOf } from "./ornaments.js";

/** @import { RollGeometry } from "./geometry.js" */

/**
 * @typedef {object} Scene
 * @property {Set<string>} layers
 * @property {number} now
 * @property {Item[]} selected
 * @property {(part: string) => boolean} audible
 * @property {{from: number, to: number} | null} loop
 * @property {Item} [dragged] where it would be if it were let go
 */

const BAR_NUMBER_PIXELS = 36;
const TIME_LABEL_PIXELS = 70;
const NAME_PIXELS = 42;
const SILENT_ALPHA = 0.15;
const INKS = "accent onset ornament line edge muted surface sunken ink doubt".split(" ");

export class RollPainter {
  /** @type {Record<string, string>} */
  #colours = {};
  #font = getComputedStyle(document.body).fontFamily;
  #pen;
  #result;
  #at;
  #ornaments;

  /** @param {HTMLCanvasElement} canvas @param {Result} result @param {RollGeometry} geometry */
  constructor(canvas, result, geometry) {
    this.#pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.#result = result;
    this.#at = geometry;
    const ornaments = ornamentsOf(result.segments ?? []);
    this.#ornaments = soundingIndex(ornaments);
    this.hasOrnaments = ornaments.length > 0;
    this.readColours();
  }

  readColours() {
    this.#colours = Object.fromEntries([...INKS, ...PARTS].map((name) => [name, colour(name)]));
  }

  /** @param {Scene} scene */
  paint(scene) {
    const { layers, now, loop, dragged } = scene;
    const { start, scale, width, height } = this.#at.window;
    const pen = this.#pen;
    const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
    if (pen.canvas.width !== across || pen.canvas.height !== down) {
      Object.assign(pen.canvas, { width: across, height: down });
    }
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    pen.font = `11px ${this.#font}`;
    const [from, to] = [start - TIME_LABEL_PIXELS / scale, start + width / scale];
    if (loop) this.#loop(loop);
    this.#rows();
    this.#times(from, to);
    if (layers.has("beats")) this.#beats(from, to);
    if (layers.has("onsets")) this.#onsets(from, to);
    if (layers.has("accents")) this.#accents(from, to);
    if (layers.has("notes")) this.#played(from, to, scene);
    if (layers.has("ornaments")) this.#brackets(from, to);
    this.#rowNames();
    this.#chords(from, to);
    this.#box("accent", this.#x(now) - 1, 0, 2, height);
    for (const item of [...scene.selected, ...(dragged ? [dragged] : [])]) this.#outline(item);
  }

  get #floor() {
    return this.#at.floor;
  }

  /** @param {number} time */
  #x(time) {
    return this.#at.x(time);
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

  /** @param {{from: number, to: number}} loop */
  #loop({ from, to }) {
    this.#pen.globalAlpha = 0.08;
    this.#box("accent", this.#x(from), 0, this.#x(to) - this.#x(from), this.#floor);
    this.#pen.globalAlpha = 1;
    this.#box("accent", this.#x(from), 0, this.#x(to) - this.#x(from), 3);
  }

  #rows() {
    const { window, octaves, ceiling, kitTop } = this.#at;
    const lines = [
      RULER - 1,
      ceiling - 1,
      kitTop,
      this.#floor,
      ...octaves.map((c) => this.#at.y(c - 1)),
    ];
    for (const y of lines) this.#box("line", 0, Math.round(y), window.width, 1);
  }

  #rowNames() {
    const { octaves, kitTop, window } = this.#at;
    // At the right, where they do not hide the first notes of the music.
    const x = window.width - NAME_PIXELS;
    for (const c of octaves)
      this.#text("muted", `C${c / 12 - 1}`, window.width - 20, Math.round(this.#at.y(c - 1)) - 3);
    if (kitTop === this.#floor) return;
    this.#pen.globalAlpha = 0.8;
    this.#box("surface", x, kitTop + 1, NAME_PIXELS, this.#floor - kitTop - 1);
    this.#pen.globalAlpha = 1;
    this.#pen.font = `9px ${this.#font}`;
    DRUMS.forEach((drum, i) =>
      this.#text("muted", label(drum), x + 5, kitTop + (i + 1) * DRUM_ROW),
    );
  }

  /** @param {number} from @param {number} to */
  #times(from, to) {
    const step = [1, 2, 5, 10].find((s) => s * this.#at.window.scale >= TIME_LABEL_PIXELS) ?? 30;
    for (let time = Math.max(0, Math.ceil(from / step)) * step; time < to; time += step) {
      this.#text("muted", clock(time), this.#x(time) + 4, this.#at.window.height - 4);
      this.#box("edge", this.#x(time), this.#at.window.height - 12, 1, 12);
    }
  }

  /** @param {number} from @param {number} to */
  #beats(from, to) {
    const { beats, bars } = this.#result;
    for (const { time } of between(beats, from, to)) {
      this.#box("line", this.#x(time), RULER, 1, this.#floor - RULER);
      this.#box("edge", this.#x(time) - 1, RULER - 7, 3, 6);
    }
    const barPixels = (this.#result.duration / bars.length) * this.#at.window.scale;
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

  /** @param {number} from @param {number} to @param {Scene} scene */
  #played(from, to, { now, audible }) {
    const pen = this.#pen;
    for (const item of [...this.#at.notes(from, to), ...between(this.#result.drums, from, to)]) {
      const part = item.kind === "note" ? item.part : "drums";
      const [x, y, width, height] = this.#at.boxOf(item);
      const sounding = item.kind === "note" && item.onset <= now && now < item.offset;
      if (item.kind === "note" && item.doubtful && audible(part)) {
        pen.globalAlpha = 0.75;
        this.#box("doubt", x - 3, y - 3, width + 6, height + 6);
      }
      pen.fillStyle = this.#colours[part];
      pen.globalAlpha = !audible(part)
        ? SILENT_ALPHA
        : sounding
          ? 1
          : 0.55 + (0.4 * item.velocity) / 127;
      pen.beginPath();
      pen.roundRect(x, y, width, height, 2);
      pen.fill();
    }
    pen.globalAlpha = 1;
  }

  /** A symbol stays in sight for as long as its chord does. @param {number} from @param {number} to */
  #chords(from, to) {
    const pen = this.#pen;
    pen.font = `600 12px ${this.#font}`;
    for (const chord of this.#at.chords(from, to).filter((each) => each.label !== "N")) {
      const [x, y, width, height] = this.#at.boxOf(chord);
      this.#box("sunken", x, y, width, height);
      const [symbol, left] = [symbolOf(chord.label), Math.max(0, x) + 4];
      if (left + pen.measureText(symbol).width < x + width)
        this.#text("ink", symbol, left, y + height - 5);
    }
  }

  /** @param {Item} item */
  #outline(item) {
    const [x, y, width, height] = this.#at.boxOf(item);
    Object.assign(this.#pen, { strokeStyle: this.#colours.ink, lineWidth: 2 });
    this.#pen.beginPath();
    this.#pen.roundRect(x - 1, y - 1, width + 2, height + 2, 3);
    this.#pen.stroke();
    if (item.kind === "beat") this.#box("ink", this.#x(item.time), RULER, 1, this.#floor - RULER);
  }

  /** Each ornament is shaded, and named if there is room. @param {number} from @param {number} to */
  #brackets(from, to) {
    const top = this.#at.ceiling;
    let free = -Infinity;
    for (const { onset, offset, type } of this.#ornaments(from, to)) {
      const x = this.#x(onset);
      const width = Math.max(3, this.#x(offset) - x);
      this.#pen.globalAlpha = 0.14;
      this.#box("ornament", x, top, width, this.#floor - top);
      this.#pen.globalAlpha = 1;
      this.#box("ornament", x, top, width, 3);
      if (x < free) continue;
      this.#text("ornament", type, x, top + 15);
      free = x + this.#pen.measureText(type).width + 4;
    }
  }
}
