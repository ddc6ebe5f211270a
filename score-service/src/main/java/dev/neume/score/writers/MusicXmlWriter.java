package dev.neume.score.writers;

import dev.neume.music.EnumLabels;
import dev.neume.music.Tags;
import dev.neume.music.midi.GeneralMidi;
import dev.neume.score.sheet.DrumSound;
import dev.neume.score.sheet.Score;
import dev.neume.score.sheet.StaffGroup;
import java.util.List;

/** Writes a score as partwise MusicXML 4.0: a part for each player, with any tablature in it. */
public final class MusicXmlWriter {
  private static final String PROLOGUE =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" \
      "http://www.musicxml.org/dtds/partwise.dtd">
      """;

  /** A4, in millimetres. */
  private static final int PAGE_WIDTH = 210;

  private static final int PAGE_HEIGHT = 297;
  private static final int MARGIN = 14;
  private static final double MILLIMETRES_A_POINT = 25.4 / 72;
  private static final int TENTHS_A_STAFF = 40;

  private final XmlWriter xml = new XmlWriter(PROLOGUE);
  private final Score score;

  private MusicXmlWriter(Score score) {
    this.score = score;
  }

  public static String write(Score score) {
    MusicXmlWriter writer = new MusicXmlWriter(score);
    writer.xml.open("score-partwise", "version", "4.0");
    writer.identification();
    writer.page();
    writer.credits();
    writer.partList();
    for (int index = 0; index < score.groups().size(); index++) {
      new MusicXmlPart(writer.xml, score, index).write();
    }
    writer.xml.close();
    return writer.xml.toString();
  }

  static String partId(int index) {
    return "P" + (index + 1);
  }

  static String drumId(int part, DrumSound sound) {
    return partId(part) + "-I" + (sound.key() + 1);
  }

  private void identification() {
    Tags heading = score.heading();
    if (!heading.title().isEmpty()) {
      xml.open("work");
      xml.leaf("work-title", heading.title());
      xml.close();
    }
    xml.open("identification");
    if (!heading.composer().isEmpty()) {
      xml.leaf("creator", heading.composer(), "type", "composer");
    }
    if (!heading.artist().isEmpty()) {
      xml.leaf("creator", heading.artist(), "type", "artist");
    }
    xml.open("encoding");
    xml.leaf("software", "Neume");
    xml.empty("supports", "element", "accidental", "type", "yes");
    xml.empty("supports", "element", "beam", "type", "yes");
    xml.close();
    xml.close();
  }

  private void page() {
    xml.open("defaults");
    xml.open("scaling");
    xml.leaf("millimeters", Math.round(100 * score.staffPoints() * MILLIMETRES_A_POINT) / 100.0);
    xml.leaf("tenths", TENTHS_A_STAFF);
    xml.close();
    xml.open("page-layout");
    xml.leaf("page-height", tenths(PAGE_HEIGHT));
    xml.leaf("page-width", tenths(PAGE_WIDTH));
    xml.open("page-margins", "type", "both");
    List.of("left", "right", "top", "bottom")
        .forEach(side -> xml.leaf(side + "-margin", tenths(MARGIN)));
    xml.close();
    xml.close();
    xml.close();
  }

  /** Programs print a title and a composer of their own accord, but an artist only as a credit. */
  private void credits() {
    Tags heading = score.heading();
    if (!heading.artist().isEmpty()) {
      credit("title", heading.title(), 0, 22);
      credit("subtitle", heading.artist(), 10, 14);
      credit("composer", heading.composer(), 20, 11);
    }
  }

  private void credit(String type, String text, int millimetresDown, int points) {
    if (text.isEmpty()) {
      return;
    }
    boolean right = type.equals("composer");
    xml.open("credit", "page", 1);
    xml.leaf("credit-type", type);
    xml.leaf(
        "credit-words",
        text,
        "default-x",
        tenths(right ? PAGE_WIDTH - MARGIN : PAGE_WIDTH / 2),
        "default-y",
        tenths(PAGE_HEIGHT - MARGIN - millimetresDown),
        "font-size",
        points,
        "justify",
        right ? "right" : "center",
        "valign",
        right ? "bottom" : "top");
    xml.close();
  }

  private long tenths(int millimetres) {
    return Math.round(millimetres / MILLIMETRES_A_POINT / score.staffPoints() * TENTHS_A_STAFF);
  }

  private void partList() {
    List<StaffGroup> groups = score.groups();
    xml.open("part-list");
    int pitched = 0;
    for (int index = 0; index < groups.size(); index++) {
      boolean joinsAbove = score.bracketedWithNext(index - 1);
      if (score.bracketedWithNext(index) && !joinsAbove) {
        xml.open("part-group", "type", "start");
        xml.leaf("group-symbol", "bracket");
        xml.close();
      }
      scorePart(index, groups.get(index).isPercussion() ? 0 : pitched++);
      if (joinsAbove && !score.bracketedWithNext(index)) {
        xml.empty("part-group", "type", "stop");
      }
    }
    xml.close();
  }

  private void scorePart(int index, int pitchedBefore) {
    StaffGroup group = score.groups().get(index);
    xml.open("score-part", "id", partId(index));
    if (score.groups().size() == 1) {
      xml.leaf("part-name", group.name(), "print-object", "no");
    } else {
      xml.leaf("part-name", group.name());
      xml.leaf("part-abbreviation", group.shortName());
    }
    List<DrumSound> sounds = group.drumSounds();
    for (DrumSound sound : sounds) {
      instrument(drumId(index, sound), EnumLabels.label(sound).replace('-', ' '));
    }
    for (DrumSound sound : sounds) {
      xml.open("midi-instrument", "id", drumId(index, sound));
      xml.leaf("midi-channel", GeneralMidi.DRUM_CHANNEL + 1);
      xml.leaf("midi-program", 1);
      xml.leaf("midi-unpitched", sound.key() + 1);
      xml.close();
    }
    if (!group.isPercussion()) {
      instrument(partId(index) + "-I1", group.name());
      xml.open("midi-instrument", "id", partId(index) + "-I1");
      xml.leaf("midi-channel", GeneralMidi.pitchedChannel(pitchedBefore) + 1);
      xml.leaf("midi-program", group.program() + 1);
      xml.close();
    }
    xml.close();
  }

  private void instrument(String id, String name) {
    xml.open("score-instrument", "id", id);
    xml.leaf("instrument-name", name);
    xml.close();
  }
}
