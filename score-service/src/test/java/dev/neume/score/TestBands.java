package dev.neume.score;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.music.Arrangement;
import dev.neume.music.Drum;
import dev.neume.music.DrumHit;
import dev.neume.music.EnumLabels;
import dev.neume.music.ModelId;
import dev.neume.music.Note;
import dev.neume.music.Options;
import dev.neume.music.Part;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.music.midi.GeneralMidi;
import dev.neume.music.midi.MidiPerformance;
import dev.neume.music.midi.MidiReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import javax.sound.midi.InvalidMidiDataException;
import javax.sound.midi.MetaMessage;
import javax.sound.midi.MidiEvent;
import javax.sound.midi.MidiMessage;
import javax.sound.midi.MidiSystem;
import javax.sound.midi.Sequence;
import javax.sound.midi.ShortMessage;
import javax.sound.midi.Track;

/** Performances of several players, for tests. */
public final class TestBands {
  /** MIDI files here have this many ticks a quarter note. */
  public static final int QUARTER = 480;

  private static final List<Integer> PROGRAMS =
      List.of(0, 0, 19, 25, 33, 40, 41, 48, 52, 56, 73, 80);

  private TestBands() {}

  /** A MIDI file under construction, by the JDK's own writer. */
  public static final class File {
    private final Sequence sequence;
    private final Track conductor;
    private int channel;

    public File(int tempo) {
      try {
        sequence = new Sequence(Sequence.PPQ, QUARTER);
      } catch (InvalidMidiDataException e) {
        throw new AssertionError(e);
      }
      conductor = sequence.createTrack();
      tempo(0, tempo);
    }

    public File tempo(double quarter, int perMinute) {
      int micros = 60_000_000 / perMinute;
      return meta(quarter, 0x51, micros >> 16, micros >> 8, micros);
    }

    public File metre(double quarter, int beats, int unit) {
      return meta(quarter, 0x58, beats, Integer.numberOfTrailingZeros(unit), 24, 8);
    }

    public File key(double quarter, int fifths) {
      return meta(quarter, 0x59, fifths, 0);
    }

    /** A track of text as {@link TestPerformances#line} reads it. */
    public File track(String name, int program, String text) {
      return track(name, program, TestPerformances.line(text, 60));
    }

    /** A track of notes in which a second stands for a quarter note. */
    public File track(String name, int program, List<Note> notes) {
      int own = GeneralMidi.pitchedChannel(channel++);
      Track track = notes(own, notes);
      byte[] text = name.getBytes(UTF_8);
      add(track, 0, () -> new MetaMessage(0x03, text, text.length));
      // At one tick the JDK keeps the order of adding, so the program goes in the first track.
      add(conductor, 0, () -> new ShortMessage(ShortMessage.PROGRAM_CHANGE, own, program, 0));
      return this;
    }

    /** Presses the last track's sustain pedal. */
    public File pedal(double from, double to) {
      int own = GeneralMidi.pitchedChannel(channel - 1);
      add(conductor, from, () -> new ShortMessage(ShortMessage.CONTROL_CHANGE, own, 64, 127));
      add(conductor, to, () -> new ShortMessage(ShortMessage.CONTROL_CHANGE, own, 64, 0));
      return this;
    }

    /** Notes at drum keys, in which a second stands for a quarter note. */
    public File drums(List<Note> strokes) {
      notes(GeneralMidi.DRUM_CHANNEL, strokes);
      return this;
    }

    public Performance read() {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try {
        MidiSystem.write(sequence, 1, bytes);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return TestBands.read(bytes.toByteArray());
    }

    private interface Message {
      MidiMessage make() throws InvalidMidiDataException;
    }

    private Track notes(int own, List<Note> notes) {
      Track track = sequence.createTrack();
      for (Note n : notes) {
        add(
            track,
            SampleClock.seconds(n.onset()),
            () -> new ShortMessage(ShortMessage.NOTE_ON, own, n.pitch(), n.velocity()));
        add(
            track,
            SampleClock.seconds(n.offset()),
            () -> new ShortMessage(ShortMessage.NOTE_OFF, own, n.pitch(), 0));
      }
      return track;
    }

    private File meta(double quarter, int type, int... values) {
      byte[] data = new byte[values.length];
      IntStream.range(0, data.length).forEach(i -> data[i] = (byte) values[i]);
      add(conductor, quarter, () -> new MetaMessage(type, data, data.length));
      return this;
    }

    private static void add(Track track, double quarter, Message message) {
      try {
        track.add(new MidiEvent(message.make(), Math.round(quarter * QUARTER)));
      } catch (InvalidMidiDataException e) {
        throw new AssertionError(e);
      }
    }
  }

  /** The bytes of a MIDI file, as the score service gets them. */
  public static Performance read(byte[] midi) {
    try {
      Path file = Files.createTempFile("neume", ".mid");
      try {
        MidiPerformance take = MidiReader.read(Files.write(file, midi));
        return Performance.join(take.chunks(Span.cover(take.sampleCount(), 64_000)), 0, List.of());
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Twelve bars in G at 100 a minute. The singer rests in the first four. */
  public static File song() {
    List<Note> beat = new ArrayList<>();
    for (int eighth = 0; eighth < 96; eighth++) {
      beat.add(TestPerformances.note(eighth / 2.0, eighth / 2.0 + 0.1, 42, 80));
      if (eighth % 2 == 0) {
        beat.add(
            TestPerformances.note(
                eighth / 2.0, eighth / 2.0 + 0.1, eighth % 4 == 0 ? 36 : 38, 100));
      }
    }
    String verse = "b'4 a'8 g'4. d'4 e'4 g'8 b'4. r4 c''4 g'4 e'4 g'4 f#'4 a'4 d'2 ";
    return new File(100)
        .key(0, 1)
        .track("Bass", 33, "g,,2 g,,2 e,,2 e,,2 c,2 c,2 d,2 d,2 ".repeat(3))
        .track("Guitar", 25, "g+b+d'1 e+g+b1 c+e+g1 d+f#+a1 ".repeat(3))
        .track("Vocal", 73, "r1 ".repeat(4) + verse.repeat(2))
        .drums(beat);
  }

  /** A file of up to five players and drums, with any metres, tempos and keys, and no sense. */
  public static Performance anyFile(Random random, int notes) {
    File file = new File(40 + random.nextInt(200));
    for (int i = random.nextInt(4); i > 0; i--) {
      file.metre(random.nextInt(40) / 4.0, 1 + random.nextInt(13), 1 << random.nextInt(6));
      file.tempo(random.nextInt(40) / 3.0, 40 + random.nextInt(200));
      file.key(random.nextInt(12), random.nextInt(15) - 7);
    }
    for (int i = 1 + random.nextInt(5); i > 0; i--) {
      String name =
          List.of("", "Left", "Right", "Vocal", "\"#(exit 7) \\ <b>%&").get(random.nextInt(5));
      file.track(name, PROGRAMS.get(random.nextInt(PROGRAMS.size())), anyNotes(random, notes));
      file.pedal(random.nextDouble() * 4, 4 + random.nextDouble() * 20);
    }
    return (random.nextBoolean() ? file.drums(anyNotes(random, notes)) : file).read();
  }

  /** As if heard in a mix: several parts and drums, and no sense. */
  public static Performance anyMix(Random random, int count) {
    List<Note> notes = new ArrayList<>();
    List<DrumHit> drums = new ArrayList<>();
    for (Part part : Part.values()) {
      List<Note> own =
          random.nextBoolean() ? List.of() : TestPerformances.of(anyNotes(random, count)).notes();
      for (Note note : own) {
        if (part == Part.DRUMS) {
          drums.add(new DrumHit(note.onset(), Drum.values()[note.pitch() % 5], note.velocity()));
        } else {
          notes.add(note.withPart(part));
        }
      }
    }
    return heard(notes, drums.stream().sorted(DrumHit.IN_ORDER).distinct().toList());
  }

  /** As if heard in audio, with these parts already decided. */
  public static Performance heard(List<Note> notes, List<DrumHit> drums) {
    long end =
        LongStream.concat(
                notes.stream().mapToLong(Note::offset), drums.stream().mapToLong(DrumHit::sample))
            .max()
            .orElse(0);
    return new Performance(
            end + 1600,
            0,
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of(new ModelId("notes", "", "", "")))
        .withNotes(notes.stream().sorted(Note.BY_ONSET).toList(), drums);
  }

  /** Any arrangement, parts and transposition. */
  public static Options anyOptions(Random random) {
    Part part = Part.values()[random.nextInt(Part.values().length)];
    return Options.parse(
        Map.of(
            "score",
                EnumLabels.label(Arrangement.values()[random.nextInt(Arrangement.values().length)]),
            "parts", random.nextInt(4) == 0 ? EnumLabels.label(part) : "",
            "transpose", random.nextBoolean() ? "" : String.valueOf(random.nextInt(49) - 24),
            "midi-timing", random.nextInt(4) == 0 ? "" : "sequenced",
            "downbeat", random.nextInt(6) == 0 ? "1.3" : "",
            "artist", random.nextBoolean() ? "" : "The \"#(exit 7)\" <&> 100%"));
  }

  private static List<Note> anyNotes(Random random, int count) {
    List<Note> notes = new ArrayList<>();
    int lowest = 24 + random.nextInt(50);
    int parts = List.of(1, 2, 3, 4, 5, 7).get(random.nextInt(6));
    double clock = random.nextInt(12);
    for (int i = 0; i < count; i++) {
      double length = 0.02 * Math.pow(200, random.nextDouble());
      notes.add(
          TestPerformances.note(
              clock, clock + length, lowest + random.nextInt(30), 1 + random.nextInt(127)));
      clock += random.nextInt(random.nextInt(20) == 0 ? 30 : 3) / (double) parts;
    }
    return notes;
  }
}
