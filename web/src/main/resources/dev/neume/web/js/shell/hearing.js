import { h } from "./dom.js";
import { field, select } from "./widgets.js";
import { label } from "./words.js";

/**
 * The fields that say how a recording is heard.
 * @param {Offer} offer
 * @param {Options} chosen
 * @param {string} [unchanged] the words for a first, blank choice, if there is to be one
 */
export function hearingFields(offer, chosen, unchanged) {
  const blank = unchanged ? [["", unchanged]] : [];
  /** @type {(name: string, role: string) => HTMLElement} */
  const models = (name, role) => {
    const offered = offer.models.filter((model) => model.role === role);
    const names = new Set([...offered.map((model) => model.name), chosen[name]].filter(Boolean));
    const menu = select(name, [...blank, ...[...names].map((n) => [n, n])], chosen[name]);
    const about = h("small", { class: "muted about" });
    const describe = () => {
      about.textContent = offered.find((model) => model.name === menu.value)?.description ?? "";
    };
    menu.addEventListener("change", describe);
    describe();
    return h("div", {}, field(label(name), menu), about);
  };
  const instruments = [...blank, ...offer.instruments.map((name) => [name, label(name)])];
  return [
    field("Instrument", select("instrument", instruments, chosen.instrument)),
    models("model", "notes"),
    models("onset-detector", "onsets"),
  ];
}
