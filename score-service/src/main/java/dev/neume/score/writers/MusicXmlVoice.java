package dev.neume.score.writers;

import static java.util.Objects.requireNonNull;

import dev.neume.music.EnumLabels;
import dev.neume.score.sheet.Clef;
import dev.neume.score.sheet.DrumSound;
import dev.neume.score.sheet.NoteHead;
import dev.neume.score.sheet.NoteValue;
import dev.neume.score.sheet.Score;
import dev.neume.score.sheet.SpeltPitch;
import dev.neume.score.sheet.WrittenEvent;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Writes the events of one voice as MusicXML notes.
 *
 * @param part the index of its player in the score
 * @param staff from 1; the one after the player's last is tablature, which holds only heads with a
 *     string
 * @param stem its direction, or empty to leave that to the reader
 */
record MusicXmlVoice(
    XmlWriter xml, Score score, int part, int staff, int voice, String stem, Clef clef) {
  private static final Map<DrumSound.Shape, String> SHAPES =
      Map.of(
          DrumSound.Shape.CROSS, "x",
          DrumSound.Shape.CIRCLED_CROSS, "circle-x",
          DrumSound.Shape.DIAMOND, "diamond",
          DrumSound.Shape.TRIANGLE, "triangle");
  private static final List<String> TYPES =
      List.of("whole", "half", "quarter", "eighth", "16th", "32nd", "64th");
  private static final List<String> ACCIDENTALS =
      List.of("flat-flat", "flat", "natural", "sharp", "double-sharp");
  private static final Map<WrittenEvent.Mark, String> ARTICULATIONS =
      Map.of(
          WrittenEvent.Mark.ACCENT, "accent",
          WrittenEvent.Mark.MARCATO, "strong-accent",
          WrittenEvent.Mark.STACCATO, "staccato",
          WrittenEvent.Mark.TENUTO, "tenuto",
          WrittenEvent.Mark.BREATH, "breath-mark");

  static String type(NoteValue value) {
    return TYPES.get(Integer.numberOfTrailingZeros(value.denominator()));
  }

  void write(WrittenEvent event) {
    List<NoteHead> heads = shown(event.heads());
    List<NoteHead> graces = heads.isEmpty() ? List.of() : shown(event.graces());
    for (int i = 0; i < graces.size(); i++) {
      grace(graces.get(i), i, graces.size());
    }
    if (event.kind() == WrittenEvent.Kind.SLASH) {
      slash(event);
    } else if (heads.isEmpty()) {
      rest(event);
    }
    for (int i = 0; i < heads.size(); i++) {
      note(event, heads.get(i), i == 0);
    }
  }

  private boolean frets() {
    return staff > score.groups().get(part).staves().size();
  }

  /** A head's id is its note's, with a "t" in tablature, and with its tick after a tie. */
  private void open(NoteHead head, int tick) {
    String id = requireNonNull(score.ids().get(head.note()));
    xml.open(
        "note", "id", (frets() ? "t" + id.substring(1) : id) + (head.tiedFrom() ? "-" + tick : ""));
  }

  private void slash(WrittenEvent event) {
    xml.open("note", "dynamics", 0);
    unpitched(SpeltPitch.sharp(clef.middlePitch()));
    xml.leaf("duration", event.ticks());
    xml.leaf("voice", voice);
    value(event.value());
    xml.leaf("stem", "none");
    xml.leaf("notehead", "slash");
    xml.leaf("staff", staff);
    xml.close();
  }

  private void unpitched(SpeltPitch place) {
    xml.open("unpitched");
    xml.leaf("display-step", place.step());
    xml.leaf("display-octave", place.octave());
    xml.close();
  }

  private List<NoteHead> shown(List<NoteHead> heads) {
    return frets() ? heads.stream().filter(head -> head.string() > 0).toList() : heads;
  }

  private void rest(WrittenEvent event) {
    if (event.kind() == WrittenEvent.Kind.SPACE || frets()) {
      xml.open("note", "print-object", "no");
    } else {
      xml.open("note");
    }
    if (event.kind() == WrittenEvent.Kind.BAR_REST) {
      xml.empty("rest", "measure", "yes");
    } else {
      xml.empty("rest");
    }
    xml.leaf("duration", event.ticks());
    xml.leaf("voice", voice);
    if (event.kind() != WrittenEvent.Kind.BAR_REST) {
      value(event.value());
    }
    timeModification(event);
    xml.leaf("staff", staff);
    if (boundsTuplet(event)) {
      xml.open("notations");
      tuplet(event);
      xml.close();
    }
    xml.close();
  }

  private void grace(NoteHead head, int index, int count) {
    open(head, 0);
    xml.empty("grace", "slash", count == 1 ? "yes" : "no");
    pitch(head.pitch());
    xml.leaf("voice", voice);
    xml.leaf("type", count == 1 ? "eighth" : "16th");
    accidental(head);
    xml.leaf("staff", staff);
    for (int level = 1; level <= 2 && count > 1 && !frets(); level++) {
      xml.leaf(
          "beam", index == 0 ? "begin" : index + 1 == count ? "end" : "continue", "number", level);
    }
    if (frets()) {
      xml.open("notations");
      fret(head);
      xml.close();
    }
    xml.close();
  }

  private void note(WrittenEvent event, NoteHead head, boolean first) {
    open(head, event.tick());
    if (!first) {
      xml.empty("chord");
    }
    boolean drum = clef == Clef.PERCUSSION;
    DrumSound sound = DrumSound.of(head.note().pitch());
    if (drum) {
      unpitched(head.pitch());
    } else {
      pitch(head.pitch());
    }
    xml.leaf("duration", event.ticks());
    ties("tie", head);
    if (drum) {
      xml.empty("instrument", "id", MusicXmlWriter.drumId(part, sound));
    }
    xml.leaf("voice", voice);
    value(event.value());
    accidental(head);
    timeModification(event);
    if (!stem.isEmpty()) {
      xml.leaf("stem", stem);
    }
    if (drum && SHAPES.containsKey(sound.shape())) {
      xml.leaf("notehead", SHAPES.get(sound.shape()));
    }
    xml.leaf("staff", staff);
    for (int level = 0; first && !frets() && level < event.beams().size(); level++) {
      String role = EnumLabels.label(event.beams().get(level)).replace('-', ' ');
      xml.leaf("beam", role, "number", level + 1);
    }
    notations(event, head, first);
    xml.close();
  }

  private void notations(WrittenEvent event, NoteHead head, boolean first) {
    boolean tuplet = first && boundsTuplet(event);
    boolean marked = first && !frets() && !event.marks().isEmpty();
    if (!(tuplet || marked || frets() || head.tiedFrom() || head.tiedOn())) {
      return;
    }
    xml.open("notations");
    ties("tied", head);
    if (tuplet) {
      tuplet(event);
    }
    if (marked) {
      marks(event.marks());
    }
    if (frets()) {
      fret(head);
    }
    xml.close();
  }

  /** MusicXML has no roll. Irish tune books print it as a turn. */
  private void marks(Set<WrittenEvent.Mark> marks) {
    if (marks.contains(WrittenEvent.Mark.SLUR_START)
        || marks.contains(WrittenEvent.Mark.SLUR_STOP)) {
      xml.empty("slur", "type", marks.contains(WrittenEvent.Mark.SLUR_START) ? "start" : "stop");
    }
    if (marks.contains(WrittenEvent.Mark.FERMATA)) {
      xml.empty("fermata");
    }
    if (marks.contains(WrittenEvent.Mark.TRILL)) {
      xml.open("ornaments");
      xml.empty("trill-mark");
      xml.close();
    }
    if (marks.contains(WrittenEvent.Mark.ROLL) || marks.contains(WrittenEvent.Mark.CRANN)) {
      xml.open("ornaments");
      xml.empty("turn");
      if (marks.contains(WrittenEvent.Mark.CRANN)) {
        xml.leaf("other-ornament", "crann");
      }
      xml.close();
    }
    List<WrittenEvent.Mark> articulations =
        marks.stream().filter(ARTICULATIONS::containsKey).sorted().toList();
    if (!articulations.isEmpty()) {
      xml.open("articulations");
      articulations.forEach(mark -> xml.empty(requireNonNull(ARTICULATIONS.get(mark))));
      xml.close();
    }
  }

  private void pitch(SpeltPitch pitch) {
    xml.open("pitch");
    xml.leaf("step", pitch.step());
    if (pitch.alter() != 0) {
      xml.leaf("alter", pitch.alter());
    }
    // MusicXML has only octaves 0 to 9, which hold all that can be heard.
    xml.leaf("octave", Math.max(0, Math.min(9, pitch.octave())));
    xml.close();
  }

  private void value(NoteValue value) {
    xml.leaf("type", type(value));
    if (value.dotted()) {
      xml.empty("dot");
    }
  }

  private void accidental(NoteHead head) {
    if (head.accidental() && !frets()) {
      xml.leaf("accidental", ACCIDENTALS.get(head.pitch().alter() + 2));
    }
  }

  private void ties(String element, NoteHead head) {
    if (head.tiedFrom()) {
      xml.empty(element, "type", "stop");
    }
    if (head.tiedOn()) {
      xml.empty(element, "type", "start");
    }
  }

  private void timeModification(WrittenEvent event) {
    if (event.tuplet().isTuplet()) {
      xml.open("time-modification");
      xml.leaf("actual-notes", event.tuplet().actual());
      xml.leaf("normal-notes", event.tuplet().normal());
      xml.close();
    }
  }

  private static boolean boundsTuplet(WrittenEvent event) {
    return event.tuplet().first() || event.tuplet().last();
  }

  private void tuplet(WrittenEvent event) {
    if (event.tuplet().last()) {
      xml.empty("tuplet", "type", "stop");
    } else if (frets()) {
      xml.empty("tuplet", "type", "start", "bracket", "no", "show-number", "none");
    } else {
      xml.empty("tuplet", "type", "start");
    }
  }

  private void fret(NoteHead head) {
    xml.open("technical");
    xml.leaf("string", head.string());
    xml.leaf("fret", score.groups().get(part).fret(head));
    xml.close();
  }
}
