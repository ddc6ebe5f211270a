import assert from "node:assert/strict";
import test from "node:test";
import { VerovioToolkit } from "verovio/esm";
import createVerovio from "verovio/wasm";
import { Score } from "../../main/resources/dev/neume/web/js/score/excerpt.js";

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
const score = new Score(`<?xml version="1.0"?><score-partwise version="4.0">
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
