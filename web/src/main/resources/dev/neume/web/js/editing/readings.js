// The other ways in which the music could be counted, each as a few bars to choose by.

import { engrave } from "../score/engraver.js";
import { picturesOf } from "../score/engraved-pages.js";
import { h } from "../shell/dom.js";
import { haveLibraries } from "../shell/libraries.js";
import { button } from "../shell/widgets.js";
import { recount } from "./changes.js";
import { sketch } from "./sketch.js";

/** @import { Draft } from "./draft.js" */

const SIZE = { width: 270, scale: 0.25 };

/** The first reading is the estimate, which no option needs to state. @type {(reading: RhythmReading, index: number) => Options} */
const optionsOf = ({ tempo, timeSignature, downbeat }, index) => ({
  tempo: index ? String(tempo) : "",
  "time-signature": index ? timeSignature : "",
  downbeat: index ? String(downbeat) : "",
});

export class Readings {
  #list = h("div", { class: "readings" });
  element = h(
    "details",
    { id: "readings", hidden: true },
    h("summary", {}, "Other ways to count it"),
    this.#list,
  );
  /** A result whose grid is stated has no readings, so those of the last that had any stay. @type {Result | undefined} */
  #source;
  #drawn = "";
  #draft;

  /** @param {Draft} draft */
  constructor(draft) {
    this.#draft = draft;
    this.element.ontoggle = () => this.#draw();
  }

  /** @param {Result} result */
  show(result) {
    const { tempo, downbeat, "time-signature": metre } = result.options;
    if (result.readings.length > 1 && !(tempo || metre || downbeat)) this.#source = result;
    this.element.hidden = !this.#source;
    this.#draw();
  }

  #draw() {
    const source = this.#source;
    if (!source || !this.element.open) return;
    const key = JSON.stringify(source.readings);
    if (key !== this.#drawn) {
      this.#drawn = key;
      this.#list.replaceChildren(
        ...source.readings.map((each, i) => this.#choice(each, i, source)),
      );
    }
    const { options } = this.#draft.current;
    source.readings.forEach((reading, i) => {
      const chosen = Object.entries(optionsOf(reading, i)).every(
        ([name, value]) => (options[name] ?? "") === value,
      );
      this.#list.children[i].ariaPressed = String(chosen);
    });
  }

  /** @param {RhythmReading} reading @param {number} index @param {Result} result */
  #choice(reading, index, result) {
    const { timeSignature, tempo, confidence, downbeat } = reading;
    const choose = () =>
      this.#draft.change(recount(this.#draft.current, optionsOf(reading, index)));
    const words = `${timeSignature} at ${Math.round(tempo)}, from ${downbeat.toFixed(1)} s`;
    const chance = h("span", { class: "muted" }, `${Math.round(100 * confidence)}%`);
    const choice = button(h("span", { class: "row spread" }, words, chance), choose);
    if (haveLibraries()) {
      const musicXml = sketch(reading, result);
      engrave({
        key: musicXml,
        musicXml: new Blob([musicXml]),
        from: 0,
        to: Infinity,
        ...SIZE,
      }).then(
        (engraving) =>
          choice.append(
            h("span", { class: "notation", "aria-hidden": "true" }, ...picturesOf(engraving)),
          ),
        (error) => choice.append(h("small", { class: "problem" }, error.message)),
      );
    }
    return choice;
  }
}
