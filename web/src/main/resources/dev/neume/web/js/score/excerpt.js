// Cuts bars out of a score, so that an hour of music is engraved a few pages at a time. It reads
// the MusicXML that Neume writes, which has one part and no comments, and no other.

const SETTINGS = ["divisions", "key", "time", "staves", "clef", "staff-details"];
const SETTING = new RegExp(`<(${SETTINGS.join("|")})(?: number="(\\d+)")?>.*?</\\1>`, "gs");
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

export class Score {
  /** The title is left out: the page shows it, and the engraver gets no text of a user's. @param {string} musicXml */
  constructor(musicXml) {
    const head = musicXml.slice(0, musicXml.indexOf("<measure "));
    this.head = head.replace(/<work>.*?<\/work>/s, "");
    this.bars = musicXml.match(/<measure .*?<\/measure>/gs) ?? [];
  }

  /** A whole document with the bars from index `from` until before `to`. @param {number} from @param {number} to */
  excerpt(from, to) {
    const bars = this.bars.slice(from, to);
    const settings = `<attributes>${settingsAfter(this.bars.slice(0, from + 1))}</attributes>`;
    const starts = openShifts(this.bars.slice(0, from)).map(([staff, shift]) =>
      direction(shift, staff),
    );
    const stops = openShifts(this.bars.slice(0, to)).map(([staff]) =>
      direction(`<octave-shift type="stop" size="8" number="${staff}"/>`, staff),
    );
    bars[0] = bars[0]
      .replace(/<attributes>.*?<\/attributes>/s, "")
      .replace(">", `>${settings}${starts.join("")}`);
    bars[bars.length - 1] = bars[bars.length - 1].replace(
      "</measure>",
      `${stops.join("")}</measure>`,
    );
    return `${this.head}${bars.join("")}</part></score-partwise>`;
  }
}
