// Finds things by time without walking a whole track.

/** How many leading items of a sorted list pass a test. @type {<T>(items: ArrayLike<T>, passes: (item: T) => boolean) => number} */
export function countWhile(items, passes) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** @type {<T extends {time: number}>(sorted: T[], from: number, to: number) => T[]} */
export const between = (sorted, from, to) =>
  sorted.slice(
    countWhile(sorted, (item) => item.time < from),
    countWhile(sorted, (item) => item.time <= to),
  );

/**
 * Returns a function that gives the items that sound at some time from `from` until before `to`.
 * @type {<T extends Sounding>(items: T[]) => (from: number, to: number) => T[]}
 */
export function soundingIndex(items) {
  const sorted = items.toSorted((a, b) => a.onset - b.onset);
  let latest = -Infinity;
  const reach = sorted.map((item) => (latest = Math.max(latest, item.offset)));
  return (from, to) =>
    sorted
      .slice(
        countWhile(reach, (offset) => offset <= from),
        countWhile(sorted, (item) => item.onset < to),
      )
      .filter((item) => item.offset > from);
}

/** Reads `y` at `x` off the line through points that rise in both. @type {(xs: number[], ys: number[], x: number) => number} */
export function interpolate(xs, ys, x) {
  const i = countWhile(xs, (known) => known <= x);
  if (i === 0 || i === xs.length) return ys[Math.max(0, i - 1)];
  return ys[i - 1] + ((x - xs[i - 1]) / (xs[i] - xs[i - 1])) * (ys[i] - ys[i - 1]);
}

/**
 * Converts between seconds in the recording and quarter notes in the score. A written note is
 * reached at the moment that it was played, even if that was off the beat; beats fill the rests.
 * @param {Pick<Result, "notes" | "beats" | "bars">} result
 */
export function scoreClock({ notes, beats, bars }) {
  const last = bars[bars.length - 1];
  const known = new Map([[last.position + last.length, last.endTime]]);
  for (const { position, time } of [...bars, ...beats]) known.set(position, time);
  for (const note of notes.toSorted((a, b) => b.onset - a.onset)) {
    if (note.length > 0) known.set(note.position, note.onset);
  }
  /** @type {number[][]} */
  const [positions, times] = [[], []];
  for (const [position, time] of [...known].sort((a, b) => a[0] - b[0])) {
    if (time <= (times.at(-1) ?? -Infinity)) continue;
    positions.push(position);
    times.push(time);
  }
  return {
    positionAt: (/** @type {number} */ time) => interpolate(times, positions, time),
    timeAt: (/** @type {number} */ position) =>
      Math.max(0, interpolate(positions, times, position)),
  };
}
