package dev.neume.score.writers;

import dev.neume.music.Choices;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.Direction;
import dev.neume.score.sheet.Event;
import dev.neume.score.sheet.Head;
import dev.neume.score.sheet.Measure;
import dev.neume.score.sheet.Pitch;
import dev.neume.score.sheet.Score;
import dev.neume.score.sheet.Staff;
import dev.neume.score.sheet.Value;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes one voice of a staff as ABC, bar by bar and in order. */
final class AbcVoice {
  private static final int UNIT_TICKS = Metre.QUARTER / 2;
  private static final List<String> ACCIDENTALS = List.of("__", "_", "=", "^", "^^");

  private final StringBuilder out;
  private final Score score;
  private final List<Measure> measures;
  private final int voice;
  private final Deque<Direction> directions;

  /**
   * For each letter that has had a sign in this bar, the pitch that every reader now takes it for,
   * or -1. Readers differ on whether a sign holds in other octaves, and after a grace note.
   */
  private final Map<Character, Integer> signed = new HashMap<>();

  AbcVoice(StringBuilder out, Score score, Staff staff, int voice, List<Direction> directions) {
    this.out = out;
    this.score = score;
    this.measures = staff.measures();
    this.voice = voice;
    this.directions = new ArrayDeque<>(directions);
  }

  String clefAt(int index) {
    return "clef=" + Choices.label(measures.get(index).clef());
  }

  void bar(int index) {
    Bar bar = score.bars().get(index);
    if (index > 0) {
      changes(index);
    }
    signed.clear();
    List<List<Event>> voices = measures.get(index).voices();
    if (voice >= voices.size()) {
      silence('x', bar.ticks());
      out.append(' ');
    } else {
      for (int i = 0; i < voices.get(voice).size(); i++) {
        event(index, voices.get(voice), i);
      }
    }
    out.append(index + 1 == measures.size() ? "|]" : "|");
  }

  private void changes(int index) {
    Bar bar = score.bars().get(index);
    Bar before = score.bars().get(index - 1);
    if (before.key().fifths() != bar.key().fifths()) {
      out.append("[K:").append(Abc.key(bar.key())).append("] ");
    }
    if (measures.get(index - 1).clef() != measures.get(index).clef()) {
      out.append("[K:").append(clefAt(index)).append("] ");
    }
    if (!before.signature().equals(bar.signature())) {
      out.append("[M:").append(bar.signature()).append("] ");
    }
  }

  private void event(int index, List<Event> events, int place) {
    Event event = events.get(place);
    StringBuilder words = new StringBuilder();
    while (!directions.isEmpty() && directions.peek().tick() < event.endTick()) {
      Direction direction = directions.pop();
      if (direction instanceof Direction.Tempo tempo && tempo.tick() > 0) {
        out.append("[Q:").append(Abc.tempo(tempo)).append("] ");
      } else if (direction instanceof Direction.Dynamic dynamic) {
        words.append('!').append(dynamic.level()).append('!');
      } else if (direction instanceof Direction.Style style) {
        words.insert(0, "\"^" + style.words() + '"');
      }
    }
    if (event.triplet() == Event.Triplet.FIRST) {
      int count = 1;
      while (events.get(place + count - 1).triplet() != Event.Triplet.LAST) {
        count++;
      }
      out.append(count == 3 ? "(3" : "(3:2:" + count);
    }
    if (!event.graces().isEmpty()) {
      out.append(event.graces().size() == 1 ? "{/" : "{");
      event.graces().forEach(grace -> pitch(index, grace, true));
      out.append('}');
    }
    out.append(event.marks().contains(Event.Mark.CRANN) ? "\"^cr.\"" : "").append(words);
    event.marks().stream().sorted().forEach(mark -> out.append(decoration(mark)));
    sound(index, event);
    boolean beamed = !event.beams().isEmpty() && event.beams().get(0) != Event.Beam.END;
    out.append(beamed ? "" : " ");
  }

  private void sound(int index, Event event) {
    List<Head> heads = event.heads();
    if (event.kind() == Event.Kind.BAR_REST) {
      silence('z', event.ticks());
      return;
    }
    if (heads.isEmpty()) {
      out.append(event.kind() == Event.Kind.SPACE ? 'x' : 'z');
    } else {
      out.append(heads.size() > 1 ? "[" : "");
      heads.forEach(head -> pitch(index, head, false));
      out.append(heads.size() > 1 ? "]" : "");
    }
    out.append(length(event.value().ticks()));
    out.append(!heads.isEmpty() && heads.get(0).tiedOn() ? "-" : "");
  }

  /** A bar's length need not be one value, and engravers refuse a rest that is none. */
  private void silence(char sign, int ticks) {
    for (int left = ticks; left > 0; ) {
      int piece = left;
      while (piece > Value.SHORTEST && Value.of(piece).isEmpty()) {
        piece--;
      }
      out.append(sign).append(length(piece));
      left -= piece;
    }
  }

  private void pitch(int index, Head head, boolean grace) {
    Pitch pitch = head.pitch();
    int sharps = score.bars().get(index).key().fifths();
    boolean inKey = Math.floorDiv(pitch.fifths() + 1 - sharps, 7) == 0;
    Integer known = signed.get(pitch.step());
    if (head.accidental() || (known == null ? !inKey : known != pitch.midi())) {
      out.append(ACCIDENTALS.get(pitch.alter() + 2));
      signed.put(pitch.step(), grace ? -1 : pitch.midi());
    }
    int octave = pitch.octave() - measures.get(index).clef().octaveChange();
    out.append(octave > 4 ? Character.toLowerCase(pitch.step()) : pitch.step());
    out.append(octave > 4 ? "'".repeat(octave - 5) : ",".repeat(4 - octave));
  }

  private static String decoration(Event.Mark mark) {
    return switch (mark) {
      case ACCENT -> "!>!";
      case MARCATO -> "!marcato!";
      case STACCATO -> ".";
      case TENUTO -> "!tenuto!";
      case ROLL, CRANN -> "~";
      case BREATH -> "!breath!";
    };
  }

  private static String length(int ticks) {
    int common = BigInteger.valueOf(ticks).gcd(BigInteger.valueOf(UNIT_TICKS)).intValue();
    return (ticks == common ? "" : String.valueOf(ticks / common))
        + (common == UNIT_TICKS ? "" : "/" + UNIT_TICKS / common);
  }
}
