// What the page reads of the API's answers (openapi.yaml) and of the JSON result.

type Options = Record<string, string>;

interface Track {
  id: string;
  name: string;
  state: "queued" | "running" | "done" | "failed";
  progress: number;
  error: string | null;
  requestId: string;
  runId: string | null;
  options: Options;
  seconds: number | null;
  createdAt: string;
}

interface Offer {
  models: { name: string; role: string; description: string }[];
  instruments: string[];
  formats: string[];
  defaults: Options;
  maxUploadBytes: number;
}

interface HistoryEntry {
  at: string;
  kind: string;
  lane: string;
  options: Options;
  detail: string;
}

interface StageReading {
  stage: string;
  workers: number;
  live: number;
  backfill: number;
  rate: number;
  secondsLeft: number | null;
}

interface Reading {
  at: string;
  tracksPerMinute: number;
  audioSecondsPerSecond: number;
  stages: StageReading[];
}

interface Status {
  tracks: Record<string, number>;
  pending: number;
  secondsLeft: number | null;
  deadLetters: number;
  now: Reading;
  history: Reading[];
}

interface Backfill {
  id: string;
  state: string;
  from: string;
  options: Options;
  createdAt: string;
  total: number;
  submitted: number;
  done: number;
  skipped: number;
  failed: number;
}

interface Letter {
  id: string;
  trackId: string | null;
  name: string | null;
  stage: string;
  cause: string;
  at: string;
  source: string | null;
  retryable: boolean;
}

/** Times are seconds. Positions and lengths are quarter notes. */
interface Result {
  formatVersion: number;
  options: Options;
  /** Empty for a MIDI file. */
  models: { name: string }[];
  duration: number;
  tempo?: number;
  timeSignature: string;
  key: string;
  bars: Bar[];
  beats: { time: number; bar: number; beat: number; position: number }[];
  notes: Note[];
  onsets: { time: number }[];
  accents: { time: number }[];
  segments?: Segment[];
}

interface Bar {
  number: number;
  time: number;
  endTime: number;
  position: number;
  length: number;
}

interface Sounding {
  onset: number;
  offset: number;
}

interface Note extends Sounding {
  pitch: number;
  velocity: number;
  name: string;
  position: number;
  length: number;
}

interface Segment extends Sounding {
  type: string;
}

/** Some bars as the engraver drew them. */
interface Engraving {
  systems: string[];
  /** The music font in base 64, if any text uses it. */
  font?: string;
  moments: Moment[];
}

/** What starts and ends at one place in an engraving, by the ids of its elements. */
interface Moment {
  qstamp: number;
  measureOn?: string;
  on?: string[];
  off?: string[];
  restsOn?: string[];
}

/** Fills `root`, and stops all its work when `signal` says that the user has left. */
type View = (root: HTMLElement, signal: AbortSignal, query: URLSearchParams) => Promise<void>;
