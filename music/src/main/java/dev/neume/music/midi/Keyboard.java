package dev.neume.music.midi;

import dev.neume.music.BadInputException;
import dev.neume.music.NoteEvent;
import dev.neume.music.SampleClock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Folds the sixteen channels onto one keyboard with one sustain pedal. A key that two parts share
 * is struck by each and rises when the last lets go.
 */
final class Keyboard {
  private static final int CHANNELS = 16;
  private static final int KEYS = 128;
  private static final int DRUM_CHANNEL = 9;
  private static final int NOTE_OFF = 0x80;
  private static final int NOTE_ON = 0x90;
  private static final int CONTROL = 0xB0;
  private static final int SUSTAIN = 64;
  private static final int ALL_SOUND_OFF = 120;
  private static final int RESET_CONTROLLERS = 121;
  private static final int ALL_NOTES_OFF = 123;
  private static final int MAX_NOTES = 500_000;

  private final List<NoteEvent> events = new ArrayList<>();
  private final int[][] presses = new int[KEYS][CHANNELS];
  private final int[] holders = new int[KEYS];
  private final int[] lastStrike = new int[KEYS];
  private final int[] lastRelease = new int[KEYS];
  private int notes;
  private int pedalChannels;
  private long pedalDownSince;

  Keyboard() {
    Arrays.fill(lastStrike, -1);
  }

  void apply(long sample, MidiFile.Message message) {
    int channel = message.status() & 0x0F;
    int kind = message.status() & 0xF0;
    if (channel == DRUM_CHANNEL) {
      return;
    }
    if (kind == NOTE_ON && message.second() > 0) {
      press(sample, channel, message.first(), message.second());
    } else if (kind == NOTE_ON || kind == NOTE_OFF) {
      release(sample, channel, message.first(), 1);
    } else if (kind == CONTROL) {
      switch (message.first()) {
        case SUSTAIN -> pedal(sample, channel, message.second() >= 64);
        case RESET_CONTROLLERS -> pedal(sample, channel, false);
        case ALL_SOUND_OFF, ALL_NOTES_OFF -> releaseAll(sample, channel);
        default -> {}
      }
    }
  }

  /** Lets go of whatever is still down, and gives every event in order. */
  List<NoteEvent> finish(long sample) {
    for (int channel = 0; channel < CHANNELS; channel++) {
      releaseAll(sample, channel);
      pedal(sample, channel, false);
    }
    return events.stream().sorted(NoteEvent.IN_ORDER).toList();
  }

  private void press(long sample, int channel, int pitch, int velocity) {
    boolean down = holders[pitch]++ > 0;
    presses[pitch][channel]++;
    NoteEvent before = lastStrike[pitch] < 0 ? null : events.get(lastStrike[pitch]);
    if (before != null && before.sample() == sample) {
      events.set(
          lastStrike[pitch], NoteEvent.on(sample, pitch, Math.max(velocity, before.velocity())));
      if (!down) {
        // The key was struck and let go in this same instant. That release moves out of the way.
        events.set(lastRelease[pitch], NoteEvent.off(sample, pitch));
      }
      return;
    }
    if (++notes > MAX_NOTES) {
      throw new BadInputException("the MIDI file is over the limit of " + MAX_NOTES + " notes");
    }
    if (down) {
      events.add(NoteEvent.off(sample, pitch));
    }
    lastStrike[pitch] = events.size();
    events.add(NoteEvent.on(sample, pitch, velocity));
  }

  private void releaseAll(long sample, int channel) {
    for (int pitch = 0; pitch < KEYS; pitch++) {
      release(sample, channel, pitch, presses[pitch][channel]);
    }
  }

  private void release(long sample, int channel, int pitch, int count) {
    if (presses[pitch][channel] == 0) {
      return;
    }
    presses[pitch][channel] -= count;
    holders[pitch] -= count;
    if (holders[pitch] == 0) {
      lastRelease[pitch] = events.size();
      events.add(NoteEvent.off(after(events.get(lastStrike[pitch]).sample(), sample), pitch));
    }
  }

  private void pedal(long sample, int channel, boolean down) {
    boolean wasDown = pedalChannels != 0;
    pedalChannels = down ? pedalChannels | 1 << channel : pedalChannels & ~(1 << channel);
    if (!wasDown && down) {
      pedalDownSince = Math.max(sample, pedalDownSince);
      events.add(NoteEvent.pedal(pedalDownSince, true));
    } else if (wasDown && pedalChannels == 0) {
      pedalDownSince = after(pedalDownSince, sample);
      events.add(NoteEvent.pedal(pedalDownSince, false));
    }
  }

  /** Simultaneous events apply releases first, so a release must come later than its press. */
  private static long after(long press, long release) {
    return Math.max(release, press + SampleClock.SAMPLES_PER_MILLISECOND);
  }
}
