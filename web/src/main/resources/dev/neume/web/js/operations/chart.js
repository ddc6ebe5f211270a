// A small line chart of readings over time.

import { h, svg } from "../shell/dom.js";
import { number } from "../shell/words.js";

/** @typedef {{name: string, value: (reading: Reading) => number}} Series */

const SIZE = 1000;

/** Readings come every five seconds. A longer gap means that there were none, and shows as a gap. */
const GAP_MILLIS = 30_000;

const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: "short" });

/** The least round number that is no less than `value`, and at least 1. @param {number} value */
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, value)));
  return power * ([1, 2, 4, 6, 8].find((step) => step * power >= value) ?? 10);
}

/** @type {(title: string, series: Series[], readings: Reading[], minutes: number) => HTMLElement} */
export function chart(title, series, readings, minutes) {
  const times = readings.map((reading) => Date.parse(reading.at));
  const now = readings[readings.length - 1];
  const span = minutes * 60_000;
  const start = Date.parse(now.at) - span;
  const peaks = series.map(({ value }) => Math.max(...readings.map(value)));
  const top = roundUp(Math.max(...peaks));
  const lines = series.map(({ value }, s) => {
    const steps = readings.map((reading, i) => {
      const x = Math.max(0, (times[i] - start) / span) * SIZE;
      const y = (1 - value(reading) / top) * SIZE;
      return `${i && times[i] - times[i - 1] < GAP_MILLIS ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`;
    });
    return svg("path", { class: `series-${s}`, d: steps.join("") });
  });
  const peakWords = series.map(({ name }, s) => `${name} peaked at ${number(peaks[s])}`).join(", ");
  const plot = svg(
    "svg",
    {
      viewBox: `0 0 ${SIZE} ${SIZE}`,
      preserveAspectRatio: "none",
      role: "img",
      "aria-label": peakWords,
    },
    svg("path", { class: "grid", d: [0, SIZE / 2, SIZE].map((y) => `M0 ${y}H${SIZE}`).join("") }),
    ...lines,
  );
  /** @type {(kind: string, texts: string[]) => HTMLElement} */
  const axis = (kind, texts) =>
    h("div", { class: kind, "aria-hidden": "true" }, ...texts.map((t) => h("span", {}, t)));
  const keys = series.map(({ name, value }, s) =>
    h("span", { class: `key series-${s}` }, `${name} `, h("b", {}, number(value(now)))),
  );
  return h(
    "figure",
    { class: "card chart" },
    h("figcaption", {}, h("h2", {}, title), h("div", { class: "row" }, ...keys)),
    axis("values", [top, top / 2, 0].map(number)),
    plot,
    axis("times", [TIME.format(start), TIME.format(start + span / 2), "now"]),
  );
}
