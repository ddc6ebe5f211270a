const PLAIN = new Set(["note", "breath", "unknown"]);

/** The parts of one ornament follow each other at least this closely. */
const JOIN_SECONDS = 0.06;

/**
 * The ornaments among a result's segments. The parts of a roll, such as `long-roll-cut` and
 * `long-roll-note`, become one "long roll"; so do the notes of a crann, triplet or shake.
 * @type {(segments: Segment[]) => Segment[]}
 */
export function ornamentsOf(segments) {
  /** @type {Segment[]} */
  const ornaments = [];
  let previous = "";
  for (const { onset, offset, type } of segments) {
    const name = type.replace(/-roll-.*/, " roll").replace(/^crann-.*/, "crann");
    const last = ornaments.at(-1);
    if (last && name === previous && onset - last.offset < JOIN_SECONDS) last.offset = offset;
    else if (!PLAIN.has(name)) ornaments.push({ onset, offset, type: name });
    previous = name;
  }
  return ornaments;
}
