// Some engraved bars, with a cursor and the selection on them.

import { countWhile, interpolate, nearest, soundingIndex } from "../playback/timeline.js";
import { h } from "../shell/dom.js";
import { BAR_ID } from "./excerpt.js";

/** A click this near to a note head is meant for it. */
const REACH_PIXELS = 14;
const HALF_HEAD_PIXELS = 5;

/** The ids of heads name their note or stroke by its index in the result. */
const HEAD_ID = /^([ntd])(\d+)(?!\d)/;

/** Positions are rounded in the JSON, so a triplet's differs a little from the engraver's. */
const SLACK_QUARTERS = 0.002;

/** @typedef {{bar: {position: number, length: number}, id: string, stops: {position: number, id: string}[]}} DrawnBar */
/** @typedef {{top: number, bottom: number, positions: number[], xs: number[]}} BarShape */

/** @param {Engraving} engraving */
export function picturesOf({ systems }) {
  const parser = new DOMParser();
  return systems.map((text) => parser.parseFromString(text, "image/svg+xml").documentElement);
}

export class EngravedPages {
  #cursor = h("div", { class: "cursor" });
  /** @type {DrawnBar[]} */
  #bars = [];
  /** @type {Map<DrawnBar, BarShape>} */
  #shapes = new Map();
  /** @type {Element[]} */
  #lit = [];
  /** @type {Map<Item, Element[]>} */
  #heads = new Map();
  #notes;
  #parts;

  /** @param {Engraving} engraving @param {Result} result @param {number} end the index after its last bar */
  constructor(engraving, result, end) {
    const { moments } = engraving;
    this.element = h("div", { class: "sheet notation" }, ...picturesOf(engraving), this.#cursor);
    this.#parts = new Map(
      [...this.element.querySelectorAll("g[id]")].map((part) => [part.id, part]),
    );
    /** @type {Map<string, Sounding & {id: string}>} */
    const notes = new Map();
    let shift = 0;
    for (const { qstamp, measureOn, on = [], off = [], restsOn = [] } of moments) {
      const bar = measureOn && result.bars[Number(measureOn.slice(BAR_ID.length))];
      if (measureOn && bar) {
        shift = bar.position - qstamp;
        this.#bars.push({ bar: { position: bar.position, length: 0 }, id: measureOn, stops: [] });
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
    // A rest of several bars is drawn as one.
    const last = result.bars[Math.min(end, result.bars.length) - 1];
    this.#bars.forEach(({ bar }, i) => {
      bar.length = (this.#bars[i + 1]?.bar.position ?? last.position + last.length) - bar.position;
    });
    this.#findHeads(result);
  }

  /** @param {Result} result */
  #findHeads({ notes, drums }) {
    for (const head of this.element.querySelectorAll(".note")) {
      const [, letter, index] = HEAD_ID.exec(head.id) ?? [];
      const item = letter && (letter === "d" ? drums : notes)[Number(index)];
      if (!item) continue;
      this.#heads.set(item, [...(this.#heads.get(item) ?? []), head]);
      head.classList.toggle("doubtful", item.kind === "note" && Boolean(item.doubtful));
    }
  }

  /** Marks some of its result's notes and strokes, and the symbol at a position. @param {Item[]} items @param {number} [chordAt] */
  select(items, chordAt) {
    for (const old of this.element.querySelectorAll(".selected")) old.classList.remove("selected");
    const symbols = chordAt === undefined ? [] : [...this.element.querySelectorAll(".harm")];
    const symbol = nearest(symbols, (each) => {
      const away = Math.abs(this.positionOfSymbol(each) - (chordAt ?? 0));
      return away < 1 ? away : Infinity;
    });
    const marked = [
      ...items.flatMap((item) => this.#heads.get(item) ?? []),
      ...(symbol ? [symbol] : []),
    ];
    for (const element of marked) element.classList.add("selected");
  }

  /** The note or stroke whose head is at or beside a click. @param {MouseEvent} click */
  itemAt({ clientX, clientY }) {
    const heads = [...this.#heads].flatMap(([item, elements]) =>
      elements.map((head) => {
        const box = (head.querySelector(".notehead") ?? head).getBoundingClientRect();
        const away = Math.hypot(box.x + box.width / 2 - clientX, box.y + box.height / 2 - clientY);
        return { item, away };
      }),
    );
    return nearest(heads, ({ away }) => (away < REACH_PIXELS ? away : Infinity))?.item;
  }

  /** @param {Element} symbol a chord's, which begins over its note */
  positionOfSymbol(symbol) {
    const drawn = this.#bars.find(({ id }) => id === symbol.closest(".measure")?.id);
    if (!drawn) return NaN;
    const { positions, xs } = this.#shape(drawn);
    const { left } = symbol.getBoundingClientRect();
    return interpolate(
      xs,
      positions,
      left + HALF_HEAD_PIXELS - this.element.getBoundingClientRect().left,
    );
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
