package dev.neume.score.writers;

import dev.neume.music.Key;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.Direction;
import dev.neume.score.sheet.Measure;
import dev.neume.score.sheet.Pitch;
import dev.neume.score.sheet.Score;
import dev.neume.score.sheet.Value;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Writes a score as LilyPond source: absolute pitches, one bar a line, each with a bar check. */
public final class LilyPond {
  private static final int TITLE_LINE_CHARACTERS = 48;

  private final StringBuilder out = new StringBuilder();
  private final Score score;

  private LilyPond(Score score) {
    this.score = score;
  }

  public static String write(Score score) {
    LilyPond writer = new LilyPond(score);
    writer.header();
    writer.timeline();
    writer.dynamics();
    writer.styles();
    writer.staves();
    return writer.out.toString();
  }

  /** A pitch in Dutch note names, where {@code c'} is middle C. */
  static String name(Pitch pitch) {
    return Character.toLowerCase(pitch.step())
        + (pitch.alter() > 0 ? "is" : "es").repeat(Math.abs(pitch.alter()))
        + (pitch.octave() > 3 ? "'" : ",").repeat(Math.abs(pitch.octave() - 3));
  }

  static String duration(Value value) {
    return value.denominator() + (value.dotted() ? "." : "");
  }

  /** Any length as one duration: a plain or dotted value, a triplet of one, or a scaled quarter. */
  static String duration(int ticks) {
    Optional<Value> plain = Value.of(ticks);
    Optional<Value> triplet = ticks % 2 == 0 ? Value.of(ticks * 3 / 2) : Optional.empty();
    int common = BigInteger.valueOf(ticks).gcd(BigInteger.valueOf(Metre.QUARTER)).intValue();
    String over = common == Metre.QUARTER ? "" : "/" + Metre.QUARTER / common;
    return plain
        .map(LilyPond::duration)
        .or(() -> triplet.map(value -> duration(value) + "*2/3"))
        .orElse("4*" + ticks / common + over);
  }

  /** Inside a quoted string only these two characters mean anything; Scheme cannot start there. */
  private static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  private void header() {
    String title = Titles.printable(score.title());
    out.append("\\version \"2.22.0\"\n\n\\header {\n");
    if (title.length() > TITLE_LINE_CHARACTERS) {
      out.append("  title = \\markup \\center-column {\n");
      Pattern.compile("(.{1,%1$d})(?: +|$)|.{%1$d}".replace("%1$d", "" + TITLE_LINE_CHARACTERS))
          .matcher(title)
          .results()
          .forEach(line -> out.append("    ").append(quoted(line.group().strip())).append('\n'));
      out.append("  }\n  pdftitle = ").append(quoted(title)).append('\n');
    } else if (!title.isBlank()) {
      out.append("  title = ").append(quoted(title)).append('\n');
    }
    out.append("  tagline = ##f\n}\n\n");
    out.append("#(set-global-staff-size ")
        .append(score.staves().size() > 1 ? 18 : 20)
        .append(")\n");
    out.append("\\paper {\n  indent = 8\n  top-margin = 12\n  bottom-margin = 12\n");
    out.append(
        "  left-margin = 15\n  right-margin = 15\n  markup-system-spacing.padding = 3\n}\n\n");
  }

  /** Signatures and tempo marks, which all staves share. */
  private void timeline() {
    Map<Integer, Direction.Tempo> tempos = new HashMap<>();
    for (Direction direction : score.directions()) {
      if (direction instanceof Direction.Tempo tempo) {
        tempos.put(tempo.tick(), tempo);
      }
    }
    out.append("global = {\n  \\numericTimeSignature\n");
    Bar before = null;
    for (int index = 0; index < score.bars().size(); index++) {
      Bar bar = score.bars().get(index);
      out.append("  ");
      if (before == null || before.key().fifths() != bar.key().fifths()) {
        Key key = bar.key();
        Pitch tonic = new Pitch(48 + Math.floorMod(7 * key.tonicFifths(), 12), key.tonicFifths());
        out.append(before == null ? "" : "\\bar \"||\" ").append("\\key ");
        out.append(name(tonic).replaceAll("[',]", ""))
            .append(key.minor() ? " \\minor " : " \\major ");
      }
      if (before == null || !before.signature().equals(bar.signature())) {
        out.append("\\time ").append(bar.signature()).append(' ');
      }
      if (bar.upbeat()) {
        out.append("\\partial ").append(duration(bar.ticks())).append(' ');
      }
      Direction.Tempo tempo = tempos.get(bar.tick());
      if (tempo != null) {
        out.append("\\tempo ").append(tempo.words().isEmpty() ? "" : quoted(tempo.words()) + " ");
        out.append(duration(tempo.beat())).append(" = ").append(tempo.perMinute()).append(' ');
      }
      new LilyPondVoice(out, score, false).silentBar(index);
      out.append("|\n");
      before = bar;
    }
    out.append("  \\bar \"|.\"\n}\n\n");
  }

  private void dynamics() {
    out.append("levels = {\n");
    int clock = 0;
    String level = "";
    for (Direction direction : score.directions()) {
      if (direction instanceof Direction.Dynamic dynamic) {
        space(dynamic.tick() - clock, level);
        clock = dynamic.tick();
        level = "\\" + dynamic.level();
      }
    }
    space(score.bars().get(score.bars().size() - 1).endTick() - clock, level);
    out.append("}\n\n");
  }

  private void styles() {
    int clock = 0;
    String words = "";
    for (Direction direction : score.directions()) {
      if (direction instanceof Direction.Style style) {
        out.append(words.isEmpty() ? "styles = {\n" : "");
        space(style.tick() - clock, words);
        clock = style.tick();
        words = "^\\markup \\italic " + quoted(style.words());
      }
    }
    if (!words.isEmpty()) {
      space(score.bars().get(score.bars().size() - 1).endTick() - clock, words);
      out.append("}\n\n");
    }
  }

  private void space(int ticks, String attached) {
    if (ticks > 0) {
      out.append("  s").append(duration(ticks)).append(attached).append('\n');
    }
  }

  private void staves() {
    boolean grand = score.staves().size() > 1;
    boolean frets = !score.tuning().isEmpty();
    out.append("\\score {\n  ")
        .append(grand ? "\\new PianoStaff " : frets ? "\\new StaffGroup " : "");
    out.append("<<\n");
    for (int s = 0; s < score.staves().size(); s++) {
      List<Measure> measures = score.staves().get(s).measures();
      out.append("    \\new Staff <<\n      \\global\n");
      if (s == 0 && score.directions().stream().anyMatch(Direction.Style.class::isInstance)) {
        out.append("      \\styles\n");
      }
      int voices = measures.stream().mapToInt(m -> m.voices().size()).max().orElse(1);
      for (int voice = 0; voice < voices; voice++) {
        out.append("      \\new Voice {\n");
        new LilyPondVoice(out, score, false).write(measures, voice);
        out.append("      }\n");
      }
      out.append("    >>\n").append(s == 0 ? "    \\new Dynamics \\levels\n" : "");
    }
    if (frets) {
      out.append("    \\new TabStaff \\with { stringTunings = \\stringTuning <");
      for (int string = score.tuning().size(); string > 0; string--) {
        out.append(name(Pitch.sharp(score.tuning().get(string - 1)))).append(string > 1 ? " " : "");
      }
      out.append("> } {\n");
      new LilyPondVoice(out, score, true).write(score.staves().get(0).measures(), 0);
      out.append("    }\n");
    }
    out.append("  >>\n  \\layout {\n    \\context { \\Score autoBeaming = ##f }\n  }\n}\n");
  }
}
