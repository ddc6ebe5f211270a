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
  summary?: { key: string; tempo: number; timeSignature: string; parts: string[] } | null;
  warnings?: Warning[];
  meta?: Record<string, string>;
}

interface Offer {
  models: { name: string; role: string; description: string }[];
  instruments: string[];
  formats: string[];
  warnings?: string[];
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
  filter?: Options;
  trial?: boolean;
  rate: number | null;
  createdAt: string;
  total: number;
  submitted: number;
  done: number;
  skipped: number;
  failed: number;
}

interface TrialReport {
  compared: number;
  failed: number;
  identical: number;
  noteAgreement: number | null;
  notesBefore: number;
  notesAfter: number;
  keyChanged: number;
  tempoChanged: number;
  timeSignatureChanged: number;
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

/** Times are seconds. Positions and lengths are quarter notes. `loadResult` completes it. */
interface Result {
  formatVersion: number;
  options: Options;
  /** Empty for a MIDI file. */
  models: { name: string; role: string }[];
  duration: number;
  tempo?: number;
  timeSignature: string;
  key: string;
  keyFifths: number;
  parts: string[];
  arrangement?: string;
  warnings: Warning[];
  readings: RhythmReading[];
  bars: Bar[];
  beats: Beat[];
  notes: Note[];
  drums: Stroke[];
  chords: Chord[];
  onsets: { time: number }[];
  accents: { time: number }[];
  segments?: Segment[];
}

interface Warning {
  code: string;
  message: string;
}

/** One way to count the music, with the beats of a few bars. */
interface RhythmReading {
  tempo: number;
  timeSignature: string;
  downbeat: number;
  confidence: number;
  beats: number[];
}

/** What can be selected. */
type Item = Note | Stroke | Chord | Beat;

interface Beat {
  kind: "beat";
  time: number;
  bar: number;
  beat: number;
  position: number;
}

interface Stroke {
  kind: "drum";
  time: number;
  drum: string;
  velocity: number;
}

interface Chord {
  kind: "chord";
  time: number;
  endTime: number;
  /** In Harte's syntax. */
  label: string;
}

/** What a note is given by an edit. */
interface NoteValues {
  start?: number;
  end?: number;
  pitch?: number;
  spelling?: string;
  part?: string;
  hand?: string;
}

/** docs/edits.md gives the fields of each operation. */
interface Edit {
  op: "bar" | "metre" | "beat" | "note" | "delete" | "add" | "chord" | "drum";
  at: number;
  end?: number;
  pitch?: number;
  part?: string;
  set?: NoteValues;
  timeSignature?: string;
  label?: string;
  from?: string;
  to?: number | string;
}

interface Bar {
  number: number;
  time: number;
  endTime: number;
  position: number;
  length: number;
  timeSignature: string;
}

interface Sounding {
  onset: number;
  offset: number;
}

interface Note extends Sounding {
  kind: "note";
  /** Its onset, under the name that every item has. */
  time: number;
  pitch: number;
  velocity: number;
  part: string;
  name: string;
  position: number;
  length: number;
  /** From 1 through the whole score, or 0 if the arrangement leaves the note out. */
  staff: number;
  hand?: string;
  confidence?: number;
  edited?: boolean;
  doubtful?: boolean;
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
