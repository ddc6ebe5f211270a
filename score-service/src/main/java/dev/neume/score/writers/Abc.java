package dev.neume.score.writers;

import dev.neume.music.Key;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.Clef;
import dev.neume.score.sheet.Direction;
import dev.neume.score.sheet.Event;
import dev.neume.score.sheet.Score;
import dev.neume.score.sheet.Staff;
import dev.neume.score.sheet.Value;
import java.util.ArrayList;
import java.util.List;

/** Writes a score as one tune in ABC 2.1. ABC has no tablature or octave lines. */
public final class Abc {
  private static final int BARS_A_LINE = 4;

  /** A line of text is a line of the page, which holds four bars of a reel and an upbeat. */
  private static final int MOMENTS_A_LINE = 34;

  private Abc() {}

  @SuppressWarnings("OrphanedFormatString") // ABC starts its version line with a percent sign.
  public static String write(Score score) {
    StringBuilder out = new StringBuilder("%abc-2.1\nX:1\n");
    Bar first = score.bars().get(0);
    out.append("T:").append(text(score.title())).append('\n');
    out.append("M:").append(first.signature()).append("\nL:1/8\n");
    for (Direction direction : score.directions()) {
      if (direction instanceof Direction.Tempo tempo && tempo.tick() == 0) {
        out.append("Q:").append(tempo(tempo)).append('\n');
      }
    }
    List<AbcVoice> voices = new ArrayList<>();
    List<String> groups = new ArrayList<>();
    for (Staff staff : score.staves()) {
      boolean two = staff.measures().stream().anyMatch(measure -> measure.voices().size() > 1);
      int number = voices.size() + 1;
      groups.add(two ? "(" + number + " " + (number + 1) + ")" : String.valueOf(number));
      for (int voice = 0; voice < (two ? 2 : 1); voice++) {
        List<Direction> directions = voices.isEmpty() ? score.directions() : List.of();
        voices.add(new AbcVoice(out, score, staff, voice, directions));
      }
    }
    boolean single = voices.size() == 1;
    if (!single) {
      out.append("%%score {").append(String.join(" | ", groups)).append("}\n");
      for (int v = 0; v < voices.size(); v++) {
        out.append("V:").append(v + 1).append(' ').append(voices.get(v).clefAt(0)).append('\n');
      }
    }
    out.append("K:").append(key(first.key()));
    boolean treble = score.staves().get(0).measures().get(0).clef() == Clef.TREBLE;
    out.append(single && !treble ? " " + voices.get(0).clefAt(0) : "").append('\n');
    for (int from = 0; from < score.bars().size(); ) {
      int to = endOfLine(score, from);
      for (int v = 0; v < voices.size(); v++) {
        out.append(single ? "" : "[V:" + (v + 1) + "] ");
        for (int index = from; index < to; index++) {
          voices.get(v).bar(index);
          out.append(index + 1 < to ? ' ' : '\n');
        }
      }
      from = to;
    }
    return out.toString();
  }

  private static int endOfLine(Score score, int from) {
    int upbeat = from == 0 && score.bars().get(0).upbeat() ? 1 : 0;
    int last = Math.min(score.bars().size(), from + upbeat + BARS_A_LINE);
    long moments = 0;
    for (int index = from; index < last; index++) {
      moments += score.voicesAt(index).flatMap(List::stream).map(Event::tick).distinct().count();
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
    Value beat = tempo.beat();
    return (tempo.words().isEmpty() ? "" : '"' + tempo.words() + "\" ")
        + (beat.dotted() ? "3/" + 2 * beat.denominator() : "1/" + beat.denominator())
        + "="
        + tempo.perMinute();
  }

  /** In a field, these would start an escape, a comment, an entity and a change of font. */
  private static String text(String title) {
    return Titles.printable(title)
        .strip()
        .replace("\\", "\\\\")
        .replace("%", "\\%")
        .replace("&", "\\&")
        .replace("$", "$$");
  }
}
