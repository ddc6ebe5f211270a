// The piano roll: it scrolls, zooms, follows the player and seeks on a click.

import { h, onResize } from "../shell/dom.js";
import { onTheme } from "../shell/theme.js";
import { iconButton } from "../shell/widgets.js";
import { capital, count, number, withSigns } from "../shell/words.js";
import { Painter } from "./painter.js";
import { Waveform } from "./waveform.js";

/** @import { Player } from "../playback/player.js" */

/** Pixels a second. At the most, twelve hours stay within the width that browsers can scroll. */
const SCALES = { least: 8, usual: 70, most: 400 };
const ZOOM_STEP = 1.6;
const LAYERS = ["notes", "beats", "onsets", "accents", "ornaments"];

export class Roll {
  waveform = new Waveform();
  remark = h("span", { class: "muted", role: "status" });
  #canvas = h("canvas", { role: "img" });
  #strip = h(
    "div",
    { class: "strip" },
    h("div", { class: "window" }, this.waveform.element, this.#canvas),
  );
  #scroller = h(
    "div",
    { class: "roll", tabindex: 0, role: "group", "aria-label": "Piano roll" },
    this.#strip,
  );
  #legend = h("div", { class: "row legend" });
  #layers = new Set(LAYERS);
  #wanted = SCALES.usual;
  #scale = SCALES.usual;
  #size = { width: 0, height: 0 };
  #player;
  #painter;

  /** @param {Result} result @param {Player} player @param {AbortSignal} signal */
  constructor(result, player, signal) {
    this.#player = player;
    this.#painter = new Painter(this.#canvas, result);
    this.showResult(result);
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
    this.#canvas.onclick = ({ offsetX }) =>
      player.seek((this.#scroller.scrollLeft + offsetX) / this.#scale);
    this.#canvas.onpointermove = ({ offsetX, offsetY }) => {
      const note = this.#painter.noteAt(offsetX, offsetY);
      this.#canvas.title = note
        ? `${withSigns(note.name)}, ${number(note.offset - note.onset)} s, velocity ${note.velocity}`
        : "";
    };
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
  showResult(result) {
    this.#painter = new Painter(this.#canvas, result);
    const { notes, onsets, accents, beats } = result;
    const counts = Object.entries({ note: notes, onset: onsets, accent: accents, beat: beats });
    this.#canvas.ariaLabel = counts.map(([noun, items]) => count(items.length, noun)).join(", ");
    const layers = LAYERS.filter((layer) => layer !== "ornaments" || this.#painter.hasOrnaments);
    this.#legend.replaceChildren(...layers.map((layer) => this.#switch(layer)), this.remark);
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
    this.#painter.paint(
      { start: left / scale, scale, ...this.#size },
      this.#layers,
      this.#player.time,
    );
  }
}
