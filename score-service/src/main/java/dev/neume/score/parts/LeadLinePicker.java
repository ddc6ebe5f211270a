package dev.neume.score.parts;

import dev.neume.music.Note;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.song.EvidenceKind;
import dev.neume.music.song.SongEvidence;
import dev.neume.score.edits.NoteOverrides;
import dev.neume.score.rhythm.Attack;
import dev.neume.score.rhythm.StickyViterbi;
import dev.neume.score.song.LeadPitchCurve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Picks the notes of the tune: the singer's, or else those of whoever leads at each moment. */
public final class LeadLinePicker {
  private static final Pattern NAMED =
      Pattern.compile("(?i)(?<![a-z])(melod(y|ie|ia)|vocals?|voice|vox|gesang|sopranos?)(?![a-z])");
  private static final Pattern BACKING =
      Pattern.compile("(?i)back|counter|harmon|echo|synth|ooh|aah|[2-9]");

  /** Who leads is judged for so many seconds at a time, on those and the ones on each side. */
  private static final double WINDOW_SECONDS = 2;

  /** In the units of {@link #appeal}, where a clear tune has about 2 a window. */
  private static final double HANDOVER_COST = 1.5;

  private static final double NOBODY = -1.2;
  private static final double SILENT = -1.5;

  /** A singer has at least this many notes a minute. */
  private static final double SUNG_NOTES_A_MINUTE = 15;

  /** A note this far below the tune around it belongs to the accompaniment. */
  private static final int DROP_SEMITONES = 10;

  /** Frequencies within this share of one another, two thirds of a semitone, are one note. */
  private static final double SAME_PITCH = 0.04;

  private static final int NEIGHBOURS = 6;
  private static final int MOST_CANDIDATES = 100;

  private LeadLinePicker() {}

  /** The tune as one line, in order, from among all who play. */
  public static List<Note> ofPlayers(Performance performance) {
    return of(performance, PlayerPart.allOf(performance, performance.notes()), NoteOverrides.NONE);
  }

  static List<Note> of(Performance performance, List<PlayerPart> parts, NoteOverrides overrides) {
    double minutes = SampleClock.seconds(performance.sampleCount()) / 60;
    Optional<PlayerPart> singer =
        parts.stream()
            .filter(
                part -> NAMED.matcher(part.name()).find() && !BACKING.matcher(part.name()).find())
            .filter(part -> part.notes().size() >= SUNG_NOTES_A_MINUTE * minutes)
            .filter(part -> !performance.fromMidi() || !part.name().equals("Voice") || isLine(part))
            .findFirst();
    if (singer.isPresent()) {
      return topLine(singer.get(), overrides);
    }
    if (parts.size() > 1 && performance.song().has(EvidenceKind.LEAD)) {
      float[] hertz = LeadPitchCurve.of(performance, List.of()).hertz();
      return parts.stream()
          .flatMap(part -> part.notes().stream())
          .filter(note -> follows(note, hertz) || overrides.edited(note))
          .sorted(Note.BY_ONSET)
          .toList();
    }
    return ofLeaders(performance, parts, overrides);
  }

  /** Whether the lead line that was heard is on a note's pitch for most of its length. */
  private static boolean follows(Note note, float[] hertz) {
    int first = (int) (note.onset() / SongEvidence.HOP);
    int end = (int) Math.min(hertz.length, note.offset() / SongEvidence.HOP + 1);
    double own = 440 * StrictMath.pow(2, (note.pitch() - 69) / 12.0);
    long on =
        IntStream.range(first, end).filter(t -> Math.abs(hertz[t] / own - 1) < SAME_PITCH).count();
    return 2 * on > end - first;
  }

  private static List<Note> ofLeaders(
      Performance performance, List<PlayerPart> parts, NoteOverrides overrides) {
    List<PlayerPart> candidates = parts.stream().limit(MOST_CANDIDATES).toList();
    List<List<Note>> lines = candidates.stream().map(part -> topLine(part, overrides)).toList();
    if (lines.size() <= 1) {
      return lines.isEmpty() ? List.of() : lines.get(0);
    }
    int windows = window(performance.sampleCount()) + 1;
    double[][] scores = new double[windows][lines.size() + 1];
    for (int p = 0; p < lines.size(); p++) {
      judge(candidates.get(p), lines.get(p), scores, p);
    }
    Arrays.stream(scores).forEach(row -> row[lines.size()] = NOBODY);
    int[] leaders = StickyViterbi.best(scores, HANDOVER_COST);
    return IntStream.range(0, lines.size())
        .boxed()
        .flatMap(p -> lines.get(p).stream().filter(note -> leaders[window(note.onset())] == p))
        .sorted(Note.BY_ONSET)
        .toList();
  }

  /** A choir sound that plays chords is a pad. */
  private static boolean isLine(PlayerPart part) {
    return LineSplitter.count(part) == 1;
  }

  /** The highest note of each attack, without those that lie under a held note or far too low. */
  private static List<Note> topLine(PlayerPart part, NoteOverrides overrides) {
    List<Note> notes =
        part.notes().stream()
            .filter(note -> part.leftHand() == 0 || note.player() != part.leftHand())
            .toList();
    List<Note> tops = new ArrayList<>();
    for (Attack attack : Attack.group(notes)) {
      Note top =
          attack.notes().stream().filter(overrides::edited).findFirst().orElse(attack.highest());
      Note last = tops.isEmpty() ? top : tops.get(tops.size() - 1);
      boolean covered =
          last.pitch() > top.pitch() + 4
              && last.offset() > top.onset() + 3 * (top.offset() - top.onset()) / 4;
      if (!covered || overrides.edited(top)) {
        tops.add(top);
      }
    }
    if (notes.size() < 1.15 * tops.size() || LineSplitter.ONE_NOTE_EACH.contains(part.part())) {
      return tops;
    }
    List<Note> line = new ArrayList<>();
    for (int i = 0; i < tops.size(); i++) {
      int[] around =
          tops
              .subList(Math.max(0, i - NEIGHBOURS), Math.min(tops.size(), i + NEIGHBOURS + 1))
              .stream()
              .mapToInt(Note::pitch)
              .sorted()
              .toArray();
      Note note = tops.get(i);
      if (note.pitch() > around[3 * around.length / 4] - DROP_SEMITONES || overrides.edited(note)) {
        line.add(note);
      }
    }
    return line;
  }

  private static void judge(PlayerPart part, List<Note> line, double[][] scores, int column) {
    List<List<Note>> byWindow =
        Stream.<List<Note>>generate(ArrayList::new).limit(scores.length).toList();
    line.forEach(note -> byWindow.get(window(note.onset())).add(note));
    int[] played = new int[scores.length];
    part.notes().forEach(note -> played[window(note.onset())]++);
    double standing =
        switch (part.part()) {
          case VOICE, WINDS -> 0.6;
          case BRASS -> 0.3;
          case BASS -> -3;
          default ->
              part.name().toLowerCase(Locale.ROOT).matches(".*(lead|solo|melod).*") ? 0.6 : 0;
        };
    for (int w = 0; w < scores.length; w++) {
      int from = Math.max(0, w - 1);
      int to = Math.min(scores.length, w + 2);
      List<Note> near = byWindow.subList(from, to).stream().flatMap(List::stream).toList();
      scores[w][column] =
          near.size() < 2 || played[w] == 0
              ? SILENT
              : standing
                  + appeal(
                      near, Arrays.stream(played, from, to).sum(), (to - from) * WINDOW_SECONDS);
    }
  }

  /**
   * A tune is single notes in a singer's range, played out, that move mostly by step in a varied
   * rhythm. Pads are slow, arpeggios leap evenly, and comping repeats its top note.
   *
   * @param played how many notes the player has there, the line's among them
   */
  private static double appeal(List<Note> line, int played, double seconds) {
    double pitch = line.stream().mapToInt(Note::pitch).average().orElse(0);
    double velocity = line.stream().mapToInt(Note::velocity).average().orElse(0);
    double steps = 0;
    double changes = 0;
    for (int i = 1; i < line.size(); i++) {
      int leap = Math.abs(line.get(i).pitch() - line.get(i - 1).pitch());
      steps += leap == 0 ? 0.2 : leap <= 2 ? 1 : leap <= 5 ? 0.5 : 0;
      long gap = line.get(i).onset() - line.get(i - 1).onset();
      long before = i == 1 ? gap : line.get(i - 1).onset() - line.get(i - 2).onset();
      changes += Math.max(gap, before) > 1.3 * Math.min(gap, before) ? 1 : 0;
    }
    double rate = line.size() / seconds;
    long pitches = line.stream().mapToInt(Note::pitch).distinct().count();
    return 1.5 * steps / (line.size() - 1)
        + Math.min(0.8, 2 * changes / line.size())
        + 0.2 * Math.min(6, pitches)
        + (velocity - 90) / 60
        - Math.max(0, 66 - pitch) / 7
        - Math.max(0, pitch - 86) / 8
        - 0.6 * Math.min(2, (double) played / line.size() - 1)
        - 1.5 * Math.max(0, 1 - rate)
        - 0.3 * Math.max(0, rate - 4.5)
        - 0.8;
  }

  private static int window(long sample) {
    return (int) (SampleClock.seconds(sample) / WINDOW_SECONDS);
  }
}
