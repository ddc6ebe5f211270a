// The first view: give recordings, and watch them being transcribed.

import { offer } from "../shell/api.js";
import { fill, h } from "../shell/dom.js";
import { hearingFields } from "../shell/hearing.js";
import { poll } from "../shell/poll.js";
import { problem, trackAddress, valuesOf } from "../shell/widgets.js";
import { warmUp } from "../score/engraver.js";
import { dropZone } from "./drop.js";
import { exampleButtons } from "./examples.js";
import { uploadList } from "./list.js";
import { changes, enqueue, finished, refresh, uploads } from "./queue.js";

/** The choices of the last visit to this view. @type {Options} */
let remembered = {};

/** @type {View} */
export async function showUpload(root, signal) {
  const offered = await offer();
  const fields = hearingFields(offered, { ...offered.defaults, ...remembered });
  const form = h("form", { class: "stack", "aria-label": "How to listen" }, ...fields);
  form.onchange = () => (remembered = valuesOf(form));
  const [refusal, outage, list] = [h("div"), h("div"), uploadList(signal)];

  /** @type {(files: Promise<File[]>, options?: Options) => Promise<void>} */
  async function take(files, options = {}) {
    fill(refusal);
    try {
      const [first] = enqueue(await files, { ...valuesOf(form), ...options });
      list.scrollIntoView({ block: "nearest" });
      warmUp();
      // A file that came alone goes straight on to its own page.
      const open = () => {
        const alone = uploads.every((upload) => upload === first || finished(upload));
        if (first.id && alone) location.hash = trackAddress(first.id);
      };
      if ((await files).length === 1) changes.addEventListener("change", open, { signal });
    } catch (error) {
      fill(refusal, problem(error));
    }
  }

  root.append(
    h(
      "header",
      { class: "hero" },
      h("h1", {}, "From a recording to sheet music"),
      h(
        "p",
        { class: "muted" },
        "Neume finds the notes, the beat and the key, and writes the score.",
      ),
    ),
    h("section", { class: "card intake" }, dropZone(signal, take), form),
    await exampleButtons(offered, take),
    refusal,
    outage,
    list,
  );
  await poll({ seconds: 0.7, signal, report: outage }, () => refresh(signal));
}
