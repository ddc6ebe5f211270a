// Sounds notes with Web Audio: one oscillator each, through an envelope.

/** Harmonics from the fundamental up, and the seconds in which a held note fades by 1/e. */
const PLUCKED = { harmonics: [1, 0.55, 0.3, 0.2, 0.1, 0.07, 0.04, 0.02], attack: 0.004, fade: 0.9 };
const BLOWN = { harmonics: [1, 0.3, 0.12, 0.04], attack: 0.015, fade: 20 };
const BOWED = { harmonics: [1, 0.5, 0.35, 0.25, 0.2, 0.12, 0.08], attack: 0.03, fade: 20 };
const TIMBRES = new Map([
  ["flute", BLOWN],
  ["voice", BLOWN],
  ["strings", BOWED],
]);

const LOUDEST_GAIN = 0.28;
const RELEASE_SECONDS = 0.025;

export class Synthesiser {
  #context = new AudioContext();
  #limiter = new DynamicsCompressorNode(this.#context, { threshold: -10, ratio: 12 });
  #bus = this.#newBus();
  #timbre;
  #wave;

  /** Call it on a user's gesture, or the browser keeps it silent. @param {string} instrument */
  constructor(instrument) {
    this.#timbre = TIMBRES.get(instrument) ?? PLUCKED;
    this.#wave = new PeriodicWave(this.#context, { imag: [0, ...this.#timbre.harmonics] });
    this.#limiter.connect(this.#context.destination);
  }

  #newBus() {
    const bus = new GainNode(this.#context);
    bus.connect(this.#limiter);
    return bus;
  }

  /** @param {Note} note @param {number} delay seconds from now @param {number} seconds */
  sound({ pitch, velocity }, delay, seconds) {
    const context = this.#context;
    const { attack, fade } = this.#timbre;
    const start = context.currentTime + Math.max(0, delay - (context.outputLatency || 0));
    const end = start + Math.max(seconds, 2 * attack);
    const frequency = 440 * 2 ** ((pitch - 69) / 12);
    const oscillator = new OscillatorNode(context, { frequency, periodicWave: this.#wave });
    const envelope = new GainNode(context, { gain: 0 });
    envelope.gain.setValueAtTime(0, start);
    envelope.gain.linearRampToValueAtTime(LOUDEST_GAIN * (velocity / 127) ** 1.5, start + attack);
    envelope.gain.setTargetAtTime(0, start + attack, fade);
    envelope.gain.setTargetAtTime(0, end, RELEASE_SECONDS);
    oscillator.connect(envelope).connect(this.#bus);
    oscillator.onended = () => envelope.disconnect();
    oscillator.start(start);
    oscillator.stop(end + 8 * RELEASE_SECONDS);
  }

  /** Fades out all that sounds or has been scheduled. */
  hush() {
    const old = this.#bus;
    old.gain.setTargetAtTime(0, this.#context.currentTime, RELEASE_SECONDS / 2);
    setTimeout(() => old.disconnect(), 8000 * RELEASE_SECONDS);
    this.#bus = this.#newBus();
  }

  close() {
    this.#context.close();
  }
}
