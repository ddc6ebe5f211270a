package dev.neume.score.writers;

import dev.neume.music.Chord;
import dev.neume.music.EnumLabels;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.ChordSymbol;
import dev.neume.score.sheet.Clef;
import dev.neume.score.sheet.Direction;
import dev.neume.score.sheet.DrumSound;
import dev.neume.score.sheet.NoteHead;
import dev.neume.score.sheet.NoteValue;
import dev.neume.score.sheet.Score;
import dev.neume.score.sheet.SpeltPitch;
import dev.neume.score.sheet.StaffBar;
import dev.neume.score.sheet.StaffGroup;
import dev.neume.score.sheet.WrittenEvent;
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
  private final List<StaffBar> measures;
  private final int voice;
  private final StaffGroup group;
  private final boolean named;
  private final Deque<Direction> directions = new ArrayDeque<>();
  private final Deque<ChordSymbol> chords = new ArrayDeque<>();
  private String hairpin = "";

  /**
   * For each letter that has had a sign in this bar, the pitch that every reader now takes it for,
   * or -1. Readers differ on whether a sign holds in other octaves, and after a grace note.
   */
  private final Map<Character, Integer> signed = new HashMap<>();

  /** The player, that player's staff and its voice are each counted from 0. */
  AbcVoice(StringBuilder out, Score score, int player, int staff, int voice) {
    this.out = out;
    this.score = score;
    this.voice = voice;
    group = score.groups().get(player);
    measures = group.staves().get(staff).measures();
    named = score.groups().size() > 1 && staff == 0 && voice == 0;
    for (Direction direction : voice == 0 ? score.directionsOf(player) : List.<Direction>of()) {
      if (staff == (direction instanceof Direction.Pedal ? group.staves().size() - 1 : 0)) {
        directions.add(direction);
      }
    }
    if (player == 0 && staff == 0 && voice == 0) {
      chords.addAll(score.chords());
    }
  }

  /** What follows the voice's number where it is declared. */
  String properties() {
    String names = " name=" + quoted(group.name()) + " subname=" + quoted(group.shortName());
    String stems = voice == 0 ? " stem=up" : " stem=down";
    return clefAt(0) + (named ? names : "") + (group.isPercussion() ? stems : "");
  }

  /** The lines that tell a player program what this voice sounds like. */
  void sounds() {
    if (!group.isPercussion()) {
      out.append("%%MIDI program ").append(group.program()).append("\n%%MIDI gchordoff\n");
      return;
    }
    out.append("K:none\n%%MIDI channel 10\n");
    for (DrumSound sound : group.drumSounds()) {
      out.append("%%MIDI drummap ");
      drum(sound);
      out.append(' ').append(sound.key()).append('\n');
    }
  }

  private static String quoted(String name) {
    return '"' + AbcWriter.text(name.replace('"', '\'').replace('\\', '/')) + '"';
  }

  private String clefAt(int index) {
    Clef clef = measures.get(index).clef();
    return switch (clef) {
      case PERCUSSION -> "clef=perc";
      case TREBLE_8_UP -> "clef=treble+8";
      default -> "clef=" + EnumLabels.label(clef);
    };
  }

  /**
   * @param bars more than one for a multi-bar rest
   */
  void bar(int index, int bars) {
    Bar bar = score.bars().get(index);
    if (index > 0) {
      changes(index);
    }
    signed.clear();
    List<List<WrittenEvent>> voices = measures.get(index).voices();
    if (bars > 1) {
      String words = words(bar.endTick());
      out.append(symbols(bar.endTick(), "")).append(words).append('Z').append(bars).append(' ');
    } else if (voice >= voices.size()) {
      silence('x', bar.ticks());
      out.append(' ');
    } else {
      for (int i = 0; i < voices.get(voice).size(); i++) {
        event(index, voices.get(voice), i);
      }
    }
    out.append(index + bars == measures.size() ? "|]" : "|");
  }

  private void changes(int index) {
    Bar bar = score.bars().get(index);
    Bar before = score.bars().get(index - 1);
    if (before.key().fifths() != bar.key().fifths() && !group.isPercussion()) {
      out.append("[K:").append(AbcWriter.key(bar.key())).append("] ");
    }
    if (measures.get(index - 1).clef() != measures.get(index).clef()) {
      out.append("[K:").append(clefAt(index)).append("] ");
    }
    if (!before.signature().equals(bar.signature())) {
      out.append("[M:").append(bar.signature()).append("] ");
    }
  }

  /** Writes any tempo marks before a tick, and returns the other directions. */
  private String words(int until) {
    StringBuilder words = new StringBuilder();
    while (!directions.isEmpty() && directions.peek().tick() < until) {
      Direction direction = directions.pop();
      if (direction instanceof Direction.Tempo tempo && tempo.tick() > 0) {
        out.append("[Q:").append(AbcWriter.tempo(tempo)).append("] ");
      } else if (direction instanceof Direction.Dynamic dynamic) {
        words.append('!').append(dynamic.level()).append('!');
      } else if (direction instanceof Direction.Style style) {
        words.insert(0, "\"^" + style.words() + '"');
      } else if (direction instanceof Direction.Pedal pedal) {
        words.append(pedal.kind() == Direction.Pedal.Kind.STOP ? "!ped-up!" : "!ped!");
      } else if (direction instanceof Direction.Hairpin sign) {
        boolean stops = sign.kind() == Direction.Hairpin.Kind.STOP;
        hairpin = stops ? hairpin : EnumLabels.label(sign.kind());
        words.append('!').append(hairpin).append(stops ? ")!" : "(!");
      }
    }
    return words.toString();
  }

  /** The chord symbols before a tick, each followed by what it stands on. */
  private String symbols(int until, String holder) {
    StringBuilder symbols = new StringBuilder();
    while (!chords.isEmpty() && chords.peek().tick() < until) {
      String name = chords.pop().chord().map(AbcVoice::name).orElse("^N.C.");
      symbols.append('"').append(name).append('"').append(holder);
    }
    return symbols.toString();
  }

  private static String name(Chord chord) {
    return SpeltPitch.ofFifths(chord.rootFifths()).name()
        + ChordNames.of(chord.quality()).printed()
        + (chord.inversion() > 0 ? "/" + ChordNames.bass(chord).name() : "");
  }

  private void event(int index, List<WrittenEvent> events, int place) {
    WrittenEvent event = events.get(place);
    String words = symbols(event.tick() + 1, "") + words(event.endTick());
    WrittenEvent.InTuplet tuplet = event.tuplet();
    if (tuplet.first()) {
      int count = 1;
      while (!events.get(place + count - 1).tuplet().last()) {
        count++;
      }
      out.append('(').append(tuplet.actual());
      out.append(count == 3 && tuplet.actual() == 3 ? "" : ":" + tuplet.normal() + ":" + count);
    }
    out.append(event.marks().contains(WrittenEvent.Mark.SLUR_START) ? "(" : "");
    if (!event.graces().isEmpty()) {
      out.append(event.graces().size() == 1 ? "{/" : "{");
      event.graces().forEach(grace -> pitch(index, grace, true));
      out.append('}');
    }
    out.append(event.marks().contains(WrittenEvent.Mark.CRANN) ? "\"^cr.\"" : "").append(words);
    event.marks().stream().sorted().forEach(mark -> out.append(decoration(mark)));
    sound(index, event);
    out.append(event.marks().contains(WrittenEvent.Mark.SLUR_STOP) ? ")" : "");
    // A chord that changes under a held note stands on a spacer after it.
    out.append(symbols(event.endTick(), "y"));
    boolean beamed = !event.beams().isEmpty() && event.beams().get(0) != WrittenEvent.Beam.END;
    out.append(beamed ? "" : " ");
  }

  private void sound(int index, WrittenEvent event) {
    List<NoteHead> heads = event.heads();
    if (event.kind() == WrittenEvent.Kind.BAR_REST) {
      silence('z', event.ticks());
      return;
    }
    if (heads.isEmpty()) {
      out.append(event.kind() == WrittenEvent.Kind.SPACE ? 'x' : 'z');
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
      int piece = Math.min(left, 3 * NoteValue.WHOLE / 2);
      while (piece > NoteValue.SHORTEST && NoteValue.of(piece).isEmpty()) {
        piece--;
      }
      out.append(sign).append(length(piece));
      left -= piece;
    }
  }

  /** Under the percussion clef a sharp draws a cross for a head, and a flat a circled cross. */
  private void drum(DrumSound sound) {
    out.append(
        switch (sound.shape()) {
          case NORMAL -> "";
          case CROSS -> "^";
          case CIRCLED_CROSS, DIAMOND, TRIANGLE -> "_";
        });
    letter(sound.place(), 0);
  }

  private void letter(SpeltPitch pitch, int octaveChange) {
    int octave = pitch.octave() - octaveChange;
    out.append(octave > 4 ? Character.toLowerCase(pitch.step()) : pitch.step());
    out.append(octave > 4 ? "'".repeat(octave - 5) : ",".repeat(4 - octave));
  }

  private void pitch(int index, NoteHead head, boolean grace) {
    if (group.isPercussion()) {
      drum(DrumSound.of(head.note().pitch()));
      return;
    }
    SpeltPitch pitch = head.pitch();
    int sharps = score.bars().get(index).key().fifths();
    boolean inKey = Math.floorDiv(pitch.fifths() + 1 - sharps, 7) == 0;
    Integer known = signed.get(pitch.step());
    if (head.accidental() || (known == null ? !inKey : known != pitch.midi())) {
      out.append(ACCIDENTALS.get(pitch.alter() + 2));
      signed.put(pitch.step(), grace ? -1 : pitch.midi());
    }
    letter(pitch, measures.get(index).clef().octaveChange());
  }

  private static String decoration(WrittenEvent.Mark mark) {
    return switch (mark) {
      case ACCENT -> "!>!";
      case MARCATO -> "!marcato!";
      case STACCATO -> ".";
      case TENUTO -> "!tenuto!";
      case ROLL, CRANN -> "~";
      case TRILL -> "!trill!";
      case FERMATA -> "!fermata!";
      case SLUR_START, SLUR_STOP -> "";
      case BREATH -> "!breath!";
    };
  }

  private static String length(int ticks) {
    int common = BigInteger.valueOf(ticks).gcd(BigInteger.valueOf(UNIT_TICKS)).intValue();
    return (ticks == common ? "" : String.valueOf(ticks / common))
        + (common == UNIT_TICKS ? "" : "/" + UNIT_TICKS / common);
  }
}
