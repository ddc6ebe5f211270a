package dev.neume.music.tokens;

import dev.neume.music.BadInputException;
import dev.neume.music.Note;
import dev.neume.music.NoteEvent;
import dev.neume.music.SampleClock;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The MIDI-like vocabulary of Oore and colleagues, in milliseconds: {@code shift:N} moves the clock
 * by 1 to 1000, {@code vel:N} sets the velocity of later note-ons, {@code on:P} and {@code off:P}
 * start and end a pitch, and {@code pedal:1} and {@code pedal:0} press and lift the sustain pedal.
 */
public final class TimeShiftTokens {
  private static final int MAX_SHIFT_MILLISECONDS = 1000;
  private static final int FIRST_VELOCITY = 64;
  private static final Pattern TOKEN = Pattern.compile("(shift|vel|on|off|pedal):([0-9]{1,4})");

  private TimeShiftTokens() {}

  /** Writes events at or after {@code start}, a whole millisecond, where the clock begins. */
  public static List<String> encode(List<NoteEvent> events, long start) {
    List<String> tokens = new ArrayList<>();
    long clock = start / SampleClock.SAMPLES_PER_MILLISECOND;
    int velocity = 0;
    for (NoteEvent event : events.stream().sorted(NoteEvent.IN_ORDER).toList()) {
      long time = event.sample() / SampleClock.SAMPLES_PER_MILLISECOND;
      while (clock < time) {
        long shift = Math.min(MAX_SHIFT_MILLISECONDS, time - clock);
        tokens.add("shift:" + shift);
        clock += shift;
      }
      if (event.kind() == NoteEvent.Kind.ON && event.velocity() != velocity) {
        velocity = event.velocity();
        tokens.add("vel:" + velocity);
      }
      tokens.add(
          switch (event.kind()) {
            case ON -> "on:" + event.pitch();
            case OFF -> "off:" + event.pitch();
            case PEDAL_DOWN -> "pedal:1";
            case PEDAL_UP -> "pedal:0";
          });
    }
    return tokens;
  }

  /** Writes whole notes from the start of the recording. */
  public static List<String> encode(List<Note> notes) {
    List<NoteEvent> events = new ArrayList<>();
    for (Note note : notes) {
      events.add(NoteEvent.on(note.onset(), note.pitch(), note.velocity()));
      events.add(NoteEvent.off(note.offset(), note.pitch()));
    }
    return encode(events, 0);
  }

  /** Throws {@link BadInputException} on a token outside the vocabulary. */
  public static List<NoteEvent> decode(List<String> tokens, long start) {
    List<NoteEvent> events = new ArrayList<>();
    long clock = start;
    int velocity = FIRST_VELOCITY;
    for (String token : tokens) {
      Matcher parts = TOKEN.matcher(token);
      if (!parts.matches()) {
        throw unknown(token);
      }
      int value = Integer.parseInt(parts.group(2));
      switch (parts.group(1)) {
        case "shift" ->
            clock +=
                (long) within(token, value, 1, MAX_SHIFT_MILLISECONDS)
                    * SampleClock.SAMPLES_PER_MILLISECOND;
        case "vel" -> velocity = within(token, value, 1, 127);
        case "on" -> events.add(NoteEvent.on(clock, within(token, value, 0, 127), velocity));
        case "off" -> events.add(NoteEvent.off(clock, within(token, value, 0, 127)));
        default -> events.add(NoteEvent.pedal(clock, within(token, value, 0, 1) == 1));
      }
    }
    return events;
  }

  private static int within(String token, int value, int min, int max) {
    if (value < min || value > max) {
      throw unknown(token);
    }
    return value;
  }

  private static BadInputException unknown(String token) {
    return new BadInputException("'" + token + "' is not a time-shift token");
  }
}
