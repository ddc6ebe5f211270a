package dev.neume.music.midi;

import dev.neume.music.BadInputException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The channel messages and tempo changes of a Standard MIDI File, with all tracks merged. The JDK's
 * reader is not used because it takes a file that was cut short for a whole one.
 *
 * @param division the header's ticks a quarter note or, if negative, its SMPTE rate
 */
record MidiFile(short division, List<Message> messages) {
  /** A tempo change has the status {@link #TEMPO} and its microseconds a quarter in first. */
  record Message(long tick, int status, int first, int second) {}

  static final int TEMPO = 0xFF;
  static final int SIGNATURE_BYTES = 24;

  private static final int RIFF_HEADER_BYTES = 20;
  private static final int TRACK_CHUNK = 0x4D54726B;
  private static final int META = 0xFF;
  private static final int META_TEMPO = 0x51;
  private static final int META_END = 0x2F;
  private static final int MAX_MESSAGES = 2_000_000;

  /** Where the MIDI header begins in a file that starts with these bytes, or -1. */
  static int headerOffset(byte[] bytes) {
    String start =
        new String(bytes, 0, Math.min(bytes.length, SIGNATURE_BYTES), StandardCharsets.ISO_8859_1);
    if (start.startsWith("MThd")) {
      return 0;
    }
    return start.matches("(?s)RIFF.{4}RMIDdata.{4}MThd") ? RIFF_HEADER_BYTES : -1;
  }

  static MidiFile parse(byte[] bytes) {
    int offset = headerOffset(bytes);
    if (offset < 0) {
      throw new BadInputException("the file is not MIDI");
    }
    try {
      return parse(ByteBuffer.wrap(bytes).position(offset + 4));
    } catch (BufferUnderflowException e) {
      throw new BadInputException("the MIDI file is truncated", e);
    }
  }

  double tickMicroseconds(int microsecondsPerQuarter) {
    if (division > 0) {
      return (double) microsecondsPerQuarter / division;
    }
    int frames = -(division >> 8);
    return 1e6 / ((frames == 29 ? 30_000.0 / 1001 : frames) * (division & 0xFF));
  }

  private static MidiFile parse(ByteBuffer file) {
    ByteBuffer header = take(file, file.getInt());
    int type = Short.toUnsignedInt(header.getShort());
    int tracks = Short.toUnsignedInt(header.getShort());
    short division = header.getShort();
    if (type > 1) {
      throw new BadInputException("the MIDI file is of type " + type + "; save it as type 0 or 1");
    }
    if (division <= 0 && (division & 0xFF) == 0) {
      throw damaged("its header gives a tick no length");
    }
    List<Message> messages = new ArrayList<>();
    for (int read = 0; read < tracks; ) {
      int chunk = file.getInt();
      ByteBuffer body = take(file, file.getInt());
      if (chunk == TRACK_CHUNK) {
        readTrack(body, messages);
        read++;
      }
    }
    messages.sort(Comparator.comparingLong(Message::tick));
    return new MidiFile(division, messages);
  }

  private static void readTrack(ByteBuffer track, List<Message> messages) {
    long tick = 0;
    int running = 0;
    while (track.hasRemaining()) {
      tick += variableLength(track);
      int status = Byte.toUnsignedInt(track.get());
      if (status == META) {
        int type = track.get();
        ByteBuffer data = take(track, variableLength(track));
        if (type == META_END) {
          messages.add(new Message(tick, 0, 0, 0));
          return;
        }
        if (type == META_TEMPO && data.remaining() == 3) {
          int tempo = Short.toUnsignedInt(data.getShort()) << 8 | Byte.toUnsignedInt(data.get());
          if (tempo == 0) {
            throw damaged("it sets a tempo of zero");
          }
          messages.add(new Message(tick, TEMPO, tempo, 0));
        }
      } else if (status == 0xF0 || status == 0xF7) {
        take(track, variableLength(track));
      } else if (status > 0xF0 || (status < 0x80 && running == 0)) {
        throw damaged("a track holds a byte that starts no message");
      } else {
        int first = status < 0x80 ? status : dataByte(track);
        running = status < 0x80 ? running : status;
        boolean oneByte = running >= 0xC0 && running < 0xE0;
        messages.add(new Message(tick, running, first, oneByte ? 0 : dataByte(track)));
      }
      if (messages.size() > MAX_MESSAGES) {
        throw new BadInputException(
            "the MIDI file is over the limit of " + MAX_MESSAGES + " messages");
      }
    }
  }

  private static int dataByte(ByteBuffer track) {
    int value = track.get();
    if (value < 0) {
      throw damaged("a message holds a value over 127");
    }
    return value;
  }

  private static int variableLength(ByteBuffer track) {
    int value = 0;
    for (int i = 0; i < 4; i++) {
      int next = track.get();
      value = value << 7 | (next & 0x7F);
      if (next >= 0) {
        return value;
      }
    }
    throw damaged("a number runs past four bytes");
  }

  private static ByteBuffer take(ByteBuffer source, int length) {
    if (length < 0 || length > source.remaining()) {
      throw new BufferUnderflowException();
    }
    ByteBuffer part = source.slice(source.position(), length);
    source.position(source.position() + length);
    return part;
  }

  private static BadInputException damaged(String how) {
    return new BadInputException("the MIDI file is damaged: " + how);
  }
}
