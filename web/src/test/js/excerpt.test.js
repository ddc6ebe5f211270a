import assert from "node:assert/strict";
import test from "node:test";
import { VerovioToolkit } from "verovio/esm";
import createVerovio from "verovio/wasm";
import { sketch } from "../../main/resources/dev/neume/web/js/editing/sketch.js";
import { ScoreText } from "../../main/resources/dev/neume/web/js/score/excerpt.js";

const note = (step) =>
  `<note><pitch><step>${step}</step><octave>5</octave></pitch><duration>6</duration><type>half</type><dot/></note>`;
const shift = (type) =>
  `<direction><direction-type><octave-shift type="${type}" size="8" number="1"/></direction-type><staff>1</staff></direction>`;
const bars = [
  `<attributes><divisions>2</divisions><key><fifths>1</fifths></key>
   <time><beats>3</beats><beat-type>4</beat-type></time>
   <clef number="1"><sign>G</sign><line>2</line></clef></attributes>${note("A")}`,
  `<attributes><key><fifths>-2</fifths></key></attributes>${shift("down")}${note("B")}`,
  `<attributes><clef number="1"><sign>F</sign><line>4</line></clef></attributes>${note("C")}`,
  note("D"),
  note("E") + shift("stop"),
];
const score = new ScoreText(`<?xml version="1.0"?><score-partwise version="4.0">
  <work><work-title>&lt;measure &gt; secret</work-title></work>
  <part-list><score-part id="P1"><part-name/></score-part></part-list><part id="P1">
  ${bars.map((bar, i) => `<measure number="${i + 1}">${bar}</measure>`).join("\n")}
  </part></score-partwise>`);
const verovio = new VerovioToolkit(await createVerovio());

/** An excerpt as Verovio understands it. */
function read(from, to) {
  assert.ok(verovio.loadData(score.excerpt(from, to)));
  return verovio.getMEI();
}

test("an excerpt has its own notes, in the key, metre and clef that hold there", () => {
  const mei = read(2, 4);
  assert.deepEqual(mei.match(/(?<=pname=")\w/g), ["c", "d"]);
  assert.match(mei, /sig="2f"/);
  assert.match(mei, /count="3" unit="4"/);
  assert.deepEqual(mei.match(/(?<=shape=")\w/g), ["F"]);
});

test("an octave line that crosses an excerpt begins and ends within it", () => {
  assert.match(read(2, 4), /<octave [^>]*startid=[^>]*endid=/);
  assert.doesNotMatch(read(0, 1), /<octave /);
});

test("the title never reaches the engraver", () => {
  assert.doesNotMatch(score.excerpt(0, 32), /secret/);
});

test("every part is cut, and a long rest ends with the excerpt", () => {
  const rest = '<note><rest measure="yes"/><duration>6</duration></note>';
  const long =
    "<attributes><measure-style><multiple-rest>3</multiple-rest></measure-style></attributes>";
  const part = (id, contents) =>
    `<part id="${id}">${contents.map((bar, i) => `<measure number="${i + 1}">${bar}</measure>`).join("")}</part>`;
  const list = (...ids) =>
    `<score-partwise version="4.0"><part-list>${ids.map((id) => `<score-part id="${id}"><part-name/></score-part>`).join("")}</part-list>`;
  const duet = new ScoreText(
    list("P1", "P2") + part("P1", bars) + part("P2", [bars[0], note("G"), note("F")]),
  );
  assert.ok(verovio.loadData(duet.excerpt(1, 3)));
  assert.deepEqual(verovio.getMEI().match(/(?<=pname=")\w/g), ["b", "g", "c", "f"]);

  const solo = new ScoreText(
    list("P1") + part("P1", [bars[0], long + rest, rest, rest, note("G")]),
  );
  const measures = () =>
    verovio.renderToTimemap({ includeMeasures: true }).flatMap((m) => m.measureOn ?? []);
  assert.ok(verovio.loadData(solo.excerpt(1, 5)));
  assert.deepEqual(measures(), ["bar-1", "bar-4"]);
  assert.ok(verovio.loadData(solo.excerpt(0, 3)));
  assert.match(verovio.getMEI(), /<multiRest [^>]*num="2"/);
});

test("a reading is sketched as the top line, tied over its bar lines", () => {
  const notes = [
    [0, 73, "C#5"],
    [0, 48, "C3"],
    [0.25, 74, "D5"],
    [0.5, 70, "Bb4"],
    [2, 72, "C5"],
  ].map(([time, pitch, name]) => ({ time, onset: time, offset: time + 0.25, pitch, name }));
  const beats = [0, 0.5, 1, 1.5, 2, 2.5, 3];
  assert.ok(verovio.loadData(sketch({ timeSignature: "3/4", beats }, { notes, keyFifths: 2 })));
  const mei = verovio.getMEI();
  assert.deepEqual(mei.match(/(?<=pname=")\w/g), ["c", "d", "b", "b", "c"]);
  assert.deepEqual(mei.match(/(?<= accid=")\w/g), ["f", "n"]);
  assert.match(mei, /<beam .*<tie /s);
});
