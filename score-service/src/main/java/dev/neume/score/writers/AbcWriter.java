package dev.neume.score.writers;

import dev.neume.music.Key;
import dev.neume.music.Tags;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.Clef;
import dev.neume.score.sheet.Direction;
import dev.neume.score.sheet.NoteValue;
import dev.neume.score.sheet.Score;
import dev.neume.score.sheet.StaffGroup;
import dev.neume.score.sheet.WrittenEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Writes a score as one tune in ABC 2.1. ABC has no tablature or octave lines. */
public final class AbcWriter {
  private static final int BARS_A_LINE = 4;

  /** A line of text is a line of the page, which holds four bars of a reel and an upbeat. */
  private static final int MOMENTS_A_LINE = 34;

  /** The players' names, and each chord symbol, take the room of so many moments. */
  private static final int NAME_MOMENTS = 8;

  private static final int SYMBOL_MOMENTS = 1;

  private AbcWriter() {}

  @SuppressWarnings("OrphanedFormatString") // ABC starts its version line with a percent sign.
  public static String write(Score score) {
    StringBuilder out = new StringBuilder("%abc-2.1\nX:1\n");
    header(out, score);
    List<AbcVoice> voices = new ArrayList<>();
    List<String> systems = new ArrayList<>();
    for (int g = 0; g < score.groups().size(); g++) {
      StaffGroup group = score.groups().get(g);
      List<String> staves = new ArrayList<>();
      for (int s = 0; s < group.staves().size(); s++) {
        int number = voices.size() + 1;
        int count = group.staves().get(s).voiceCount();
        staves.add(count > 1 ? "(" + number + " " + (number + 1) + ")" : String.valueOf(number));
        for (int voice = 0; voice < count; voice++) {
          voices.add(new AbcVoice(out, score, g, s, voice));
        }
      }
      systems.add(staves.size() > 1 ? "{" + String.join(" | ", staves) + "}" : staves.get(0));
    }
    Clef clef = score.staves().get(0).measures().get(0).clef();
    boolean single = voices.size() == 1 && clef != Clef.PERCUSSION;
    if (!single) {
      out.append("%%score ").append(String.join(" ", systems)).append('\n');
      for (int v = 0; v < voices.size(); v++) {
        out.append("V:").append(v + 1).append(' ').append(voices.get(v).properties()).append('\n');
      }
    }
    out.append("K:").append(key(score.bars().get(0).key()));
    out.append(single && clef != Clef.TREBLE ? " " + voices.get(0).properties() : "").append('\n');
    for (int v = 0;
        v < voices.size() && (score.groups().size() > 1 || clef == Clef.PERCUSSION);
        v++) {
      out.append("V:").append(v + 1).append('\n');
      voices.get(v).sounds();
    }
    body(out, score, voices, single);
    return out.toString();
  }

  private static void header(StringBuilder out, Score score) {
    Tags heading = score.heading();
    out.append("T:").append(text(heading.title())).append('\n');
    out.append(heading.artist().isEmpty() ? "" : "T:" + text(heading.artist()) + "\n");
    out.append(heading.composer().isEmpty() ? "" : "C:" + text(heading.composer()) + "\n");
    out.append("M:").append(score.bars().get(0).signature()).append("\nL:1/8\n");
    out.append("Q:").append(tempo(score.tempos().get(0))).append('\n');
  }

  private static void body(StringBuilder out, Score score, List<AbcVoice> voices, boolean single) {
    NavigableSet<Integer> symbols = new TreeSet<>();
    score.chords().forEach(symbol -> symbols.add(symbol.tick()));
    for (int from = 0; from < score.bars().size(); ) {
      int to = endOfLine(score, from, symbols);
      int next = from;
      for (int v = 0; v < voices.size(); v++) {
        out.append(single ? "" : "[V:" + (v + 1) + "] ");
        for (next = from; next < to; ) {
          int bars = single ? score.barsAt(next) : 1;
          voices.get(v).bar(next, bars);
          next += bars;
          out.append(next < to ? ' ' : '\n');
        }
      }
      from = next;
    }
  }

  private static int endOfLine(Score score, int from, NavigableSet<Integer> symbols) {
    int upbeat = from == 0 && score.bars().get(0).upbeat() ? 1 : 0;
    int last = Math.min(score.bars().size(), from + upbeat + BARS_A_LINE);
    long moments = score.groups().size() > 1 ? NAME_MOMENTS : 0;
    for (int index = from; index < last; index++) {
      Bar bar = score.bars().get(index);
      moments += (long) SYMBOL_MOMENTS * symbols.subSet(bar.tick(), bar.endTick()).size();
      moments +=
          score.voicesAt(index).flatMap(List::stream).map(WrittenEvent::tick).distinct().count();
      if (moments > MOMENTS_A_LINE && index > from) {
        return index;
      }
    }
    return last;
  }

  static String key(Key key) {
    return key.toString().replace(" major", "").replace(" minor", "m");
  }

  static String tempo(Direction.Tempo tempo) {
    NoteValue beat = tempo.beat();
    return (tempo.words().isEmpty() ? "" : '"' + tempo.words() + "\" ")
        + (beat.dotted() ? "3/" + 2 * beat.denominator() : "1/" + beat.denominator())
        + "="
        + tempo.perMinute();
  }

  /** In a field, these would start an escape, a comment, an entity and a change of font. */
  static String text(String words) {
    return words.replace("\\", "\\\\").replace("%", "\\%").replace("&", "\\&").replace("$", "$$");
  }
}
