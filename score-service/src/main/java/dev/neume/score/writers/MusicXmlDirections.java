package dev.neume.score.writers;

import dev.neume.music.Chord;
import dev.neume.music.EnumLabels;
import dev.neume.score.sheet.ChordSymbol;
import dev.neume.score.sheet.Direction;
import dev.neume.score.sheet.Score;
import dev.neume.score.sheet.SpeltPitch;
import dev.neume.score.sheet.StaffGroup;
import dev.neume.score.sheet.WrittenEvent;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Writes what stands above and below one part's staves, each before the note that it falls in. */
final class MusicXmlDirections {
  private final XmlWriter xml;
  private final int lastStaff;
  private final Deque<Direction> upper = new ArrayDeque<>();
  private final Deque<Direction> pedals = new ArrayDeque<>();
  private final Deque<ChordSymbol> chords;

  MusicXmlDirections(XmlWriter xml, Score score, int part) {
    this.xml = xml;
    StaffGroup group = score.groups().get(part);
    lastStaff = group.staves().size();
    chords = new ArrayDeque<>(part == 0 ? score.chords() : List.of());
    score
        .directionsOf(part)
        .forEach(each -> (each instanceof Direction.Pedal ? pedals : upper).add(each));
  }

  /** Call it for each event of a staff's first voice, in order. */
  void before(WrittenEvent event, int staff) {
    while (staff == 1 && !upper.isEmpty() && upper.peek().tick() < event.endTick()) {
      direction(upper.pop(), event.tick(), staff);
    }
    while (staff == lastStaff && !pedals.isEmpty() && pedals.peek().tick() < event.endTick()) {
      direction(pedals.pop(), event.tick(), staff);
    }
    while (staff == 1 && !chords.isEmpty() && chords.peek().tick() < event.endTick()) {
      harmony(chords.pop(), event.tick());
    }
  }

  void octaveShift(int staff, String type) {
    xml.open("direction");
    xml.open("direction-type");
    xml.empty("octave-shift", "type", type, "size", 8, "number", staff);
    xml.close();
    xml.leaf("staff", staff);
    xml.close();
  }

  private void direction(Direction direction, int now, int staff) {
    boolean above = direction instanceof Direction.Tempo || direction instanceof Direction.Style;
    xml.open("direction", "placement", above ? "above" : "below");
    xml.open("direction-type");
    if (direction instanceof Direction.Tempo tempo) {
      metronome(tempo);
    } else if (direction instanceof Direction.Dynamic dynamic) {
      xml.open("dynamics");
      xml.empty(dynamic.level());
      xml.close();
    } else if (direction instanceof Direction.Style style) {
      xml.leaf("words", style.words(), "font-style", "italic");
    } else if (direction instanceof Direction.Hairpin hairpin) {
      xml.empty("wedge", "type", EnumLabels.label(hairpin.kind()));
    } else if (direction instanceof Direction.Pedal pedal) {
      xml.empty("pedal", "type", EnumLabels.label(pedal.kind()), "line", "yes");
    }
    xml.close();
    offset(direction.tick() - now);
    xml.leaf("staff", staff);
    if (direction instanceof Direction.Tempo tempo) {
      xml.empty("sound", "tempo", tempo.quartersAMinute());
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

  private void harmony(ChordSymbol symbol, int now) {
    xml.open("harmony");
    if (symbol.chord().isPresent()) {
      Chord chord = symbol.chord().get();
      ChordNames names = ChordNames.of(chord.quality());
      letter("root", SpeltPitch.ofFifths(chord.rootFifths()));
      xml.leaf("kind", names.musicXml(), "text", names.printed());
      if (chord.inversion() > 0) {
        letter("bass", ChordNames.bass(chord));
      }
    } else {
      // The schema asks for a root even where there is no chord.
      xml.open("root");
      xml.leaf("root-step", "C", "text", "");
      xml.close();
      xml.leaf("kind", "none", "text", "N.C.");
    }
    offset(symbol.tick() - now);
    xml.close();
  }

  private void letter(String element, SpeltPitch pitch) {
    xml.open(element);
    xml.leaf(element + "-step", pitch.step());
    if (pitch.alter() != 0) {
      xml.leaf(element + "-alter", pitch.alter());
    }
    xml.close();
  }

  private void offset(int ticks) {
    if (ticks > 0) {
      xml.leaf("offset", ticks);
    }
  }
}
