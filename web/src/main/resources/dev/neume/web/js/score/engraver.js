// The page's side of the engraver. One worker serves every track, since it is slow to start.

import { haveLibraries } from "../shell/libraries.js";

/**
 * @typedef {object} Job
 * @property {string} key the same for the same MusicXML
 * @property {Blob} musicXml
 * @property {number} from the index of the first bar
 * @property {number} to the index after the last
 * @property {number} width pixels
 * @property {number} scale pixels for each of Verovio's units
 */

/** @type {{worker: Worker, failure: Promise<{error: string}>} | undefined} */
let running;
let haveFont = false;

function start() {
  const worker = new Worker(new URL("engraver-worker.js", import.meta.url), { type: "module" });
  /** @type {Promise<{error: string}>} */
  const failure = new Promise((resolve) => {
    worker.onerror = () => resolve({ error: "the engraver cannot be loaded" });
  });
  return { worker, failure };
}

/** Starts the engraver ahead of need. */
export function warmUp() {
  if (haveLibraries()) running ??= start();
}

/** @type {(job: Job) => Promise<Engraving>} */
export async function engrave(job) {
  const { worker, failure } = (running ??= start());
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(job, [port2]);
  const answer = new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data)));
  const { engraving, error } = await Promise.race([answer, failure]);
  port1.close();
  if (!engraving) {
    // WebAssembly that has failed once cannot be trusted again.
    worker.terminate();
    running = undefined;
    throw new Error(`the score cannot be drawn: ${error}`);
  }
  if (engraving.font && !haveFont) {
    haveFont = true;
    const bytes = Uint8Array.from(atob(engraving.font), (letter) => letter.charCodeAt(0));
    document.fonts.add(new FontFace("Leipzig", bytes));
  }
  return engraving;
}
