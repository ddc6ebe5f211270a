// Cuts bars out of a score, so that an hour of music is engraved a few pages at a time. It reads
// the MusicXML that Neume writes, which has no comments, and no other.

export const BAR_ID = "bar-";

const SETTINGS = ["divisions", "key", "time", "staves", "clef", "staff-details", "transpose"];
const SETTING = new RegExp(
  `<(${SETTINGS.join("|")})(?: number="(\\d+)")?(?: [^>]*)?>.*?</\\1>`,
  "gs",
);
const OCTAVE_SHIFT = /<octave-shift type="(\w+)"[^>]* number="(\d+)"[^>]*>/g;

/** @type {(shift: string, staff: string) => string} */
const direction = (shift, staff) =>
  `<direction><direction-type>${shift}</direction-type><staff>${staff}</staff></direction>`;

/** The octave lines that are open after some bars, by staff. @param {string[]} bars */
function openShifts(bars) {
  /** @type {Map<string, string>} */
  const open = new Map();
  for (const bar of bars) {
    for (const [shift, type, staff] of bar.matchAll(OCTAVE_SHIFT)) {
      if (type === "stop") open.delete(staff);
      else open.set(staff, shift);
    }
  }
  return [...open];
}

/** The key, metre, clefs and so on that hold at the end of some bars. @param {string[]} bars */
function settingsAfter(bars) {
  /** @type {Map<string, string>} */
  const latest = new Map();
  for (const bar of bars.filter((text) => text.includes("<attributes>"))) {
    for (const [element, name, staff] of bar.matchAll(SETTING)) {
      latest.set(`${SETTINGS.indexOf(name)} ${staff}`, element);
    }
  }
  return [...latest.keys()]
    .sort()
    .map((key) => latest.get(key))
    .join("");
}

/** @type {(bars: string[], from: number, to: number, marked: boolean) => string} */
function cut(all, from, to, marked) {
  const bars = all.slice(from, to).map((bar, i, chosen) => {
    const rest = (/** @type {string} */ count) =>
      String(Math.min(Number(count), chosen.length - i));
    const clamped = bar.replace(/(?<=<multiple-rest>)\d+/, rest);
    return marked ? clamped.replace("<measure ", `<measure id="${BAR_ID}${from + i}" `) : clamped;
  });
  const rest = /<measure-style>.*?<\/measure-style>/s.exec(bars[0])?.[0] ?? "";
  const settings = `<attributes>${settingsAfter(all.slice(0, from + 1))}${rest}</attributes>`;
  const starts = openShifts(all.slice(0, from)).map(([staff, shift]) => direction(shift, staff));
  const stops = openShifts(all.slice(0, to)).map(([staff]) =>
    direction(`<octave-shift type="stop" size="8" number="${staff}"/>`, staff),
  );
  bars[0] = bars[0]
    .replace(/<attributes>.*?<\/attributes>/s, "")
    .replace(">", () => `>${settings}${starts.join("")}`);
  bars[bars.length - 1] = bars[bars.length - 1].replace(
    "</measure>",
    `${stops.join("")}</measure>`,
  );
  return bars.join("");
}

export class ScoreText {
  /** The title and credits are left out, since the page shows them. @param {string} musicXml */
  constructor(musicXml) {
    const [head, ...parts] = musicXml.split(/(?=<part id=)/);
    this.head = head.replace(/<(work|movement-title|identification|credit)[ >].*?<\/\1>/gs, "");
    this.parts = parts.map((part) => ({
      opening: part.slice(0, part.indexOf(">") + 1),
      bars: part.match(/<measure .*?<\/measure>/gs) ?? [],
    }));
  }

  /**
   * A whole document with the bars from index `from` until before `to`. Each has its index in its id.
   * @param {number} from @param {number} to
   */
  excerpt(from, to) {
    const parts = this.parts.map(
      ({ opening, bars }, i) => `${opening}${cut(bars, from, to, i === 0)}</part>`,
    );
    return `${this.head}${parts.join("")}</score-partwise>`;
  }
}
