package dev.neume.score.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.music.Key;
import dev.neume.music.Note;
import dev.neume.music.Performance;
import dev.neume.music.Span;
import dev.neume.score.layout.Notation;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.Score;
import dev.neume.score.writers.Titles;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Writes the performance as a type 1 MIDI file: a track of tempos and signatures, then the notes.
 */
final class MidiResult {
  private static final int META = 0xFF;
  private static final int TRACK_NAME = 0x03;
  private static final int END_OF_TRACK = 0x2F;
  private static final int TEMPO = 0x51;
  private static final int TIME_SIGNATURE = 0x58;
  private static final int KEY_SIGNATURE = 0x59;
  private static final int NOTE_OFF = 0x80;
  private static final int NOTE_ON = 0x90;
  private static final int CONTROL = 0xB0;
  private static final int PROGRAM = 0xC0;
  private static final int SUSTAIN = 64;

  private record Message(long tick, int... bytes) {}

  private MidiResult() {}

  static byte[] write(Performance performance, Notation notation) {
    TempoMap map = new TempoMap(notation.grid(), notation.score().bars());
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    ByteBuffer header = ByteBuffer.allocate(6).putShort((short) 1).putShort((short) 2);
    chunk(file, "MThd", header.putShort((short) TempoMap.TICKS_A_QUARTER).array());
    chunk(
        file,
        "MTrk",
        track(Titles.printable(notation.score().title()), conductor(notation.score(), map)));
    chunk(file, "MTrk", track("", played(performance, notation.score(), map)));
    return file.toByteArray();
  }

  private static List<Message> conductor(Score score, TempoMap map) {
    List<Message> messages = new ArrayList<>();
    map.signatures()
        .forEach(
            (tick, signature) -> {
              int power = Integer.numberOfTrailingZeros(signature.unit());
              int clocksAClick = new Metre(signature).beatTicks() * 24 / Metre.QUARTER;
              messages.add(
                  new Message(
                      tick, META, TIME_SIGNATURE, 4, signature.beats(), power, clocksAClick, 8));
            });
    Key key = null;
    for (Bar bar : score.bars()) {
      if (!bar.key().equals(key)) {
        long tick = key == null ? 0 : map.tickOf(bar.tick());
        key = bar.key();
        messages.add(new Message(tick, META, KEY_SIGNATURE, 2, key.fifths(), key.minor() ? 1 : 0));
      }
    }
    for (TempoMap.Change change : map.changes()) {
      int tempo = change.microsecondsAQuarter();
      messages.add(new Message(change.tick(), META, TEMPO, 3, tempo >> 16, tempo >> 8, tempo));
    }
    return messages;
  }

  private static List<Message> played(Performance performance, Score score, TempoMap map) {
    List<Message> messages = new ArrayList<>(List.of(new Message(0, PROGRAM, score.program())));
    // The sort is stable, so at one tick a release comes before the next strike of its key.
    for (Note note : performance.notes().stream().sorted(Note.BY_ONSET).toList()) {
      messages.add(new Message(map.tickAt(note.onset()), NOTE_ON, note.pitch(), note.velocity()));
      messages.add(new Message(map.tickAt(note.offset()), NOTE_OFF, note.pitch(), 64));
    }
    for (Span pedal : performance.pedals()) {
      messages.add(new Message(map.tickAt(pedal.start()), CONTROL, SUSTAIN, 127));
      messages.add(new Message(map.tickAt(pedal.end()), CONTROL, SUSTAIN, 0));
    }
    return messages;
  }

  private static byte[] track(String name, List<Message> messages) {
    ByteArrayOutputStream track = new ByteArrayOutputStream();
    if (!name.isEmpty()) {
      byte[] text = name.getBytes(UTF_8);
      track.writeBytes(new byte[] {0, (byte) META, TRACK_NAME});
      variableLength(track, text.length);
      track.writeBytes(text);
    }
    messages.sort(Comparator.comparingLong(Message::tick));
    long clock = 0;
    for (Message message : messages) {
      variableLength(track, message.tick() - clock);
      clock = message.tick();
      for (int value : message.bytes()) {
        track.write(value);
      }
    }
    track.writeBytes(new byte[] {0, (byte) META, END_OF_TRACK, 0});
    return track.toByteArray();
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
