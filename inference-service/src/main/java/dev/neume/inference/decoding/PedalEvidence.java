package dev.neume.inference.decoding;

import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.music.song.EvidenceKind;
import dev.neume.music.song.KeyRelease;
import dev.neume.music.song.SongEvidence;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What a notes model hears of the sustain pedal, for the score service to decide on. */
final class PedalEvidence {
  /** A key has risen once it is less likely down than this share of its note's sounding. */
  private static final float HELD_SHARE = 0.5f;

  private static final float LEAST_SOUNDING = 0.2f;

  private PedalEvidence() {}

  static SongEvidence of(Span span, Activations sounding, Activations keys, Activations pedal) {
    long first = (span.start() + SongEvidence.HOP - 1) / SongEvidence.HOP;
    long end = (span.end() + SongEvidence.HOP - 1) / SongEvidence.HOP;
    byte[] down = new byte[(int) (end - first)];
    List<KeyRelease> releases = new ArrayList<>();
    for (long frame = first; frame < end; frame++) {
      down[(int) (frame - first)] = SongEvidence.stored(pedal.at(frame, 0));
      for (int key = 0; key < PitchRange.KEYS; key++) {
        if (sounding.at(frame, key) >= LEAST_SOUNDING
            && !isHeld(frame, key, sounding, keys)
            && isHeld(frame - 1, key, sounding, keys)
            && sounding.at(frame - 1, key) >= LEAST_SOUNDING) {
          long sample = SampleClock.nearestMillisecond((double) frame * SongEvidence.HOP);
          releases.add(new KeyRelease(sample, PitchRange.LOWEST_KEY + key));
        }
      }
    }
    return new SongEvidence(
        Map.of(EvidenceKind.PEDAL, down, EvidenceKind.RELEASES, KeyRelease.table(releases)));
  }

  private static boolean isHeld(long frame, int key, Activations sounding, Activations keys) {
    return keys.at(frame, key) >= HELD_SHARE * sounding.at(frame, key);
  }
}
