// All that is shown of a track with results. Each piece follows the draft.

import { Editor } from "../editing/editor.js";
import { Toolbar } from "../editing/toolbar.js";
import { Mixer } from "../playback/mixer.js";
import { loadOriginal } from "../playback/original.js";
import { Player } from "../playback/player.js";
import { Practice } from "../playback/practice.js";
import { transport } from "../playback/transport.js";
import { Roll } from "../roll/roll.js";
import { ScorePanel } from "../score/panel.js";
import { h } from "../shell/dom.js";
import { Arrangement } from "./arrangement.js";
import { BeatAndKeyForm } from "./beat-and-key-form.js";
import { downloads } from "./downloads.js";
import { historyPanel, pdfPanel, sourcePanel } from "./panels.js";
import { Tabs } from "./tabs.js";

/** @import { Draft } from "../editing/draft.js" */

/** MIDI input needs no other models. */
const NOTATION_ROLES = ["rhythm", "hands"];

/** A finished run: its player, roll, editor and score. */
export class ResultView {
  #life = new AbortController();
  #run = new AbortController();
  #draft;
  #player;
  #roll;

  /**
   * @param {Draft} draft
   * @param {Offer} offer
   * @param {(options: Options) => Promise<void>} hearAgain
   */
  constructor(draft, offer, hearAgain) {
    const { signal } = this.#life;
    const player = new Player(draft.current.result, signal);
    const editor = new Editor(draft, player);
    const [mixer, practice] = [new Mixer(player), new Practice(player)];
    const score = new ScorePanel(editor, player, signal);
    const correction = new BeatAndKeyForm(offer, draft, hearAgain);
    this.#draft = draft;
    this.#player = player;
    this.#roll = new Roll(editor, player, signal);
    const tabs = this.#tabs(score, offer);
    this.element = h(
      "div",
      { class: "result-view" },
      h(
        "section",
        { class: "card listening", "aria-label": "Playback" },
        transport(player, signal),
        this.#roll.element,
        h("div", { class: "rehearsal" }, mixer.element, practice.element),
      ),
      new Toolbar(editor, player, signal).element,
      h(
        "div",
        { class: "desk" },
        tabs.element,
        h(
          "aside",
          { class: "view" },
          new Arrangement(draft, player).element,
          correction.element,
          downloads(() => draft.track, offer),
        ),
      ),
    );
    const showChange = () => {
      const { result } = draft.current;
      player.useResult(result);
      for (const piece of [this.#roll, mixer, practice]) piece.show(result);
    };
    const showRun = () => {
      this.#run.abort();
      this.#run = new AbortController();
      score.show(draft.track, draft.current.result, this.#run.signal);
      correction.show(draft.current.result);
      tabs.renew();
    };
    draft.addEventListener("change", showChange, { signal });
    draft.addEventListener("run", showRun, { signal });
    showChange();
    showRun();
    this.#listen(draft.current.result, signal);
  }

  /** @param {ScorePanel} score @param {Offer} offer */
  #tabs(score, offer) {
    const draft = this.#draft;
    return new Tabs([
      { name: "Score", wait: "Engraving…", make: async () => score.element, lasting: true },
      {
        name: "LilyPond",
        wait: "Loading…",
        make: () => sourcePanel(draft.track, this.#run.signal),
      },
      {
        name: "PDF",
        wait: "LilyPond is engraving the PDF…",
        make: () => pdfPanel(draft.track, offer, this.#run.signal),
      },
      {
        name: "History",
        wait: "Loading…",
        make: () => historyPanel(draft.track, this.#run.signal),
      },
    ]);
  }

  /** @param {Result} result @param {AbortSignal} signal */
  async #listen({ duration, models }, signal) {
    const { remark, waveform } = this.#roll;
    if (models.every(({ role }) => NOTATION_ROLES.includes(role))) {
      remark.textContent = "A MIDI file has no recording to play.";
      return;
    }
    waveform.load(this.#draft.track, duration, signal).catch(() => {
      remark.textContent ||= "This browser cannot draw the waveform.";
    });
    const original = await loadOriginal(this.#draft.track, signal).catch(() => null);
    if (!original) remark.textContent = "This browser cannot play the original.";
    else if (!signal.aborted) {
      const { playing, shift, muted, solo } = this.#player;
      const chosen = playing || shift || muted.length || solo.length;
      this.#player.set({ original, source: chosen ? "transcription" : "original" });
    }
  }

  close() {
    this.#run.abort();
    this.#life.abort();
  }
}
