// The engraved score. It shows one page of bars at a time, and turns it as the music plays.

import { counterpart } from "../editing/selection.js";
import { countWhile, nearest, scoreClock } from "../playback/timeline.js";
import { resultFile } from "../shell/api.js";
import { h, onResize } from "../shell/dom.js";
import { haveLibraries } from "../shell/libraries.js";
import { button, empty, problem, select, waiting } from "../shell/widgets.js";
import { clock } from "../shell/words.js";
import { engrave } from "./engraver.js";
import { EngravedPages } from "./engraved-pages.js";

/** @import { Editor } from "../editing/editor.js" */
/** @import { Player } from "../playback/player.js" */

/** A page has about so many bars of one staff, which keeps it quick to engrave after an edit. */
const STAFF_BARS_A_PAGE = 48;
const BARS_A_PAGE = { least: 4, most: 32 };
const NARROW_PIXELS = 600;
const SCALES = { narrow: 0.32, wide: 0.45 };

/** A full score is drawn smaller, so that a whole system is in sight. */
const FULL_SCORE_SIZE = 0.8;

/** Within this ratio of widths the picture is stretched, and beyond it engraved again. */
const MAX_STRETCH = 1.15;

/** @typedef {{key: string, musicXml: Blob, result: Result, barsAPage: number, clock: ReturnType<typeof scoreClock>}} Run */

/** @param {Result} result */
function barsAPage({ notes, drums }) {
  const staves =
    notes.reduce((most, { staff }) => Math.max(most, staff), 1) + (drums.length ? 1 : 0);
  const { least, most } = BARS_A_PAGE;
  return Math.max(least, Math.min(most, least * Math.round(STAFF_BARS_A_PAGE / staves / least)));
}

/** It outlasts a run, so that the old score stays in place until the new one is drawn. */
export class ScorePanel {
  #paper = h(
    "div",
    { class: "paper", tabindex: 0, role: "application", "aria-label": "The score" },
    waiting("Engraving…"),
  );
  /** The page on show and the one after. @type {Map<number, Promise<Engraving>>} */
  #engravings = new Map();
  #menu = select("page", []);
  #turner = h(
    "div",
    { class: "row turner", hidden: true },
    button("Previous", () => this.#turnTo(this.#page - 1)),
    this.#menu,
    button("Next", () => this.#turnTo(this.#page + 1)),
  );
  element = h("div", {}, this.#paper, this.#turner);
  /** @type {Run | undefined} */
  #run;
  /** @type {{pages: EngravedPages, run: Run} | undefined} */
  #drawn;
  #page = -1;
  #width = 0;
  #systemTop = -1;
  #editor;
  #player;

  /** @param {Editor} editor @param {Player} player @param {AbortSignal} signal */
  constructor(editor, player, signal) {
    this.#editor = editor;
    this.#player = player;
    this.#menu.ariaLabel = "Page of the score";
    this.#menu.onchange = () => this.#turnTo(this.#menu.selectedIndex);
    this.#paper.onclick = (click) => this.#click(click);
    editor.selection.addEventListener("change", () => this.#mark());
    player.addEventListener("time", () => this.#follow(), { signal });
    onResize(this.#paper, signal, () => this.#resize());
  }

  /** @param {Track} track @param {Result} result @param {AbortSignal} signal ends when another run is shown */
  async show(track, result, signal) {
    if (!haveLibraries()) {
      return this.#paper.replaceChildren(
        empty("The score cannot be drawn until npm is installed; see above."),
      );
    }
    try {
      const musicXml = await (await resultFile(track, "musicxml", signal)).blob();
      const key = `${track.id} ${track.runId}`;
      this.#run = {
        key,
        musicXml,
        result,
        barsAPage: barsAPage(result),
        clock: scoreClock(result),
      };
    } catch (error) {
      if (!signal.aborted) this.#fail(error);
      return;
    }
    this.#listPages(this.#run);
    this.#engravings.clear();
    this.#page = -1;
    this.#follow();
  }

  /** @param {Run} run */
  #listPages({ result: { bars }, barsAPage }) {
    const pages = Array.from({ length: Math.ceil(bars.length / barsAPage) }, (_, page) => {
      const own = bars.slice(page * barsAPage, (page + 1) * barsAPage);
      const from = clock(Math.max(0, own[0].time));
      return new Option(`Bars ${own[0].number || 1}–${own.at(-1)?.number}, from ${from}`);
    });
    this.#menu.replaceChildren(...pages);
    this.#turner.hidden = pages.length < 2;
  }

  /** @param {unknown} error */
  #fail(error) {
    this.#drawn = undefined;
    this.#paper.replaceChildren(problem(error));
  }

  /** @param {MouseEvent} click */
  #click(click) {
    if (!this.#drawn) return;
    const { pages, run } = this.#drawn;
    const symbol = /** @type {Element} */ (click.target).closest(".harm");
    const time = run.clock.timeAt(
      symbol ? pages.positionOfSymbol(symbol) : pages.positionOf(click),
    );
    const item = symbol
      ? nearest(run.result.chords, (chord) => Math.abs(chord.time - time))
      : pages.itemAt(click);
    if (item) return this.#editor.pick(counterpart(this.#editor.result, item), click.shiftKey);
    this.#editor.selection.set([]);
    this.#player.seek(time);
  }

  #mark() {
    if (!this.#drawn) return;
    const { pages, run } = this.#drawn;
    const { items, focus } = this.#editor.selection;
    const chordAt = focus?.kind === "chord" ? run.clock.positionAt(focus.time) : undefined;
    pages.select(
      items.flatMap((item) => counterpart(run.result, item) ?? []),
      chordAt,
    );
  }

  /** @param {number} page */
  #turnTo(page) {
    const first = this.#run?.result.bars[page * this.#run.barsAPage];
    if (first) this.#player.seek((this.#run?.clock.timeAt(first.position) ?? 0) + 0.001);
  }

  #resize() {
    const width = this.#paper.clientWidth;
    if (width && Math.max(width / this.#width, this.#width / width) > MAX_STRETCH) {
      this.#width = width;
      this.#engravings.clear();
      this.#page = -1;
    }
    this.#drawn?.pages.forgetShapes();
    this.#follow();
  }

  #follow() {
    const run = this.#run;
    if (!run || !this.#width || !this.#paper.offsetParent) return;
    const { focus } = this.#editor.selection;
    const { time } = this.#player;
    // A note that was played early is still written in its own bar.
    const position =
      focus?.kind === "note" && focus.time === time ? focus.position : run.clock.positionAt(time);
    const bar = Math.max(0, countWhile(run.result.bars, (b) => b.position <= position) - 1);
    const page = Math.floor(bar / run.barsAPage);
    if (page !== this.#page) this.#draw(run, page);
    this.#prepare(run);
    const system = this.#paper.ariaBusy ? undefined : this.#drawn?.pages.point(position);
    if (!system || system.top === this.#systemTop) return;
    this.#systemTop = system.top;
    const { scrollTop, clientHeight } = this.#paper;
    const room = Math.max(0, clientHeight - (system.bottom - system.top));
    const inSight = system.top >= scrollTop && system.top <= scrollTop + room * 0.6;
    if (!inSight) this.#paper.scrollTo({ top: system.top - room * 0.15 });
  }

  /** @param {Run} run @param {number} page */
  #engrave({ key, musicXml, barsAPage, result }, page) {
    const width = this.#width;
    const size = result.arrangement === "full" ? FULL_SCORE_SIZE : 1;
    const scale = size * (width < NARROW_PIXELS ? SCALES.narrow : SCALES.wide);
    const from = page * barsAPage;
    const engraving =
      this.#engravings.get(page) ??
      engrave({ key, musicXml, from, to: from + barsAPage, width, scale });
    this.#engravings.set(page, engraving);
    return engraving;
  }

  /** A drag of the slider crosses many pages, so one is engraved at a time. @param {Run} run @param {number} page */
  async #draw(run, page) {
    if (this.#paper.ariaBusy) return;
    this.#paper.ariaBusy = "true";
    this.#page = this.#menu.selectedIndex = page;
    try {
      const pages = new EngravedPages(
        await this.#engrave(run, page),
        run.result,
        (page + 1) * run.barsAPage,
      );
      this.#drawn = { pages, run };
      this.#paper.replaceChildren(pages.element);
      this.#mark();
    } catch (error) {
      this.#fail(error);
    }
    this.#paper.ariaBusy = null;
    this.#systemTop = -1;
    for (const held of this.#engravings.keys()) {
      if (held !== page + 1) this.#engravings.delete(held);
    }
    this.#follow();
  }

  /** Engraves the next page ahead of the music, but never in the way of an edit. @param {Run} run */
  #prepare(run) {
    const next = this.#page + 1;
    if (!this.#player.playing || this.#paper.ariaBusy || this.#engravings.has(next)) return;
    // A failure is reported when the page's turn comes.
    if (next * run.barsAPage < run.result.bars.length) this.#engrave(run, next).catch(() => {});
  }
}
