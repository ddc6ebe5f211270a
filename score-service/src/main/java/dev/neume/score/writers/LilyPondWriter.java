package dev.neume.score.writers;

import dev.neume.music.Arrangement;
import dev.neume.music.Chord;
import dev.neume.music.Key;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.ChordSymbol;
import dev.neume.score.sheet.Direction;
import dev.neume.score.sheet.NoteValue;
import dev.neume.score.sheet.Score;
import dev.neume.score.sheet.SpeltPitch;
import dev.neume.score.sheet.StaffGroup;
import java.math.BigInteger;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes a score as LilyPond source: absolute pitches, one bar a line, each with a bar check. */
public final class LilyPondWriter {
  private static final int TITLE_LINE_CHARACTERS = 48;

  private final StringBuilder out = new StringBuilder();
  private final Score score;

  private LilyPondWriter(Score score) {
    this.score = score;
  }

  public static String write(Score score) {
    LilyPondWriter writer = new LilyPondWriter(score);
    writer.header();
    writer.timeline();
    writer.chords();
    writer.staves();
    return writer.out.toString();
  }

  /** A pitch in Dutch note names, where {@code c'} is middle C. */
  static String name(SpeltPitch pitch) {
    return Character.toLowerCase(pitch.step())
        + (pitch.alter() > 0 ? "is" : "es").repeat(Math.abs(pitch.alter()))
        + (pitch.octave() > 3 ? "'" : ",").repeat(Math.abs(pitch.octave() - 3));
  }

  /** The same without its octave. */
  private static String letter(SpeltPitch pitch) {
    return name(pitch).replaceAll("[',]", "");
  }

  static String duration(NoteValue value) {
    return value.denominator() + (value.dotted() ? "." : "");
  }

  /** Any length as one duration: a plain or dotted value, a triplet of one, or a scaled quarter. */
  static String duration(int ticks) {
    Optional<NoteValue> plain = NoteValue.of(ticks);
    Optional<NoteValue> triplet = ticks % 2 == 0 ? NoteValue.of(ticks * 3 / 2) : Optional.empty();
    int common = BigInteger.valueOf(ticks).gcd(BigInteger.valueOf(Metre.QUARTER)).intValue();
    String over = common == Metre.QUARTER ? "" : "/" + Metre.QUARTER / common;
    return plain
        .map(LilyPondWriter::duration)
        .or(() -> triplet.map(value -> duration(value) + "*2/3"))
        .orElse("4*" + ticks / common + over);
  }

  /** Inside a quoted string only these two characters mean anything; Scheme cannot start there. */
  static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  private void header() {
    String title = score.heading().title();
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
    field("subtitle", score.heading().artist());
    field("composer", score.heading().composer());
    out.append("  tagline = ##f\n}\n\n");
    out.append("#(set-global-staff-size ").append(score.staffPoints()).append(")\n");
    out.append("\\paper {\n").append(indents()).append("  top-margin = 12\n  bottom-margin = 12\n");
    out.append("  left-margin = 15\n  right-margin = 15\n  markup-system-spacing.padding = 3\n");
    if (score.groups().size() > 1 || !score.chords().isEmpty()) {
      out.append("  system-system-spacing.padding = ").append(score.groups().size() > 1 ? 5 : 3);
      out.append('\n');
    }
    out.append("}\n\n");
  }

  private void field(String name, String text) {
    if (!text.isEmpty()) {
      out.append("  ").append(name).append(" = ").append(quoted(text)).append('\n');
    }
  }

  /**
   * In millimetres: room for the players' names, whose letters are as wide as the staves are tall.
   */
  private String indents() {
    if (score.groups().size() == 1) {
      return "  indent = " + (score.arrangement() == Arrangement.LEAD_SHEET ? 0 : 8) + "\n";
    }
    ToIntFunction<Function<StaffGroup, String>> room =
        name ->
            3
                + score.groups().stream().map(name).mapToInt(String::length).max().orElse(0)
                    * score.staffPoints()
                    / 9;
    return "  indent = "
        + room.applyAsInt(StaffGroup::name)
        + "\n  short-indent = "
        + room.applyAsInt(StaffGroup::shortName)
        + "\n";
  }

  /** Signatures and tempo marks, which all staves share. */
  private void timeline() {
    NavigableMap<Integer, Direction.Tempo> tempos = new TreeMap<>();
    score.tempos().forEach(tempo -> tempos.put(tempo.tick(), tempo));
    out.append("global = {\n  \\numericTimeSignature\n");
    for (int index = 0; index < score.bars().size(); index += score.barsAt(index)) {
      Bar bar = score.bars().get(index);
      out.append("  ");
      signatures(index == 0 ? null : score.bars().get(index - 1), bar);
      Optional.ofNullable(tempos.get(bar.tick())).ifPresent(this::tempo);
      LilyPondVoice.graceTime(out, score, index);
      int clock = bar.tick();
      for (Direction.Tempo tempo : tempos.subMap(bar.tick() + 1, bar.endTick()).values()) {
        out.append('s').append(duration(tempo.tick() - clock)).append(' ');
        tempo(tempo);
        clock = tempo.tick();
      }
      int end = bar.tick() + score.barsAt(index) * bar.ticks();
      out.append('s').append(duration(end - clock)).append(" |\n");
    }
    out.append("  \\bar \"|.\"\n}\n\n");
  }

  private void signatures(@Nullable Bar before, Bar bar) {
    Key key = bar.key();
    if (before == null || before.key().fifths() != key.fifths()) {
      out.append(before == null ? "" : "\\bar \"||\" ").append("\\key ");
      out.append(letter(SpeltPitch.ofFifths(key.tonicFifths())));
      out.append(key.minor() ? " \\minor " : " \\major ");
    }
    if (before == null || !before.signature().equals(bar.signature())) {
      out.append("\\time ").append(bar.signature()).append(' ');
    }
    if (bar.upbeat()) {
      out.append("\\partial ").append(duration(bar.ticks())).append(' ');
    }
  }

  private void tempo(Direction.Tempo tempo) {
    out.append("\\tempo ").append(tempo.words().isEmpty() ? "" : quoted(tempo.words()) + " ");
    out.append(duration(tempo.beat())).append(" = ").append(tempo.perMinute()).append(' ');
  }

  private void chords() {
    List<ChordSymbol> symbols = score.chords();
    if (symbols.isEmpty()) {
      return;
    }
    out.append("harmonies = \\chordmode {\n");
    out.append(symbols.get(0).tick() > 0 ? "  s" + duration(symbols.get(0).tick()) + "\n" : "");
    for (int i = 0; i < symbols.size(); i++) {
      int end = i + 1 < symbols.size() ? symbols.get(i + 1).tick() : score.endTick();
      String length = duration(end - symbols.get(i).tick());
      out.append("  ")
          .append(symbols.get(i).chord().map(chord -> chord(chord, length)).orElse("r" + length));
      out.append('\n');
    }
    out.append("}\n\n");
  }

  private static String chord(Chord chord, String length) {
    return letter(SpeltPitch.ofFifths(chord.rootFifths()))
        + length
        + ChordNames.of(chord.quality()).lilyPond()
        + (chord.inversion() > 0 ? "/+" + letter(ChordNames.bass(chord)) : "");
  }

  private void staves() {
    LilyPondStaves.definitions(out, score);
    out.append("\\score {\n  <<\n");
    out.append(score.chords().isEmpty() ? "" : "    \\new ChordNames \\harmonies\n");
    for (int index = 0; index < score.groups().size(); index++) {
      boolean joinsAbove = score.bracketedWithNext(index - 1);
      boolean joinsBelow = score.bracketedWithNext(index);
      out.append(joinsBelow && !joinsAbove ? "    \\new StaffGroup <<\n" : "");
      new LilyPondStaves(out, score, index).write();
      out.append(joinsAbove && !joinsBelow ? "    >>\n" : "");
    }
    out.append("  >>\n  \\layout {\n    \\context { \\Score autoBeaming = ##f");
    out.append(
        score.longRests().isEmpty()
            ? ""
            : " skipBars = ##t \\override MultiMeasureRest.expand-limit = 1");
    out.append(" }\n");
    if (!score.chords().isEmpty()) {
      out.append(
          "    \\context {\n      \\ChordNames\n      majorSevenSymbol = \\markup \"maj7\"\n");
      out.append("      \\override VerticalAxisGroup.nonstaff-relatedstaff-spacing.padding = 1\n");
      out.append(
          "      \\override VerticalAxisGroup.nonstaff-relatedstaff-spacing.basic-distance = 4\n");
      out.append("    }\n");
    }
    out.append("  }\n}\n");
  }
}
