package dev.neume.music.song;

import dev.neume.music.SampleClock;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A key that was let go while its note went on sounding. A row of {@link EvidenceKind#RELEASES} is
 * the time in milliseconds, in four bytes, and the MIDI pitch.
 */
public record KeyRelease(long sample, int pitch) {
  static final int BYTES = Integer.BYTES + 1;

  public static byte[] table(List<KeyRelease> releases) {
    ByteBuffer table = ByteBuffer.allocate(BYTES * releases.size());
    for (KeyRelease release : releases) {
      table.putInt((int) (release.sample / SampleClock.SAMPLES_PER_MILLISECOND));
      table.put((byte) release.pitch);
    }
    return table.array();
  }

  public static List<KeyRelease> in(SongEvidence evidence) {
    ByteBuffer table = ByteBuffer.wrap(evidence.bytes(EvidenceKind.RELEASES));
    List<KeyRelease> releases = new ArrayList<>();
    while (table.remaining() >= BYTES) {
      long sample = Integer.toUnsignedLong(table.getInt()) * SampleClock.SAMPLES_PER_MILLISECOND;
      releases.add(new KeyRelease(sample, table.get()));
    }
    return releases;
  }
}
