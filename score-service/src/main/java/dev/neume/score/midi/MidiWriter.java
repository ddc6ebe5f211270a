package dev.neume.score.midi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.music.Part;
import dev.neume.music.TimeSignature;
import dev.neume.music.midi.GeneralMidi;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.NoteValue;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Builds a type 1 MIDI file: a track of tempos and signatures, then one for each player. */
final class MidiWriter {
  static final int TICKS_A_QUARTER = 960;
  static final int TICKS_A_SCORE_TICK = TICKS_A_QUARTER / Metre.QUARTER;
  static final int SLOWEST_MICROSECONDS = 0xFFFFFF;

  private static final int META = 0xFF;
  private static final int TRACK_NAME = 0x03;
  private static final int PORT = 0x21;
  private static final int END_OF_TRACK = 0x2F;
  private static final int TEMPO = 0x51;
  private static final int TIME_SIGNATURE = 0x58;
  private static final int KEY_SIGNATURE = 0x59;
  private static final int NOTE_OFF = 0x80;
  private static final int NOTE_ON = 0x90;
  private static final int CONTROL = 0xB0;
  private static final int PROGRAM = 0xC0;
  private static final int BEND = 0xE0;
  private static final int DATA = 6;
  private static final int SUSTAIN = 64;
  private static final int REGISTERED_LOW = 100;
  private static final int REGISTERED_HIGH = 101;
  private static final int BEND_CENTRE = 8192;

  private record Message(long tick, int... bytes) {}

  /** One player's messages. Those at one tick keep the order in which they were added. */
  static final class Track {
    private final String name;
    private final int channel;
    private final List<Message> messages = new ArrayList<>();
    private int bendRangeCents = 200;

    private Track(String name, int channel) {
      this.name = name;
      this.channel = channel;
    }

    void note(long start, long end, int pitch, int velocity) {
      add(start, NOTE_ON | channel, pitch, velocity);
      add(end, NOTE_OFF | channel, pitch, 64);
    }

    void pedal(long tick, boolean down) {
      add(tick, CONTROL | channel, SUSTAIN, down ? 127 : 0);
    }

    void bendRange(int semitones) {
      bendRangeCents = 100 * semitones;
      add(0, CONTROL | channel, REGISTERED_HIGH, 0);
      add(0, CONTROL | channel, REGISTERED_LOW, 0);
      add(0, CONTROL | channel, DATA, semitones);
    }

    void bend(long tick, int cents) {
      int value = BEND_CENTRE + Math.round((float) cents * BEND_CENTRE / bendRangeCents);
      int wheel = Math.max(0, Math.min(2 * BEND_CENTRE - 1, value));
      add(tick, BEND | channel, wheel & 0x7F, wheel >> 7);
    }

    private void add(long tick, int... bytes) {
      messages.add(new Message(tick, bytes));
    }
  }

  private final Track conductor;
  private final List<Track> tracks = new ArrayList<>();
  private int pitchedTracks;

  MidiWriter(String title) {
    conductor = new Track(title, 0);
    tracks.add(conductor);
  }

  void tempo(long tick, int microsecondsAQuarter) {
    conductor.add(
        tick,
        META,
        TEMPO,
        3,
        microsecondsAQuarter >> 16,
        microsecondsAQuarter >> 8,
        microsecondsAQuarter);
  }

  /**
   * The metres and keys of some bars. If the file starts inside one, it opens with a short bar.
   *
   * @param origin the tick of the score at which the file starts, on a sixteenth
   */
  void signatures(List<Bar> bars, int origin) {
    Bar first = bars.stream().filter(bar -> bar.endTick() > origin).findFirst().orElse(bars.get(0));
    int opening = Math.floorMod(first.endTick() - origin, first.fullTicks());
    if (opening > 0) {
      int unit = opening % Metre.QUARTER == 0 ? 4 : opening % (Metre.QUARTER / 2) == 0 ? 8 : 16;
      metre(0, opening * unit / NoteValue.WHOLE, unit, Metre.QUARTER);
    }
    Bar before = null;
    for (Bar bar : bars.subList(bars.indexOf(first), bars.size())) {
      long tick = before == null ? 0 : (long) (bar.tick() - origin) * TICKS_A_SCORE_TICK;
      if (before == null || !before.signature().equals(bar.signature())) {
        TimeSignature signature = bar.signature();
        long from = Math.max(tick, (long) opening * TICKS_A_SCORE_TICK);
        metre(from, signature.beats(), signature.unit(), bar.metre().beatTicks());
      }
      if (before == null || !before.key().equals(bar.key())) {
        conductor.add(tick, META, KEY_SIGNATURE, 2, bar.key().fifths(), bar.key().minor() ? 1 : 0);
      }
      before = bar;
    }
  }

  /**
   * Drums take channel 10. Every other player has a channel alone, on a further port if need be.
   */
  Track track(String name, Part part, int program) {
    boolean drums = part == Part.DRUMS;
    int port = drums ? 0 : pitchedTracks / GeneralMidi.PITCHED_CHANNELS;
    Track track =
        new Track(
            name, drums ? GeneralMidi.DRUM_CHANNEL : GeneralMidi.pitchedChannel(pitchedTracks++));
    if (port > 0) {
      track.add(0, META, PORT, 1, port);
    }
    track.add(0, PROGRAM | track.channel, program);
    tracks.add(track);
    return track;
  }

  byte[] bytes() {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    ByteBuffer header = ByteBuffer.allocate(6).putShort((short) 1).putShort((short) tracks.size());
    chunk(file, "MThd", header.putShort((short) TICKS_A_QUARTER).array());
    tracks.forEach(track -> chunk(file, "MTrk", bytes(track)));
    return file.toByteArray();
  }

  private static byte[] bytes(Track track) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    if (!track.name.isEmpty()) {
      byte[] text = track.name.getBytes(UTF_8);
      out.writeBytes(new byte[] {0, (byte) META, TRACK_NAME});
      variableLength(out, text.length);
      out.writeBytes(text);
    }
    track.messages.sort(Comparator.comparingLong(Message::tick));
    long clock = 0;
    for (Message message : track.messages) {
      variableLength(out, message.tick() - clock);
      clock = message.tick();
      for (int value : message.bytes()) {
        out.write(value);
      }
    }
    out.writeBytes(new byte[] {0, (byte) META, END_OF_TRACK, 0});
    return out.toByteArray();
  }

  private void metre(long tick, int beats, int unit, int beatTicks) {
    int clocksAClick = beatTicks * 24 / Metre.QUARTER;
    conductor.add(
        tick, META, TIME_SIGNATURE, 4, beats, Integer.numberOfTrailingZeros(unit), clocksAClick, 8);
  }

  private static void variableLength(ByteArrayOutputStream out, long value) {
    for (int shift = 21; shift > 0; shift -= 7) {
      if (value >> shift > 0) {
        out.write((int) (value >> shift) | 0x80);
      }
    }
    out.write((int) value & 0x7F);
  }

  private static void chunk(ByteArrayOutputStream file, String type, byte[] body) {
    file.writeBytes(type.getBytes(StandardCharsets.US_ASCII));
    file.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(body.length).array());
    file.writeBytes(body);
  }
}
