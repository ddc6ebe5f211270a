// All that is shown of a track with results. The player and the roll outlast a correction.

import { loadOriginal } from "../playback/original.js";
import { Player } from "../playback/player.js";
import { transport } from "../playback/transport.js";
import { Roll } from "../roll/roll.js";
import { scorePanel } from "../score/panel.js";
import { h } from "../shell/dom.js";
import { Correction } from "./correction.js";
import { downloads } from "./downloads.js";
import { historyPanel, pdfPanel, sourcePanel } from "./panels.js";
import { Tabs } from "./tabs.js";

export class Workbench {
  #life = new AbortController();
  #run = new AbortController();
  #tabs = new Tabs();
  #track;
  #offer;
  #player;
  #roll;
  #correction;

  /**
   * @param {Track} track
   * @param {Result} result
   * @param {Offer} offer
   * @param {(options: Options) => Promise<void>} revise
   */
  constructor(track, result, offer, revise) {
    const { signal } = this.#life;
    this.#track = track;
    this.#offer = offer;
    this.#player = new Player(result, signal);
    this.#roll = new Roll(result, this.#player, signal);
    this.#correction = new Correction(offer, revise);
    this.element = h(
      "div",
      { class: "workbench" },
      h(
        "section",
        { class: "card listening", "aria-label": "Playback" },
        transport(this.#player, signal),
        this.#roll.element,
      ),
      this.#tabs.element,
      h(
        "aside",
        { class: "view" },
        this.#correction.element,
        downloads(() => this.#track, offer),
      ),
    );
    this.#listen(result, signal);
  }

  /** @param {Result} result @param {AbortSignal} signal */
  async #listen({ duration, models }, signal) {
    const { remark, waveform } = this.#roll;
    if (!models.length) {
      remark.textContent = "A MIDI file has no recording to play.";
      return;
    }
    waveform.load(this.#track, duration, signal).catch(() => {
      remark.textContent ||= "This browser cannot draw the waveform.";
    });
    const original = await loadOriginal(this.#track, signal).catch(() => null);
    if (!original) remark.textContent = "This browser cannot play the original.";
    else if (!signal.aborted)
      this.#player.set({ original, source: this.#player.playing ? "transcription" : "original" });
  }

  /** Shows a run of the same recording. @param {Track} track @param {Result} result */
  show(track, result) {
    this.#run.abort();
    this.#run = new AbortController();
    const { signal } = this.#run;
    this.#track = track;
    this.#player.useResult(result);
    this.#roll.showResult(result);
    this.#correction.show(result);
    this.#tabs.show([
      {
        name: "Score",
        wait: "Engraving…",
        make: () => scorePanel(track, result, this.#player, signal),
      },
      { name: "LilyPond", wait: "Loading…", make: () => sourcePanel(track, signal) },
      {
        name: "PDF",
        wait: "LilyPond is engraving the PDF…",
        make: () => pdfPanel(track, this.#offer, signal),
      },
      { name: "History", wait: "Loading…", make: () => historyPanel(track, signal) },
    ]);
  }

  close() {
    this.#run.abort();
    this.#life.abort();
  }
}
