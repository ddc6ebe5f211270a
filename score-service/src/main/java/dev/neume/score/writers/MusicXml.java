package dev.neume.score.writers;

import dev.neume.music.Choices;
import dev.neume.music.Instrument;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.Clef;
import dev.neume.score.sheet.Direction;
import dev.neume.score.sheet.Event;
import dev.neume.score.sheet.Measure;
import dev.neume.score.sheet.Pitch;
import dev.neume.score.sheet.Score;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;

/** Writes a score as partwise MusicXML 4.0: one part, with any tablature as its last staff. */
public final class MusicXml {
  private static final String PROLOGUE =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" \
      "http://www.musicxml.org/dtds/partwise.dtd">
      """;

  /** Notation programs number the voices of each staff from a multiple of four. */
  private static final int VOICES_A_STAFF = 4;

  private final Xml xml = new Xml(PROLOGUE);
  private final Score score;
  private final Deque<Direction> directions;
  private final boolean tablature;

  private MusicXml(Score score) {
    this.score = score;
    directions = new ArrayDeque<>(score.directions());
    tablature = !score.tuning().isEmpty();
  }

  public static String write(Score score) {
    MusicXml writer = new MusicXml(score);
    writer.xml.open("score-partwise", "version", "4.0");
    writer.header();
    writer.xml.open("part", "id", "P1");
    for (int bar = 0; bar < score.bars().size(); bar++) {
      writer.measure(bar);
    }
    writer.xml.close();
    writer.xml.close();
    return writer.xml.toString();
  }

  private void header() {
    if (!score.title().isBlank()) {
      xml.open("work");
      xml.leaf("work-title", Titles.printable(score.title()));
      xml.close();
    }
    xml.open("identification");
    xml.open("encoding");
    xml.leaf("software", "Neume");
    xml.empty("supports", "element", "accidental", "type", "yes");
    xml.empty("supports", "element", "beam", "type", "yes");
    xml.close();
    xml.close();
    String label = Choices.label(score.instrument());
    String name =
        score.instrument() == Instrument.ANY
            ? "Music"
            : label.substring(0, 1).toUpperCase(Locale.ROOT) + label.substring(1);
    xml.open("part-list");
    xml.open("score-part", "id", "P1");
    xml.leaf("part-name", name, "print-object", "no");
    xml.open("score-instrument", "id", "P1-I1");
    xml.leaf("instrument-name", name);
    xml.close();
    xml.open("midi-instrument", "id", "P1-I1");
    xml.leaf("midi-channel", 1);
    xml.leaf("midi-program", score.program() + 1);
    xml.close();
    xml.close();
    xml.close();
  }

  private void measure(int index) {
    Bar bar = score.bars().get(index);
    if (bar.upbeat()) {
      xml.open("measure", "number", 0, "implicit", "yes");
    } else {
      xml.open("measure", "number", score.barNumber(index));
    }
    attributes(index);
    int staves = score.staves().size();
    for (int staff = 1; staff <= staves; staff++) {
      staff(index, staff, score.staves().get(staff - 1).measures(), false);
    }
    if (tablature) {
      staff(index, staves + 1, score.staves().get(0).measures(), true);
    }
    boolean last = index + 1 == score.bars().size();
    if (last || score.bars().get(index + 1).key().fifths() != bar.key().fifths()) {
      xml.open("barline", "location", "right");
      xml.leaf("bar-style", last ? "light-heavy" : "light-light");
      xml.close();
    }
    xml.close();
  }

  private void staff(int index, int staff, List<Measure> measures, boolean frets) {
    Measure measure = measures.get(index);
    int shift = measure.octaveShift();
    for (int v = 0; v < measure.voices().size(); v++) {
      if (staff > 1 || v > 0) {
        xml.open("backup");
        xml.leaf("duration", score.bars().get(index).ticks());
        xml.close();
      }
      if (v == 0 && shift != 0 && (index == 0 || measures.get(index - 1).octaveShift() != shift)) {
        octaveShift(staff, shift > 0 ? "down" : "up");
      }
      String stem = frets ? "none" : measure.voices().size() == 1 ? "" : v == 0 ? "up" : "down";
      int voice = (staff - 1) * VOICES_A_STAFF + v + 1;
      MusicXmlVoice writer =
          new MusicXmlVoice(xml, staff, voice, stem, frets ? score.tuning() : List.of());
      for (Event event : measure.voices().get(v)) {
        while (voice == 1 && !directions.isEmpty() && directions.peek().tick() < event.endTick()) {
          direction(directions.pop(), event.tick());
        }
        writer.write(event);
      }
    }
    if (shift != 0
        && (index + 1 == measures.size() || measures.get(index + 1).octaveShift() != shift)) {
      octaveShift(staff, "stop");
    }
  }

  private void attributes(int index) {
    Bar bar = score.bars().get(index);
    boolean first = index == 0;
    Bar before = score.bars().get(first ? 0 : index - 1);
    boolean newKey = first || before.key().fifths() != bar.key().fifths();
    boolean newTime = first || !before.signature().equals(bar.signature());
    SortedMap<Integer, Clef> clefs = new TreeMap<>();
    for (int staff = 0; staff < score.staves().size(); staff++) {
      List<Measure> measures = score.staves().get(staff).measures();
      if (first || measures.get(index - 1).clef() != measures.get(index).clef()) {
        clefs.put(staff + 1, measures.get(index).clef());
      }
    }
    if (!newKey && !newTime && clefs.isEmpty()) {
      return;
    }
    xml.open("attributes");
    if (first) {
      xml.leaf("divisions", Metre.QUARTER);
    }
    if (newKey) {
      xml.open("key");
      xml.leaf("fifths", bar.key().fifths());
      xml.leaf("mode", bar.key().minor() ? "minor" : "major");
      xml.close();
    }
    if (newTime) {
      xml.open("time");
      xml.leaf("beats", bar.signature().beats());
      xml.leaf("beat-type", bar.signature().unit());
      xml.close();
    }
    if (first) {
      xml.leaf("staves", score.staves().size() + (tablature ? 1 : 0));
    }
    clefs.forEach(this::clef);
    if (first && tablature) {
      tablature(score.staves().size() + 1);
    }
    xml.close();
  }

  private void clef(int staff, Clef clef) {
    xml.open("clef", "number", staff);
    xml.leaf("sign", clef.sign());
    xml.leaf("line", clef.line());
    if (clef.octaveChange() != 0) {
      xml.leaf("clef-octave-change", clef.octaveChange());
    }
    xml.close();
  }

  private void tablature(int staff) {
    List<Integer> tuning = score.tuning();
    xml.open("clef", "number", staff);
    xml.leaf("sign", "TAB");
    xml.leaf("line", 5);
    xml.close();
    xml.open("staff-details", "number", staff);
    xml.leaf("staff-type", "alternate");
    xml.leaf("staff-lines", tuning.size());
    for (int line = 1; line <= tuning.size(); line++) {
      Pitch open = Pitch.sharp(tuning.get(tuning.size() - line));
      xml.open("staff-tuning", "line", line);
      xml.leaf("tuning-step", open.step());
      xml.leaf("tuning-octave", open.octave());
      xml.close();
    }
    xml.close();
  }

  private void octaveShift(int staff, String type) {
    xml.open("direction");
    xml.open("direction-type");
    xml.empty("octave-shift", "type", type, "size", 8, "number", staff);
    xml.close();
    xml.leaf("staff", staff);
    xml.close();
  }

  private void direction(Direction direction, int now) {
    xml.open("direction", "placement", direction instanceof Direction.Dynamic ? "below" : "above");
    xml.open("direction-type");
    if (direction instanceof Direction.Tempo tempo) {
      metronome(tempo);
    } else if (direction instanceof Direction.Dynamic dynamic) {
      xml.open("dynamics");
      xml.empty(dynamic.level());
      xml.close();
    } else if (direction instanceof Direction.Style style) {
      xml.leaf("words", style.words(), "font-style", "italic");
    }
    xml.close();
    if (direction.tick() > now) {
      xml.leaf("offset", direction.tick() - now);
    }
    xml.leaf("staff", 1);
    if (direction instanceof Direction.Tempo tempo) {
      xml.empty(
          "sound", "tempo", (double) tempo.perMinute() * tempo.beat().ticks() / Metre.QUARTER);
    }
    xml.close();
  }

  private void metronome(Direction.Tempo tempo) {
    if (!tempo.words().isEmpty()) {
      xml.leaf("words", tempo.words() + " ", "font-weight", "bold");
      xml.close();
      xml.open("direction-type");
    }
    xml.open("metronome");
    xml.leaf("beat-unit", MusicXmlVoice.type(tempo.beat()));
    if (tempo.beat().dotted()) {
      xml.empty("beat-unit-dot");
    }
    xml.leaf("per-minute", tempo.perMinute());
    xml.close();
  }
}
