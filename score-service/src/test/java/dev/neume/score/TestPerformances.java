package dev.neume.score;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.music.ChunkTranscript;
import dev.neume.music.EnumLabels;
import dev.neume.music.Format;
import dev.neume.music.Gesture;
import dev.neume.music.Instrument;
import dev.neume.music.Key;
import dev.neume.music.ModelId;
import dev.neume.music.Note;
import dev.neume.music.NoteEvent;
import dev.neume.music.NoteJoiner;
import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.score.results.ResultFiles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Performances for tests. */
public final class TestPerformances {
  private static final Pattern TOKEN = Pattern.compile("([a-gr#,'+-]+)([0-9]+)(\\.?)(t?)");

  private TestPerformances() {}

  /**
   * Plays text such as {@code c'4 e'+g'8. r16 f#8t} at a tempo in quarters a minute. Octaves are
   * LilyPond's; {@code #} raises, {@code -} lowers, {@code +} joins a chord, and {@code t} marks a
   * triplet.
   */
  public static List<Note> line(String text, double tempo) {
    List<Note> notes = new ArrayList<>();
    double clock = 0;
    for (String token : text.strip().split("\\s+", -1)) {
      Matcher parts = TOKEN.matcher(token);
      assertThat(parts.matches()).as(token).isTrue();
      double seconds = 240 / tempo / Integer.parseInt(parts.group(2));
      seconds *= (parts.group(3).isEmpty() ? 1 : 1.5) * (parts.group(4).isEmpty() ? 1 : 2.0 / 3);
      for (String name : parts.group(1).split("\\+", -1)) {
        if (!name.equals("r")) {
          int pitch = 48 + "c d ef g a b".indexOf(name.charAt(0));
          pitch +=
              name.chars()
                  .map(c -> Map.of('#', 1, '-', -1, '\'', 12, ',', -12).getOrDefault((char) c, 0))
                  .sum();
          notes.add(note(clock, clock + seconds - 0.015, pitch, 70));
        }
      }
      clock += seconds;
    }
    return notes;
  }

  public static Note note(double onset, double offset, int pitch, int velocity) {
    long start = SampleClock.nearestMillisecond(onset * SampleClock.RATE_HZ);
    long end = SampleClock.nearestMillisecond(offset * SampleClock.RATE_HZ);
    return new Note(start, Math.max(end, start + 16), pitch, velocity);
  }

  public static List<Note> together(List<Note> some, List<Note> others) {
    return Stream.concat(some.stream(), others.stream()).toList();
  }

  /** Moves every time through a function of seconds. */
  public static List<Note> warped(List<Note> notes, UnaryOperator<Double> clock) {
    return notes.stream()
        .map(
            n ->
                note(
                    clock.apply(SampleClock.seconds(n.onset())),
                    clock.apply(SampleClock.seconds(n.offset())),
                    n.pitch(),
                    n.velocity()))
        .toList();
  }

  /** As if read from MIDI, and so with one note at a time on each key. */
  public static Performance of(List<Note> notes) {
    List<NoteEvent> events = new ArrayList<>();
    long end = SampleClock.RATE_HZ;
    for (Note note : notes) {
      events.add(NoteEvent.on(note.onset(), note.pitch(), note.velocity()));
      events.add(NoteEvent.off(note.offset(), note.pitch()));
      end = Math.max(end, note.offset() + 1600);
    }
    return new Performance(
        end, 0, NoteJoiner.notes(events, end), List.of(), List.of(), List.of(), List.of());
  }

  /** As if heard in audio by every model, with these gestures. */
  public static Performance heard(List<Note> notes, List<Gesture> gestures) {
    List<NoteEvent> events = new ArrayList<>();
    for (Note note : notes) {
      events.add(NoteEvent.on(note.onset(), note.pitch(), note.velocity()));
      events.add(NoteEvent.off(note.offset(), note.pitch()));
    }
    Span all = new Span(0, of(notes).sampleCount());
    ChunkTranscript hearing =
        new ChunkTranscript(all, List.of(), List.of(), events).withGestures(gestures);
    return Performance.join(List.of(hearing), 0, List.of(new ModelId("ornaments", "", "", "")));
  }

  /** The same notes with a gesture of any kind at about half of them. */
  public static Performance adorned(Random random, Performance plain) {
    List<Gesture> gestures = new ArrayList<>();
    for (long onset : plain.notes().stream().mapToLong(Note::onset).distinct().toArray()) {
      Gesture.Kind kind = Gesture.Kind.values()[random.nextInt(Gesture.Kind.values().length)];
      if (random.nextBoolean()) {
        gestures.add(new Gesture(onset, kind, 640, random.nextInt(9) - 3, 1));
      }
    }
    return heard(plain.notes(), gestures);
  }

  /** Options written as {@code tempo=120;instrument=bass}. */
  public static Options options(String text) {
    Map<String, String> values = new HashMap<>();
    for (String pair : text.split(";", -1)) {
      if (!pair.isEmpty()) {
        values.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
      }
    }
    return Options.parse(values);
  }

  public static String text(Performance performance, Options options, Format format) {
    return new String(ResultFiles.write(performance, options, Set.of(format)).get(format), UTF_8);
  }

  /** Sixteen bars of a waltz in G at 150 a minute, after an upbeat. */
  public static List<Note> waltz() {
    String tune =
        "b'2 d''4 g''2 f#''8 e''8 d''4. c''8 a'4 f#'2 d'4 a'2 c''4 f#''2 e''8 d''8 b'4 a'4 f#'4 ";
    String tonic = "g,4 g+b+d'4 g+b+d'4 ";
    String dominant = "d,4 f#+a+c'4 f#+a+c'4 ";
    String chords = tonic + tonic + dominant.repeat(5) + tonic;
    return together(
        line("d'4 " + tune + "g'2 d'4 " + tune + "g'2.", 150), line("r4 " + chords.repeat(2), 150));
  }

  /** Notes with no rhythm at all: clusters, slivers, long drones and silences. */
  public static Performance noise(Random random, int count) {
    List<Note> notes = new ArrayList<>();
    double pace = 0.02 * Math.pow(50, random.nextDouble());
    double clock = random.nextBoolean() ? 0 : random.nextDouble() * 12;
    int range = 1 + random.nextInt(128);
    int lowest = random.nextInt(129 - range);
    for (int i = 0; i < count; i++) {
      double length =
          0.001 * Math.pow(random.nextInt(30) == 0 ? 30_000 : 2000, Math.sqrt(random.nextDouble()));
      notes.add(
          note(clock, clock + length, lowest + random.nextInt(range), 1 + random.nextInt(127)));
      clock +=
          random.nextInt(60) == 0
              ? 20 * random.nextDouble()
              : pace * Math.max(0, 3 * random.nextDouble() - 1);
    }
    return of(notes);
  }

  /** Any instrument, with or without a known tempo, metre and key. */
  public static Options anyOptions(Random random) {
    Instrument instrument = Instrument.values()[random.nextInt(Instrument.values().length)];
    String tempo = String.format(Locale.ROOT, "%.3f", 20 * Math.pow(20, random.nextDouble()));
    tempo = random.nextInt(3) == 0 ? tempo : "";
    String metre =
        1 + random.nextInt(random.nextBoolean() ? 7 : 24) + "/" + (2 << random.nextInt(4));
    metre = random.nextBoolean() ? metre : "";
    Key key = new Key(random.nextInt(15) - 7, random.nextBoolean());
    return Options.parse(
        Map.of(
            "title",
            "Noise",
            "instrument",
            EnumLabels.label(instrument),
            "vocabulary",
            "lilypond",
            "tempo",
            tempo,
            "time-signature",
            metre,
            "key",
            random.nextBoolean() ? key.toString() : ""));
  }
}
