// The form that corrects a score. The server decides how little work each change needs.

import { changedOptions, recount, setOptions } from "../editing/changes.js";
import { Readings } from "../editing/readings.js";
import { KEYS, METRES } from "../music/terms.js";
import { h } from "../shell/dom.js";
import { hearingFields } from "../shell/hearing.js";
import { action, button, card, field, select, valuesOf } from "../shell/widgets.js";
import { withSigns } from "../shell/words.js";

/** @import { Draft } from "../editing/draft.js" */

const TEMPO = { min: 20, max: 400 };
const HEARING = ["instrument", "model", "onset-detector"];
const ESTIMATES = { tempo: "", "time-signature": "", downbeat: "", key: "" };

/** A blank field means "estimate it", and shows the estimate. */
export class BeatAndKeyForm {
  #tempo = h("input", { type: "number", name: "tempo", step: "any", ...TEMPO });
  #metre = select("time-signature", []);
  #key = select("key", []);
  #title = h("input", { name: "title", maxlength: 1000, dir: "auto" });
  #hearing = h("div", { class: "stack" });
  #written = 0;
  #offer;
  #reset;
  #readings;
  #draft;

  /** @param {Offer} offer @param {Draft} draft @param {(options: Options) => Promise<void>} hearAgain */
  constructor(offer, draft, hearAgain) {
    this.#offer = offer;
    this.#draft = draft;
    this.#readings = new Readings(draft);
    const report = h("div");
    const submit = h("button", { class: "primary" }, "Update score");
    this.#reset = button("Reset", () => draft.change(recount(draft.current, ESTIMATES)), {
      class: "quiet",
      title: "Go back to the estimated tempo, metre, bar lines and key",
    });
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
    form.onsubmit = action(report, async () => {
      const values = valuesOf(form);
      const { options } = draft.current;
      if (HEARING.every((name) => values[name] === options[name])) {
        draft.change(setOptions(draft.current, values));
      } else if (draft.state === "saved") {
        await hearAgain(changedOptions(draft.current, setOptions(draft.current, values)));
      } else {
        throw new Error("the last changes are not saved yet");
      }
    });
    this.element = card("Beat and key", form, this.#readings.element);
  }

  /** @param {Result} result */
  show(result) {
    const { options, tempo, timeSignature, key } = result;
    this.#readings.show(result);
    this.#written = tempo ?? 0;
    this.#tempo.value = options.tempo ?? "";
    this.#tempo.placeholder = options.tempo || !tempo ? "Auto" : `${tempo} (auto)`;
    choices(this.#metre, METRES, options["time-signature"], timeSignature);
    choices(this.#key, KEYS, options.key, key);
    this.#title.value = options.title;
    this.#hearing.replaceChildren(...hearingFields(this.#offer, options));
    this.#reset.ariaDisabled = String(
      recount(this.#draft.current, {}).edits.length === this.#draft.current.edits.length &&
        !Object.keys(ESTIMATES).some((name) => options[name]),
    );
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
