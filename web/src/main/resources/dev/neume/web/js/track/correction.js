// The form that corrects a score. The server decides how little work each change needs.

import { h } from "../shell/dom.js";
import { hearingFields } from "../shell/hearing.js";
import { action, button, card, field, select, valuesOf } from "../shell/widgets.js";
import { withSigns } from "../shell/words.js";

const TEMPO = { min: 20, max: 400 };
const METRES = "2/2 3/2 2/4 3/4 4/4 5/4 6/4 7/4 3/8 5/8 6/8 7/8 9/8 12/8".split(" ");
const KEYS = [
  ..."C C# Db D Eb E F F# Gb G Ab A Bb B Cb".split(" ").map((tonic) => `${tonic} major`),
  ..."C C# D D# Eb E F F# G G# Ab A A# Bb B".split(" ").map((tonic) => `${tonic} minor`),
];

/** A blank field means "estimate it", and shows the estimate. */
export class Correction {
  #tempo = h("input", { type: "number", name: "tempo", step: "any", ...TEMPO });
  #metre = select("time-signature", []);
  #key = select("key", []);
  #title = h("input", { name: "title", maxlength: 1000, dir: "auto" });
  #hearing = h("div", { class: "stack" });
  #written = 0;
  #offer;
  #reset;

  /** @param {Offer} offer @param {(options: Options) => Promise<void>} revise */
  constructor(offer, revise) {
    this.#offer = offer;
    const report = h("div");
    const submit = h("button", { class: "primary" }, "Update score");
    const estimates = { tempo: "", "time-signature": "", key: "" };
    this.#reset = button(
      "Reset",
      action(report, () => revise(estimates)),
      { class: "quiet", title: "Go back to the estimated tempo, metre and key" },
    );
    /** @type {(text: string, name: string, factor: number) => HTMLElement} */
    const times = (text, name, factor) => {
      const apply = () => {
        const tempo = (this.#tempo.valueAsNumber || this.#written) * factor;
        this.#tempo.valueAsNumber = Math.max(TEMPO.min, Math.min(TEMPO.max, tempo));
        form.requestSubmit(submit);
      };
      return button(text, apply, { title: name, "aria-label": name });
    };
    const form = h(
      "form",
      { class: "stack", id: "correction" },
      h(
        "div",
        { class: "tempo" },
        field("Beats a minute", this.#tempo),
        times("½", "Half the tempo", 0.5),
        times("×2", "Double the tempo", 2),
      ),
      h("div", { class: "pair" }, field("Metre", this.#metre), field("Key", this.#key)),
      h(
        "details",
        {},
        h("summary", {}, "Title, instrument and model"),
        h("div", { class: "stack" }, field("Title", this.#title), this.#hearing),
      ),
      h("div", { class: "row" }, submit, this.#reset),
      report,
    );
    form.onsubmit = action(report, () => revise(valuesOf(form)));
    this.element = card("Correct", form);
  }

  /** @param {Result} result */
  show({ options, tempo, timeSignature, key }) {
    this.#written = tempo ?? 0;
    this.#tempo.value = options.tempo ?? "";
    this.#tempo.placeholder = options.tempo || !tempo ? "Auto" : `${tempo} (auto)`;
    choices(this.#metre, METRES, options["time-signature"], timeSignature);
    choices(this.#key, KEYS, options.key, key);
    this.#title.value = options.title;
    this.#hearing.replaceChildren(...hearingFields(this.#offer, options));
    this.#reset.ariaDisabled = String(!(options.tempo || options["time-signature"] || options.key));
  }
}

/** @type {(menu: HTMLSelectElement, usual: string[], given: string | undefined, written: string) => void} */
function choices(menu, usual, given, written) {
  const values = [...new Set([...usual, written])];
  menu.replaceChildren(
    new Option(given ? "Auto" : `${withSigns(written)} (auto)`, ""),
    ...values.map((value) => new Option(withSigns(value), value)),
  );
  menu.value = given ?? "";
}
