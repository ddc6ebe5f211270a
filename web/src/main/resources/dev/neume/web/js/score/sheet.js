// Some engraved bars, with a cursor on them.

import { countWhile, interpolate, soundingIndex } from "../playback/timeline.js";
import { h } from "../shell/dom.js";

/** Positions are rounded in the JSON, so a triplet's differs a little from the engraver's. */
const SLACK_QUARTERS = 0.002;

/** @typedef {{bar: Bar, id: string, stops: {position: number, id: string}[]}} DrawnBar */
/** @typedef {{top: number, bottom: number, positions: number[], xs: number[]}} BarShape */

export class Sheet {
  #cursor = h("div", { class: "cursor" });
  /** @type {DrawnBar[]} */
  #bars = [];
  /** @type {Map<DrawnBar, BarShape>} */
  #shapes = new Map();
  /** @type {Element[]} */
  #lit = [];
  #notes;
  #parts;

  /** @param {Engraving} engraving @param {Bar[]} bars those that it holds */
  constructor({ systems, moments }, bars) {
    const parser = new DOMParser();
    const pictures = systems.map(
      (text) => parser.parseFromString(text, "image/svg+xml").documentElement,
    );
    this.element = h("div", { class: "sheet" }, ...pictures, this.#cursor);
    this.#parts = new Map(
      [...this.element.querySelectorAll("g[id]")].map((part) => [part.id, part]),
    );
    /** @type {Map<string, Sounding & {id: string}>} */
    const notes = new Map();
    let shift = 0;
    for (const { qstamp, measureOn, on = [], off = [], restsOn = [] } of moments) {
      const bar = bars[this.#bars.length];
      if (measureOn && bar) {
        shift = bar.position - qstamp;
        this.#bars.push({ bar, id: measureOn, stops: [] });
      }
      const position = qstamp + shift;
      const shown = [...on, ...restsOn].find((id) =>
        this.#parts.get(id)?.matches(".note, .rest:has(use)"),
      );
      if (shown) this.#bars.at(-1)?.stops.push({ position, id: shown });
      for (const id of on) notes.set(id, { id, onset: position, offset: position });
      for (const id of off) Object.assign(notes.get(id) ?? {}, { offset: position });
    }
    this.#notes = soundingIndex([...notes.values()]);
  }

  /** Call it when the sheet's size has changed. */
  forgetShapes() {
    this.#shapes.clear();
  }

  /** Where a bar and its notes lie within the sheet. @param {DrawnBar} drawn */
  #shape(drawn) {
    const known = this.#shapes.get(drawn);
    if (known) return known;
    const origin = this.element.getBoundingClientRect();
    const lines = this.#parts.get(drawn.id)?.querySelectorAll(".staff > path") ?? [];
    const [first, last] = [lines[0], lines[lines.length - 1]].map((line) =>
      (line ?? this.element).getBoundingClientRect(),
    );
    const { position, length } = drawn.bar;
    /** @type {Map<number, number>} */
    const stops = new Map([[position, first.left]]);
    for (const stop of drawn.stops) {
      const part = this.#parts.get(stop.id);
      const box = (part?.querySelector(".notehead") ?? part)?.getBoundingClientRect();
      if (box?.width) stops.set(stop.position, box.left + box.width / 2);
    }
    stops.set(position + length, first.right);
    const shape = {
      top: first.top - origin.top,
      bottom: last.bottom - origin.top,
      positions: [...stops.keys()],
      xs: [...stops.values()].map((x) => x - origin.left),
    };
    this.#shapes.set(drawn, shape);
    return shape;
  }

  /** Moves the cursor, and returns the top and bottom of its system. @param {number} position */
  point(position) {
    const reached = position + SLACK_QUARTERS;
    const index = countWhile(this.#bars, ({ bar }) => bar.position <= reached);
    const { top, bottom, positions, xs } = this.#shape(this.#bars[Math.max(0, index - 1)]);
    this.#cursor.style.height = `${bottom - top}px`;
    this.#cursor.style.translate = `${interpolate(positions, xs, position)}px ${top}px`;
    const lit = this.#notes(reached, reached).flatMap(({ id }) => this.#parts.get(id) ?? []);
    for (const note of [...this.#lit, ...lit])
      note.classList.toggle("sounding", lit.includes(note));
    this.#lit = lit;
    return { top, bottom };
  }

  /** The position of the note or bar line nearest to a click. @param {MouseEvent} click */
  positionOf(click) {
    const origin = this.element.getBoundingClientRect();
    const [x, y] = [click.clientX - origin.left, click.clientY - origin.top];
    let best = { distance: Infinity, position: 0 };
    for (const drawn of this.#bars) {
      const { top, bottom, positions, xs } = this.#shape(drawn);
      // The nearest system comes first, however far along it the nearest note is.
      const away = Math.max(0, top - y, y - bottom) * origin.width;
      xs.slice(0, -1).forEach((stop, i) => {
        const distance = away + Math.abs(stop - x);
        if (distance < best.distance) best = { distance, position: positions[i] };
      });
    }
    return best.position;
  }
}
