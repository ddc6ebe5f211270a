import { isOutage, pause } from "./api.js";
import { fill, h } from "./dom.js";
import { sentence } from "./words.js";

const OUTAGE_SECONDS = 2;

/**
 * Runs `step` again and again while the tab is visible, until it returns true or `signal` ends it.
 * An outage is shown in `report` and outlasted; any other failure is thrown.
 * @param {{seconds: number, signal: AbortSignal, report: HTMLElement}} settings
 * @param {() => Promise<boolean | void>} step
 */
export async function poll({ seconds, signal, report }, step) {
  for (;;) {
    try {
      const finished = await step();
      fill(report);
      if (finished) return;
    } catch (error) {
      if (!isOutage(error)) throw error;
      fill(report, h("p", { class: "notice", role: "status" }, `${sentence(error)} Still trying…`));
      await pause(OUTAGE_SECONDS, signal);
    }
    do await pause(seconds, signal);
    while (document.hidden);
  }
}
