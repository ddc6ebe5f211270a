/** The outline of a recording: the greatest amplitude in each short span. */
export class Peaks {
  /** About one a pixel at the usual zoom, and fewer where a recording is very long. */
  static #MAX_PER_SECOND = 200;
  static #MAX_COUNT = 750_000;

  #perSecond;

  /** @param {number} duration */
  constructor(duration) {
    this.#perSecond = Math.min(Peaks.#MAX_PER_SECOND, Peaks.#MAX_COUNT / duration);
    this.values = new Float32Array(Math.ceil(duration * this.#perSecond));
  }

  /** @param {Float32Array} samples of one channel @param {number} start @param {number} rate */
  add(samples, start, rate) {
    const { values } = this;
    const [first, step] = [start * this.#perSecond, this.#perSecond / rate];
    for (let i = 0; i < samples.length; i++) {
      const span = Math.floor(first + i * step);
      const size = Math.abs(samples[i]);
      if (size > values[span]) values[span] = size;
    }
  }

  /** A copy in which the greatest is 1. */
  normalised() {
    const greatest = this.values.reduce((a, b) => Math.max(a, b), 1e-4);
    return this.values.map((value) => value / greatest);
  }
}
