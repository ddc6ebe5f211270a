package dev.neume.inference.decoding;

import dev.neume.models.ModelManifest;
import dev.neume.models.ModelSetting;
import dev.neume.music.NoteEvent;
import dev.neume.music.SampleClock;
import dev.neume.signal.RecordingTraits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Turns the onset, frame and velocity outputs of one chunk into note events, after Hawthorne and
 * others (2018). No state runs along time: each event follows from the frames within {@link
 * ModelManifest#reachSamples} of it, so every chunk that sees it agrees. That is also why a
 * note-off marks where a pitch stops sounding, whether or not this chunk saw it start.
 */
final class NoteEventDecoder {
  static final List<String> OUTPUTS = List.of("onset", "frame", "velocity");

  /** One key cannot be struck twice within this many frames. */
  private static final int PEAK_FRAMES = 2;

  /** Under a limit of voices, a new note has this many frames to become one of the loudest. */
  private static final int SETTLE_FRAMES = 4;

  /** So many frames after an onset bear it out, or do not. */
  private static final int WITNESS_FRAMES = 3;

  private record Strike(long frame, int key, float strength) {}

  private final Activations onsets;
  private final Activations frames;
  private final Activations velocities;
  private final PitchRange pitchRange;
  private final RecordingTraits traits;
  private final double onsetThreshold;
  private final double frameWeight;
  private final double frameThreshold;
  private final int minFrames;
  private final int releaseFrames;

  /** For each key, the frames in which it sounds, counted from the first that is held. */
  private final BitSet[] sounding = new BitSet[PitchRange.KEYS];

  NoteEventDecoder(List<Activations> outputs, ModelManifest model, ChunkJob job) {
    onsets = outputs.get(0);
    frames = outputs.get(1);
    velocities = outputs.get(2);
    pitchRange = PitchRange.of(job.options().instrument());
    traits = job.chunk().traits();
    onsetThreshold = model.setting(ModelSetting.ONSET_THRESHOLD);
    frameWeight = model.setting(ModelSetting.FRAME_WEIGHT);
    frameThreshold = model.setting(ModelSetting.FRAME_THRESHOLD);
    minFrames = Math.max(2, model.frames(ModelSetting.MIN_NOTE_SECONDS));
    releaseFrames = Math.max(1, model.frames(ModelSetting.RELEASE_SECONDS));
    Arrays.setAll(sounding, key -> new BitSet());
  }

  /** In order, with those in the chunk's context, of which the outermost cannot be trusted. */
  List<NoteEvent> events() {
    List<Strike> strikes = playable(strikes());
    for (Strike strike : strikes) {
      sounding[strike.key()].set(row(strike.frame()), row(strike.frame()) + minFrames);
    }
    Set<NoteEvent> events = new TreeSet<>(NoteEvent.IN_ORDER);
    for (Strike strike : strikes) {
      OnsetPlacement.onset(onsets.apex(strike.frame(), strike.key()), traits)
          .ifPresent(sample -> start(strike, sample, events));
    }
    for (int key = pitchRange.firstKey(); key <= pitchRange.lastKey(); key++) {
      release(key, events);
    }
    return List.copyOf(events);
  }

  /** Finds the onset peaks in order of time, and marks the frames that sound. */
  private List<Strike> strikes() {
    List<Strike> strikes = new ArrayList<>();
    for (long frame = onsets.firstFrame(); frame < onsets.endFrame(); frame++) {
      for (int key = pitchRange.firstKey(); key <= pitchRange.lastKey(); key++) {
        if (frames.at(frame, key) >= frameThreshold) {
          sounding[key].set(row(frame));
        }
        float onset = onsets.at(frame, key);
        if (startsNote(onset, frame, key)
            && frame >= -PEAK_FRAMES
            && onsets.isPeak(frame, key, PEAK_FRAMES)) {
          strikes.add(new Strike(frame, key, onset + frames.at(frame + 1, key)));
        }
      }
    }
    return strikes;
  }

  private boolean startsNote(float onset, long frame, int key) {
    double lacking = onsetThreshold - (1 - frameWeight) * onset;
    if (lacking > frameWeight) {
      return false;
    }
    double held = 0;
    for (int later = 1; later <= WITNESS_FRAMES; later++) {
      held += frames.at(frame + later, key);
    }
    return frameWeight * held / WITNESS_FRAMES >= lacking;
  }

  /** Drops the notes for which the instrument has no voice left. */
  private List<Strike> playable(List<Strike> strikes) {
    if (pitchRange.voices() == PitchRange.KEYS) {
      return strikes;
    }
    List<Strike> leading = strikes.stream().filter(this::comesToLead).toList();
    Comparator<Strike> strongestFirst =
        Comparator.comparingDouble((Strike s) -> -s.strength()).thenComparingInt(Strike::key);
    return leading.stream()
        .filter(
            strike ->
                leading.stream()
                        .filter(rival -> Math.abs(rival.frame() - strike.frame()) <= 1)
                        .filter(rival -> strongestFirst.compare(rival, strike) < 0)
                        .count()
                    < pitchRange.voices())
        .toList();
  }

  private boolean comesToLead(Strike strike) {
    for (long frame = strike.frame(); frame < strike.frame() + SETTLE_FRAMES; frame++) {
      float own = Math.max(frames.at(frame, strike.key()), (float) frameThreshold);
      int louder = 0;
      for (int key = pitchRange.firstKey(); key <= pitchRange.lastKey(); key++) {
        louder += frames.at(frame, key) > own ? 1 : 0;
      }
      if (louder < pitchRange.voices()) {
        return true;
      }
    }
    return false;
  }

  private void start(Strike strike, long sample, Set<NoteEvent> events) {
    int velocity = Math.round(127 * velocities.at(strike.frame(), strike.key()));
    events.add(
        NoteEvent.on(
            sample, PitchRange.LOWEST_KEY + strike.key(), Math.max(1, Math.min(127, velocity))));
    if (pitchRange.voices() == 1) {
      int row = row(strike.frame());
      for (int key = pitchRange.firstKey(); key <= pitchRange.lastKey(); key++) {
        int last = sounding[key].previousSetBit(row);
        if (key != strike.key() && last >= 0 && row - last <= releaseFrames) {
          events.add(NoteEvent.off(sample, PitchRange.LOWEST_KEY + key));
        }
      }
    }
  }

  /** Ends the key wherever it falls silent and stays so. */
  private void release(int key, Set<NoteEvent> events) {
    BitSet rows = sounding[key];
    for (int start = rows.nextSetBit(0); start >= 0; ) {
      int end = rows.nextClearBit(start);
      start = rows.nextSetBit(end);
      if (start < 0 || start - end >= releaseFrames) {
        long sample =
            SampleClock.nearestMillisecond((onsets.firstFrame() + end - 0.5) * onsets.hop());
        // A note that was moved up to sample zero must still end after it starts.
        events.add(NoteEvent.off(Math.max(sample, onsets.hop()), PitchRange.LOWEST_KEY + key));
      }
    }
  }

  private int row(long frame) {
    return (int) (frame - onsets.firstFrame());
  }
}
