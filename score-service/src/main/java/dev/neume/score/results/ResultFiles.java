package dev.neume.score.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.music.ChordSpan;
import dev.neume.music.DrumHit;
import dev.neume.music.EnumLabels;
import dev.neume.music.Format;
import dev.neume.music.Gesture;
import dev.neume.music.Instrument;
import dev.neume.music.Note;
import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.TrackSummary;
import dev.neume.music.Warning;
import dev.neume.music.midi.KeyboardMerge;
import dev.neume.music.song.SongEvidence;
import dev.neume.music.tokens.ChordMerges;
import dev.neume.music.tokens.SliceTokens;
import dev.neume.music.tokens.TimeShiftTokens;
import dev.neume.score.edits.EditedNotes;
import dev.neume.score.expression.OrnamentSegment;
import dev.neume.score.expression.StyleSmoother;
import dev.neume.score.layout.Notation;
import dev.neume.score.layout.RhythmSource;
import dev.neume.score.midi.PerformanceMidi;
import dev.neume.score.midi.ScoreMidi;
import dev.neume.score.network.NotationModels;
import dev.neume.score.parts.LeadLinePicker;
import dev.neume.score.song.LeadPitchCurve;
import dev.neume.score.song.SongDecoder;
import dev.neume.score.writers.AbcWriter;
import dev.neume.score.writers.LilyPondTokens;
import dev.neume.score.writers.LilyPondWriter;
import dev.neume.score.writers.MusicXmlWriter;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a track's results. The same performance and options always give the same bytes. */
public final class ResultFiles {
  private final Performance heard;
  private final EditedNotes edited;
  private final Performance performance;
  private final Options options;
  private final NotationModels models;
  private final RhythmSource rhythms;
  private float @Nullable [] leadHertz;
  private @Nullable Notation notation;

  /**
   * Beats and the score are worked out once, and only when something needs them. One thread uses an
   * instance at a time.
   */
  public static ResultFiles of(Performance performance, Options options) {
    return of(performance, options, NotationModels.bundled());
  }

  public static ResultFiles of(Performance performance, Options options, NotationModels models) {
    return new ResultFiles(performance, options, models, RhythmSource.FRESH);
  }

  public ResultFiles(
      Performance undecoded, Options options, NotationModels models, RhythmSource rhythms) {
    this.rhythms = rhythms;
    this.models = models;
    heard = SongDecoder.decode(undecoded, options.instrument());
    edited = EditedNotes.of(heard, options.edits());
    performance = edited.performance();
    this.options = options;
  }

  /** The files alone. Safe to call from many threads. */
  public static Map<Format, byte[]> write(
      Performance performance, Options options, Set<Format> formats) {
    return of(performance, options).files(formats);
  }

  /**
   * @param formats any but {@link Format#PDF}, which the LilyPond program makes from {@link
   *     Format#LY}
   */
  public Map<Format, byte[]> files(Set<Format> formats) {
    Map<Format, byte[]> files = new EnumMap<>(Format.class);
    formats.forEach(format -> files.put(format, write(format)));
    return files;
  }

  /** The notes and drums that the results hold: with their parts, and as edited. */
  public Performance performance() {
    return performance;
  }

  public TrackSummary summary() {
    return notation().summary(performance, options);
  }

  /** Those of the rhythm and the score are among them once a format has needed either. */
  public List<Warning> warnings() {
    return notation == null ? performance.warnings() : summary().warnings();
  }

  private byte[] write(Format format) {
    return switch (format) {
      case MID -> PerformanceMidi.write(performance, notation(), leadHertz());
      case JSON -> JsonResult.write(heard, performance, options, notation(), leadHertz());
      case MUSICXML -> MusicXmlWriter.write(notation().score()).getBytes(UTF_8);
      case LY -> LilyPondWriter.write(notation().score()).getBytes(UTF_8);
      case ABC -> AbcWriter.write(notation().score()).getBytes(UTF_8);
      case NOTES -> notes();
      case SEGMENTS ->
          lines("onset,offset,type,pitch\n", OrnamentSegment.allOf(performance), ResultFiles::row);
      case ONSETS -> lines("", performance.onsets(), onset -> Decimals.time(onset.sample()));
      case ACCENTS -> lines("", performance.accents(), accent -> Decimals.time(accent.sample()));
      case BEATS ->
          lines(
              "",
              JsonResult.heardBeats(performance, notation()),
              beat -> Decimals.of(Math.max(0, beat.seconds())) + "\t" + (beat.place() + 1));
      case TOKENS -> (String.join(" ", tokens()) + "\n").getBytes(UTF_8);
      case SCORE_MID -> ScoreMidi.write(notation().score());
      case MELODY -> melody();
      case DRUMS -> lines("onset,drum,velocity,key\n", performance.drums(), ResultFiles::row);
      case CHORDS -> lines("", notation().analysis().chords(), ResultFiles::row);
      case PDF -> throw new IllegalArgumentException("a PDF is engraved from the ly result");
    };
  }

  private List<String> tokens() {
    List<Note> notes = KeyboardMerge.fold(performance.notes());
    return switch (options.vocabulary()) {
      case TIMESHIFT -> TimeShiftTokens.encode(notes);
      case SLICES -> SliceTokens.encode(notes);
      case SLICES_BPE -> ChordMerges.encode(notes);
      case LILYPOND ->
          performance.words().isEmpty() || edited.changed()
              ? LilyPondTokens.encode(notation().score())
              : LilyPondTokens.enclose(performance.words());
    };
  }

  private Notation notation() {
    if (notation == null) {
      notation = Notation.on(rhythms.of(heard, options, models), heard, options, models);
    }
    return notation;
  }

  private float[] leadHertz() {
    if (leadHertz == null) {
      float[] hertz = LeadPitchCurve.of(heard, LeadLinePicker.ofPlayers(heard)).hertz();
      for (int frame = 0; frame < hertz.length; frame++) {
        double seconds = SampleClock.seconds((long) frame * SongEvidence.HOP);
        hertz[frame] = (float) edited.frequency(seconds, hertz[frame]);
      }
      leadHertz = hertz;
    }
    return leadHertz;
  }

  private byte[] melody() {
    float[] hertz = leadHertz();
    return lines(
        "time,frequency\n",
        IntStream.range(0, hertz.length).boxed().toList(),
        frame -> Decimals.time((long) frame * SongEvidence.HOP) + "," + Decimals.of(hertz[frame]));
  }

  private byte[] notes() {
    Map<Long, Gesture.Kind> styles = StyleSmoother.of(performance);
    boolean styled = options.instrument() == Instrument.BASS || !styles.isEmpty();
    return lines(
        "onset,offset,pitch,velocity" + (styled ? ",style" : "") + ",part\n",
        performance.notes(),
        note -> {
          String row =
              span(note.onset(), note.offset()) + "," + note.pitch() + "," + note.velocity();
          Gesture.Kind style = styles.get(note.onset());
          row += styled ? "," + (style == null ? "" : EnumLabels.label(style)) : "";
          return row + "," + EnumLabels.label(note.part());
        });
  }

  private static String row(OrnamentSegment segment) {
    String pitch = segment.pitch().isPresent() ? "" + segment.pitch().getAsInt() : "";
    return span(segment.onset(), segment.offset()) + "," + segment.type() + "," + pitch;
  }

  private static String row(DrumHit hit) {
    return Decimals.time(hit.sample())
        + ","
        + EnumLabels.label(hit.drum())
        + ","
        + hit.velocity()
        + ","
        + hit.key();
  }

  private static String row(ChordSpan chord) {
    return Decimals.time(chord.span().start())
        + "\t"
        + Decimals.time(chord.span().end())
        + "\t"
        + chord.label();
  }

  private static String span(long onset, long offset) {
    return Decimals.time(onset) + "," + Decimals.time(offset);
  }

  private static <T> byte[] lines(String header, List<T> rows, Function<T, String> line) {
    StringBuilder text = new StringBuilder(header);
    rows.forEach(row -> text.append(line.apply(row)).append('\n'));
    return text.toString().getBytes(UTF_8);
  }
}
