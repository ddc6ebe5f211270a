// How much work there is and how fast it goes: totals, charts and a table of the stages.

import { h } from "../shell/dom.js";
import { badge, card, table } from "../shell/widgets.js";
import { capital, clock, number } from "../shell/words.js";
import { chart } from "./chart.js";

const STAGE_COLUMNS = [
  ["Stage", "main"],
  ...["Workers", "Live backlog", "Backfill backlog", "Offsets a second", "Time left"].map(
    (name) => [name, "number"],
  ),
];

/** @type {(name: string, value: string, remark: string, alarm?: boolean) => HTMLElement} */
const tile = (name, value, remark, alarm) =>
  h(
    "div",
    { class: alarm ? "card alarm" : "card" },
    h("dt", {}, name),
    h("dd", {}, h("b", {}, value), h("small", {}, remark)),
  );

/** @param {Status} status */
function totals({ tracks, pending, secondsLeft, deadLetters, now }) {
  const left = secondsLeft === null ? "No estimate yet" : `About ${clock(secondsLeft)} left`;
  return h(
    "dl",
    { class: "tiles" },
    tile("Tracks done", number(tracks.done ?? 0), `${number(tracks.failed ?? 0)} failed`),
    tile("Waiting or running", number(pending), pending ? left : "Nothing to do"),
    tile("Speed", `${number(now.audioSecondsPerSecond)}×`, "Real time, over the last minute"),
    tile(
      "Dead letters",
      number(deadLetters),
      deadLetters ? "Listed below" : "None open",
      deadLetters > 0,
    ),
  );
}

/** @param {StageReading} stage */
const stageRow = ({ stage, workers, live, backfill, rate, secondsLeft }) => [
  h("b", {}, capital(stage)),
  workers ? number(workers) : badge("failed", "None"),
  ...[live, backfill, rate].map(number),
  live + backfill === 0 ? "Idle" : secondsLeft === null ? "Not moving" : clock(secondsLeft),
];

/** @type {(status: Status, minutes: number) => HTMLElement[]} */
export function loadPanels(status, minutes) {
  const readings = [...status.history, status.now];
  /** @type {(measure: (stage: StageReading) => number) => import("./chart.js").Series[]} */
  const byStage = (measure) =>
    status.now.stages.map(({ stage }) => ({
      name: capital(stage),
      value: (reading) => reading.stages.filter((s) => s.stage === stage).map(measure)[0] ?? 0,
    }));
  const charts = [
    chart(
      "Backlog by stage, in offsets",
      byStage((s) => s.live + s.backfill),
      readings,
      minutes,
    ),
    chart(
      "Throughput by stage, in offsets a second",
      byStage((s) => s.rate),
      readings,
      minutes,
    ),
    chart(
      "Tracks a minute",
      [{ name: "Ended", value: (r) => r.tracksPerMinute }],
      readings,
      minutes,
    ),
    chart(
      "Seconds of audio a second",
      [{ name: "Finished", value: (r) => r.audioSecondsPerSecond }],
      readings,
      minutes,
    ),
  ];
  return [
    totals(status),
    h("div", { class: "charts" }, ...charts),
    card(
      "Stages",
      h("div", { class: "labelled" }, table(STAGE_COLUMNS, status.now.stages.map(stageRow))),
    ),
  ];
}
