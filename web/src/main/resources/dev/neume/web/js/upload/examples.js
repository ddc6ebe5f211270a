// The recordings that come with Neume.

import { h } from "../shell/dom.js";
import { button, icon } from "../shell/widgets.js";
import { label } from "../shell/words.js";

/** @param {string} name */
async function fetchExample(name) {
  const response = await fetch(`static/examples/${encodeURIComponent(name)}`);
  if (!response.ok) throw new Error("the example cannot be loaded");
  return response;
}

/**
 * An example that is named after an instrument is heard as that instrument.
 * @type {(offer: Offer, take: (files: Promise<File[]>, options: Options) => void) => Promise<HTMLElement>}
 */
export async function exampleButtons(offer, take) {
  const names = (await (await fetchExample("index.txt")).text()).split(/\r?\n/).filter(Boolean);
  const buttons = names.sort().map((name) => {
    const stem = name.replace(/\.\w+$/, "");
    const load = async () => [new File([await (await fetchExample(name)).blob()], name)];
    const instrument = offer.instruments.includes(stem) ? stem : "any";
    const pick = () => take(load(), { instrument, title: `${label(stem)} example` });
    const example = button(icon("play"), pick, { "data-example": stem });
    example.append(label(stem));
    return example;
  });
  const lead = h("span", { class: "muted" }, "Or try an example");
  return h("div", { class: "row examples", hidden: !names.length }, lead, ...buttons);
}
