// The piano roll: it scrolls, zooms, and follows the player and the selection.

import { h, onResize } from "../shell/dom.js";
import { onTheme } from "../shell/theme.js";
import { iconButton } from "../shell/widgets.js";
import { capital, count } from "../shell/words.js";
import { RollGeometry } from "./geometry.js";
import { RollPainter } from "./painter.js";
import { RollPointer } from "./pointer.js";
import { Waveform } from "./waveform.js";

/** @import { Editor } from "../editing/editor.js" */
/** @import { Player } from "../playback/player.js" */

/** Pixels a second. At the most, twelve hours stay within the width that browsers can scroll. */
const SCALES = { least: 8, usual: 70, most: 400 };
const ZOOM_STEP = 1.6;
const LAYERS = ["notes", "beats", "onsets", "accents", "ornaments"];

export class Roll {
  waveform = new Waveform();
  remark = h("span", { class: "muted", role: "status" });
  #canvas = h("canvas", { role: "img" });
  /** A finger drags a beat here, and scrolls anywhere else. */
  #ruler = h("div", { class: "ruler" });
  #window = h("div", { class: "window" }, this.waveform.element, this.#canvas, this.#ruler);
  #strip = h("div", { class: "strip" }, this.#window);
  #scroller = h(
    "div",
    { class: "roll", tabindex: 0, role: "application", "aria-label": "Piano roll" },
    this.#strip,
  );
  #legend = h("div", { class: "row legend" });
  #layers = new Set(LAYERS);
  #wanted = SCALES.usual;
  #scale = SCALES.usual;
  #size = { width: 0, height: 0 };
  #player;
  #editor;
  #geometry;
  #painter;
  #pointer;

  /** @param {Editor} editor @param {Player} player @param {AbortSignal} signal */
  constructor(editor, player, signal) {
    this.#player = player;
    this.#editor = editor;
    this.#geometry = new RollGeometry(editor.result);
    this.#painter = new RollPainter(this.#canvas, editor.result, this.#geometry);
    this.#pointer = new RollPointer(this.#window, editor, player, () => this.#geometry);
    this.#pointer.addEventListener("drag", () => this.#paint());
    editor.selection.addEventListener("change", () => this.#paint());
    const zoom = h(
      "span",
      { class: "buttons" },
      iconButton("minus", "Zoom out", () => this.#zoom(1 / ZOOM_STEP)),
      iconButton("plus", "Zoom in", () => this.#zoom(ZOOM_STEP)),
    );
    this.element = h(
      "div",
      {},
      this.#scroller,
      h("div", { class: "under-roll" }, this.#legend, zoom),
    );
    this.#scroller.onscroll = () => this.#paint();
    let seen = player.time;
    player.addEventListener("time", () => {
      const { time } = player;
      // While it plays, a user who has scrolled away is left there.
      const jumped = Math.abs(time - seen) > 1 || !player.playing;
      if (!this.#inView(time) && (jumped || this.#inView(seen))) this.#scrollTo(time, 0.05);
      seen = time;
      this.#paint();
    });
    onResize(this.#scroller, signal, () => this.#layOut());
    onTheme(signal, () => {
      this.#painter.readColours();
      this.#paint();
    });
  }

  /** Shows another result of the same recording. @param {Result} result */
  show(result) {
    this.#geometry = new RollGeometry(result);
    this.#painter = new RollPainter(this.#canvas, result, this.#geometry);
    this.#scroller.classList.toggle("tall", result.parts.length > 1);
    const { notes, drums, chords, onsets, accents, beats } = result;
    const kinds = {
      note: notes,
      "drum stroke": drums,
      chord: chords,
      onset: onsets,
      accent: accents,
      beat: beats,
    };
    const counts = Object.entries(kinds).filter(([, items]) => items.length);
    this.#canvas.ariaLabel = counts.map(([noun, items]) => count(items.length, noun)).join(", ");
    const absent = {
      ornaments: !this.#painter.hasOrnaments,
      onsets: !onsets.length,
      accents: !accents.length,
    };
    const layers = LAYERS.filter(
      (layer) => !(/** @type {Record<string, boolean>} */ (absent)[layer]),
    );
    const doubts = notes.filter((note) => note.doubtful).length;
    const key = doubts ? [h("span", { class: "doubts" }, count(doubts, "doubtful note"))] : [];
    this.#legend.replaceChildren(
      ...layers.map((layer) => this.#switch(layer)),
      ...key,
      this.remark,
    );
    this.#paint();
  }

  /** @param {string} layer */
  #switch(layer) {
    const onchange = () => {
      if (!this.#layers.delete(layer)) this.#layers.add(layer);
      this.#paint();
    };
    const box = h("input", { type: "checkbox", checked: this.#layers.has(layer), onchange });
    return h("label", { class: layer }, box, capital(layer));
  }

  /** @param {number} time */
  #inView(time) {
    const x = time * this.#scale - this.#scroller.scrollLeft;
    return x >= 0 && x < this.#size.width;
  }

  /** @param {number} time @param {number} share how far across the window to put it */
  #scrollTo(time, share) {
    this.#scroller.scrollLeft = time * this.#scale - share * this.#size.width;
  }

  /** @param {number} factor */
  #zoom(factor) {
    const { time } = this.#player;
    const middle = (this.#scroller.scrollLeft + this.#size.width / 2) / this.#scale;
    const focus = this.#inView(time) ? time : middle;
    this.#wanted = Math.max(SCALES.least, Math.min(SCALES.most, this.#scale * factor));
    this.#layOut();
    this.#scrollTo(focus, 0.5);
  }

  #layOut() {
    const { clientWidth: width, clientHeight: height } = this.#scroller;
    const duration = Math.max(0.1, this.#player.duration);
    this.#size = { width, height };
    this.#scale = Math.max(this.#wanted, width / duration);
    this.#strip.style.width = `${Math.round(duration * this.#scale)}px`;
    this.#strip.style.setProperty("--window", `${width}px`);
    this.#paint();
  }

  #paint() {
    if (!this.#size.width) return;
    const [scale, left] = [this.#scale, this.#scroller.scrollLeft];
    this.waveform.show(scale, left);
    this.#geometry.window = { start: left / scale, scale, ...this.#size };
    this.#painter.paint({
      layers: this.#layers,
      now: this.#player.time,
      selected: this.#editor.selection.items,
      audible: (part) => this.#player.audible(part),
      loop: this.#player.loopSpan,
      dragged: this.#pointer.dragged,
    });
  }
}
