// The engraved score. It shows one page of bars at a time, and turns it as the music plays.

import { countWhile, scoreClock } from "../playback/timeline.js";
import { resultFile } from "../shell/api.js";
import { h, onResize } from "../shell/dom.js";
import { haveLibraries } from "../shell/libraries.js";
import { button, empty, problem, select, waiting } from "../shell/widgets.js";
import { clock } from "../shell/words.js";
import { engrave } from "./engraver.js";
import { Sheet } from "./sheet.js";

/** @import { Player } from "../playback/player.js" */

const BARS_A_PAGE = 32;
const NARROW_PIXELS = 600;
const SCALES = { narrow: 0.32, wide: 0.45 };

/** Within this ratio of widths the picture is stretched, and beyond it engraved again. */
const MAX_STRETCH = 1.15;

class ScorePanel {
  #paper = h(
    "div",
    { class: "paper", tabindex: 0, role: "img", "aria-label": "The score" },
    waiting("Engraving…"),
  );
  /** The page on show and the one after. @type {Map<number, Promise<Engraving>>} */
  #engravings = new Map();
  /** @type {Sheet | undefined} */
  #sheet;
  #page = -1;
  #width = 0;
  #systemTop = -1;
  #source;
  #bars;
  #clock;
  #player;
  #menu;

  /** @param {{key: string, musicXml: Blob}} source @param {Result} result @param {Player} player @param {AbortSignal} signal */
  constructor(source, result, player, signal) {
    this.#source = source;
    this.#bars = result.bars;
    this.#clock = scoreClock(result);
    this.#player = player;
    const pages = Array.from({ length: Math.ceil(this.#bars.length / BARS_A_PAGE) }, (_, page) => {
      const bars = this.#barsOf(page);
      return [
        String(page),
        `Bars ${bars[0].number || 1}–${bars.at(-1)?.number}, from ${clock(Math.max(0, bars[0].time))}`,
      ];
    });
    this.#menu = select("page", pages);
    this.#menu.ariaLabel = "Page of the score";
    this.#menu.onchange = () => this.#turnTo(this.#menu.selectedIndex);
    const turner = h(
      "div",
      { class: "row turner", hidden: pages.length < 2 },
      button("Previous", () => this.#turnTo(this.#page - 1)),
      this.#menu,
      button("Next", () => this.#turnTo(this.#page + 1)),
    );
    this.element = h("div", {}, this.#paper, turner);
    this.#paper.onclick = (click) =>
      this.#sheet && player.seek(this.#clock.timeAt(this.#sheet.positionOf(click)));
    player.addEventListener("time", () => this.#follow(), { signal });
    onResize(this.#paper, signal, () => this.#resize());
  }

  /** @param {number} page */
  #barsOf(page) {
    return this.#bars.slice(page * BARS_A_PAGE, (page + 1) * BARS_A_PAGE);
  }

  /** @param {number} page */
  #turnTo(page) {
    const first = this.#bars[page * BARS_A_PAGE];
    if (first) this.#player.seek(this.#clock.timeAt(first.position) + 0.001);
  }

  #resize() {
    const width = this.#paper.clientWidth;
    if (width && Math.max(width / this.#width, this.#width / width) > MAX_STRETCH) {
      this.#width = width;
      this.#engravings.clear();
      this.#page = -1;
    }
    this.#sheet?.forgetShapes();
    this.#follow();
  }

  #follow() {
    if (!this.#width || !this.#paper.offsetParent) return;
    const position = this.#clock.positionAt(this.#player.time);
    const bar = Math.max(0, countWhile(this.#bars, (b) => b.position <= position) - 1);
    const page = Math.floor(bar / BARS_A_PAGE);
    if (page !== this.#page) this.#show(page);
    const system = this.#sheet?.point(position);
    if (!system || system.top === this.#systemTop) return;
    this.#systemTop = system.top;
    const { scrollTop, clientHeight } = this.#paper;
    const room = Math.max(0, clientHeight - (system.bottom - system.top));
    const inSight = system.top >= scrollTop && system.top <= scrollTop + room * 0.6;
    if (!inSight) this.#paper.scrollTo({ top: system.top - room * 0.15 });
  }

  /** @param {number} page */
  #engrave(page) {
    const width = this.#width;
    const scale = width < NARROW_PIXELS ? SCALES.narrow : SCALES.wide;
    const from = page * BARS_A_PAGE;
    const engraving =
      this.#engravings.get(page) ??
      engrave({ ...this.#source, from, to: from + BARS_A_PAGE, width, scale });
    this.#engravings.set(page, engraving);
    return engraving;
  }

  /** Draws a page. A drag of the slider crosses many, so one is engraved at a time. @param {number} page */
  async #show(page) {
    if (this.#paper.ariaBusy) return;
    this.#paper.ariaBusy = "true";
    this.#page = this.#menu.selectedIndex = page;
    this.#sheet = undefined;
    try {
      this.#sheet = new Sheet(await this.#engrave(page), this.#barsOf(page));
      this.#paper.replaceChildren(this.#sheet.element);
    } catch (error) {
      this.#paper.replaceChildren(problem(error));
    }
    this.#paper.ariaBusy = null;
    this.#systemTop = -1;
    for (const held of this.#engravings.keys()) {
      if (held !== page + 1) this.#engravings.delete(held);
    }
    this.#follow();
    // A failure of the next page is reported when its turn comes.
    if (this.#page === page && this.#barsOf(page + 1).length)
      this.#engrave(page + 1).catch(() => {});
  }
}

/** @type {(track: Track, result: Result, player: Player, signal: AbortSignal) => Promise<HTMLElement>} */
export async function scorePanel(track, result, player, signal) {
  if (!haveLibraries())
    return empty("The score cannot be drawn until npm is installed; see above.");
  const musicXml = await (await resultFile(track, "musicxml", signal)).blob();
  return new ScorePanel({ key: `${track.id} ${track.runId}`, musicXml }, result, player, signal)
    .element;
}
