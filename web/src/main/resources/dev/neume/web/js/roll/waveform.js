// The waveform behind the piano roll.

import { originalAddress } from "../playback/original.js";
import { find, h } from "../shell/dom.js";
import { haveLibraries, loadWavesurfer } from "../shell/libraries.js";
import { colour, onTheme } from "../shell/theme.js";
import { credentials } from "../shell/token.js";
import { Peaks } from "./peaks.js";

/** Ten minutes of stereo take about 200 MB while they are decoded at once. */
const MAX_WHOLE_SECONDS = 600;
const WHOLE_RATE_HZ = 16_000;

/** @typedef {{url: string, headers: Record<string, string>, duration: number}} Job */

/** Resolves to nothing if the stream cannot be decoded. @type {(job: Job, signal: AbortSignal, grown: (peaks: Float32Array) => void) => Promise<Float32Array | undefined>} */
function streamed(job, signal, grown) {
  const worker = new Worker(new URL("peaks-worker.js", import.meta.url), { type: "module" });
  signal.addEventListener("abort", () => worker.terminate());
  worker.postMessage(job);
  return new Promise((resolve) => {
    worker.onerror = () => resolve(undefined);
    worker.onmessage = ({ data }) => (data.done ? resolve(data.peaks) : grown(data.peaks));
  }).finally(() => worker.terminate());
}

/** For browsers, and pages without HTTPS, that have no WebCodecs. @type {(job: Job, signal: AbortSignal) => Promise<Float32Array>} */
async function whole({ url, headers, duration }, signal) {
  if (duration > MAX_WHOLE_SECONDS) throw new Error("too long to decode at once");
  const bytes = await (await fetch(url, { headers, signal })).arrayBuffer();
  const audio = await new OfflineAudioContext(1, 1, WHOLE_RATE_HZ).decodeAudioData(bytes);
  const peaks = new Peaks(duration);
  for (let channel = 0; channel < audio.numberOfChannels; channel++) {
    peaks.add(audio.getChannelData(channel), 0, audio.sampleRate);
  }
  return peaks.normalised();
}

/** It has no scroll bar of its own, and shows the window that it is told to. */
export class Waveform {
  element = h("div", { class: "waveform" });
  /** @type {import("wavesurfer.js").default | undefined} */
  #surfer;
  #scale = 1;
  #left = 0;

  /**
   * Rejects if the browser cannot decode the recording.
   * @param {Track} track @param {number} duration @param {AbortSignal} signal
   */
  async load(track, duration, signal) {
    if (!haveLibraries()) return;
    const { default: WaveSurfer } = await loadWavesurfer();
    signal.throwIfAborted();
    const surfer = WaveSurfer.create({
      container: this.element,
      cspNonce: find("script[nonce]").nonce,
      height: "auto",
      waveColor: colour("wave"),
      minPxPerSec: this.#scale,
      cursorWidth: 0,
      fillParent: false,
      hideScrollbar: true,
      autoScroll: false,
      interact: false,
    });
    signal.addEventListener("abort", () => surfer.destroy());
    onTheme(signal, () => surfer.setOptions({ waveColor: colour("wave") }));
    surfer.on("redrawcomplete", () => surfer.setScroll(this.#left));
    /** @param {Float32Array} peaks */
    const draw = async (peaks) => {
      await surfer.load("", [peaks], duration);
      this.#surfer = surfer;
      surfer.zoom(this.#scale);
      surfer.setScroll(this.#left);
    };
    const job = { url: originalAddress(track), headers: credentials(), duration };
    await draw((await streamed(job, signal, draw)) ?? (await whole(job, signal)));
    this.element.classList.add("drawn");
  }

  /** @param {number} scale pixels a second @param {number} left pixels */
  show(scale, left) {
    if (scale === this.#scale && left === this.#left) return;
    this.#left = left;
    if (scale !== this.#scale) this.#surfer?.zoom(scale);
    this.#scale = scale;
    this.#surfer?.setScroll(left);
  }
}
