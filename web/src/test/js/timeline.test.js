import assert from "node:assert/strict";
import test from "node:test";
import {
  scoreClock,
  soundingIndex,
} from "../../main/resources/dev/neume/web/js/playback/timeline.js";
import { ornamentsOf } from "../../main/resources/dev/neume/web/js/roll/ornaments.js";
import { Peaks } from "../../main/resources/dev/neume/web/js/roll/peaks.js";

test("the index finds what a walk through all notes finds", () => {
  let seed = 1;
  const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
  const notes = Array.from({ length: 500 }, () => random(1000))
    .sort((a, b) => a - b)
    .map((onset, i) => ({ onset, offset: onset + 1 + random(i % 50 ? 5 : 300) }));
  const sounding = soundingIndex(notes);
  for (let from = -5; from < 1400; from++) {
    const to = from + random(10);
    assert.deepEqual(
      sounding(from, to),
      notes.filter((n) => n.onset < to && n.offset > from),
    );
  }
});

test("the cursor reaches a note when it is played, and never goes back", () => {
  const { positionAt, timeAt } = scoreClock({
    bars: [{ time: 1, endTime: 3, position: 0, length: 4 }],
    beats: [0, 1, 2, 3].map((position) => ({ position, time: 1 + position / 2 })),
    notes: [
      { onset: 1.4, position: 1, length: 1 },
      { onset: 1.45, position: 1, length: 1 },
      { onset: 1.35, position: 1.5, length: 0.5 },
    ],
  });
  assert.deepEqual([0, 1.4, 2.25, 9].map(positionAt), [0, 1, 2.5, 4]);
  assert.equal(timeAt(1), 1.4);
  for (let time = 0; time < 4; time += 0.01) assert.ok(positionAt(time + 0.01) >= positionAt(time));
});

test("the parts of a roll are one ornament, and plain notes are none", () => {
  const types = "note cut note long-roll-note long-roll-cut long-roll-strike breath cut".split(" ");
  assert.deepEqual(ornamentsOf(types.map((type, i) => ({ onset: i, offset: i + 1, type }))), [
    { onset: 1, offset: 2, type: "cut" },
    { onset: 3, offset: 6, type: "long roll" },
    { onset: 7, offset: 8, type: "cut" },
  ]);
});

test("a peak lies at the time of its sample, and twelve hours take no more room than two", () => {
  const peaks = new Peaks(2);
  peaks.add(Float32Array.of(0.1, 0, -0.4), 1, 4);
  assert.deepEqual(
    [200, 250, 300].map((span) => peaks.normalised()[span]),
    [0.25, 0, 1],
  );
  assert.ok(new Peaks(12 * 3600).values.length <= new Peaks(2 * 3600).values.length + 1);
});
